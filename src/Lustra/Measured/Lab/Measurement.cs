using Lustra.Files;
using Lustra.Reflectance;

namespace Lustra.Measured.Lab;

/// <summary>What a reader of lab files gathers.</summary>
internal sealed class Measurement(InputFile file, ReadHints hints)
{
    public const int MaxReadings = 4_000_000;

    private const float MaxValue = 1e12f,
        Horizon = 1e-4f;

    private readonly List<int> zeros = [];
    private Rgb[] weights = [new(1)];
    private int transmitted,
        negative;

    public InputFile File => file;

    public ReadHints Hints => hints;

    public List<Reading> Readings { get; private set; } = [];

    /// <summary>What each reading held, in words.</summary>
    public string Channels { get; set; } = "one wavelength";

    public string Dimensions => $"{Readings.Count} readings, {Channels}";

    public string Origin { get; set; } = "";

    /// <summary>Null if the format does not say, and the readings must tell.</summary>
    public bool? IsIsotropic { get; set; }

    /// <summary>How the reader took the azimuths, if the format leaves that open.</summary>
    public AzimuthOrigin? AssumedOrigin { get; set; }

    /// <summary>Whether the format needs a full grid, so that it has filler where nothing was measured.</summary>
    public bool IsFullGrid { get; set; }

    /// <summary>What each value of a spectrum adds to its colour.</summary>
    public IReadOnlyList<Rgb> Weights => weights;

    /// <summary>A direction from angles in radians.</summary>
    public static Vector3 Direction(double theta, double phi) =>
        Directions.FromDegrees(double.RadiansToDegrees(theta), double.RadiansToDegrees(phi));

    /// <summary>Sets the wavelengths, in nm and in any order, of the spectra to come.</summary>
    public void UseWavelengths(IEnumerable<double> nanometres)
    {
        weights = Bands.Weights(file, [.. nanometres], hints);
        Channels =
            weights.Length == 1 ? "one wavelength"
            : hints.OnlyBand is { } only ? $"{Wording.Number(only)} nm of {weights.Length} wavelengths"
            : $"{weights.Length} wavelengths";
    }

    public void UseRgb() => (weights, Channels) = ([new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)], "RGB");

    /// <summary>Reflectances through the three filters, each of which is 1 for white.</summary>
    public void UseXyz()
    {
        Func<float, float, float, Rgb> convert = Colorimetry.FromRelativeXyz;
        (weights, Channels) = ([convert(1, 0, 0), convert(0, 1, 0), convert(0, 0, 1)], "XYZ");
    }

    public Rgb ColorOf(ReadOnlySpan<double> values)
    {
        Rgb sum = default;
        for (int i = 0; i < weights.Length; i++)
        {
            sum += weights[i] * (float)values[i];
        }

        return sum;
    }

    /// <summary>
    /// Drops a reading on or under the horizon. Noise below zero, and colours out of gamut, are clamped.
    /// </summary>
    public void Add(Vector3 light, Vector3 view, Rgb value)
    {
        if (!(light.Z > Horizon && view.Z > Horizon))
        {
            transmitted += !IsFullGrid && Math.Min(light.Z, view.Z) < -0.01f ? 1 : 0;
            return;
        }

        if (value == default)
        {
            zeros.Add(Readings.Count);
        }

        negative += value.Max < 0 ? 1 : 0;
        Readings.Add(
            !value.IsFinite || value.Max > MaxValue
                ? throw file.Damaged($"reading {Readings.Count + 1} is not a number below 1e12")
            : Readings.Count < MaxReadings ? new(light, view, value.Map(channel => MathF.Max(channel, 0)))
            : throw TooMany()
        );
    }

    public LustraException TooMany() => file.Error($"it passes the limit of {MaxReadings} readings. Thin them out.");

    /// <summary>Settles what the file leaves open, and says what was dropped or replaced. Call it once.</summary>
    public Measurement Reviewed()
    {
        if (transmitted > 0)
        {
            hints.Warn("transmission-dropped", $"{transmitted} readings lie under the horizon, and are left out.");
        }

        if (negative > 0)
        {
            hints.Warn("negative-readings", $"{negative} readings are below zero, and are taken as zero.");
        }

        if (AssumedOrigin is { } assumed)
        {
            ReadingReview.SettleAzimuths(Readings, assumed, hints);
        }

        Readings = ReadingReview.WithoutGaps(Readings, zeros, IsFullGrid, hints);
        return this;
    }

    public ScatteredBrdf Interpolate() =>
        Readings.Count > 0
            ? ScatteredBrdf.Through([.. Readings], IsIsotropic)
            : throw file.Error(
                "it has no reading with both light and view above the horizon. Check that it holds a BRDF."
            );
}
