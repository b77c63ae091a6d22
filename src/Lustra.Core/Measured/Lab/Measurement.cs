using System.Runtime.InteropServices;

namespace Lustra.Measured.Lab;

/// <summary>What a reader of lab files gathers.</summary>
internal sealed class Measurement(InputFile file, ReadHints hints)
{
    public const int MaxReadings = 4_000_000;

    private const float MaxValue = 1e12f,
        Horizon = 1e-4f;

    private readonly List<int> zeros = [];
    private Rgb[] weights = [new(1)];

    // Which of the wavelengths are kept for writing out.
    private Range kept = ..;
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
    public AzimuthReview? Azimuths { get; set; }

    /// <summary>Which cosine the values still include, to be divided out.</summary>
    public CosineFactor Cosine { get; set; }

    public UnitBasis Unit { get; set; }

    /// <summary>Null unless the file gives wavelengths.</summary>
    public Spectra? Spectra { get; private set; }

    /// <summary>Whether the format needs a full grid, so that it has filler where nothing was measured.</summary>
    public bool IsFullGrid { get; set; }

    /// <summary>For each wavelength, the colour that a value of 1 contributes.</summary>
    public IReadOnlyList<Rgb> Weights => weights;

    /// <summary>A direction from angles in radians.</summary>
    public static Vector3 Direction(double theta, double phi) =>
        Directions.FromDegrees(double.RadiansToDegrees(theta), double.RadiansToDegrees(phi));

    /// <summary>Sets the wavelengths, in nm and in any order, of the spectra to come.</summary>
    public void UseWavelengths(IEnumerable<double> nanometres)
    {
        double[] all = [.. nanometres];
        weights = Bands.Weights(file, all, hints);
        int chosen = Array.FindIndex(weights, weight => weight != default);
        kept = hints.Wavelength is null ? .. : chosen..(chosen + 1);
        Spectra = new(all[kept], []);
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
            sum += weights[i] == default ? default : weights[i] * (float)values[i];
        }

        return sum;
    }

    /// <summary>A row of values, in the form in which it is kept if it is a spectrum.</summary>
    public float[]? Spectrum(double[] values) =>
        Spectra is null ? null : Array.ConvertAll(values[kept], value => (float)value);

    /// <summary>Takes one value for each of the <see cref="Weights"/>.</summary>
    public void Add(Vector3 light, Vector3 view, double[] values) =>
        Add(light, view, ColorOf(values), Spectrum(values));

    /// <summary>
    /// Drops a reading on or under the horizon. Noise below zero, and colours out of gamut, are clamped.
    /// </summary>
    public void Add(Vector3 light, Vector3 view, Rgb value, float[]? spectrum = null, float factor = 1)
    {
        value *= factor;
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
        Spectra?.Rows.Add((spectrum!, factor));
    }

    public LustraException TooMany() =>
        file.Error(Code.TooLarge, $"it passes the limit of {MaxReadings} readings. Thin them out.");

    /// <summary>Settles what the file leaves open, and says what was dropped or replaced. Call it once.</summary>
    public Measurement Reviewed()
    {
        if (transmitted > 0)
        {
            hints.Warn(Code.TransmissionDropped, $"{transmitted} readings lie under the horizon, and are left out.");
        }

        if (2 * negative > Readings.Count)
        {
            throw file.Error(
                "most of its values are below zero. If they are logarithms, head their column 'BRDF (dB)' or "
                    + "'log10(BRDF)'."
            );
        }

        if (negative > 0)
        {
            hints.Decide(Code.NegativeReadings, $"{negative} readings are noise below zero, and are taken as zero.");
        }

        if (Cosine != CosineFactor.Excluded)
        {
            var (hasLights, hasViews) = (Cosine != CosineFactor.View, Cosine != CosineFactor.Included);
            Multiply(reading => 1 / (hasLights ? reading.Light.Z : 1) / (hasViews ? reading.View.Z : 1));
        }

        if (Azimuths?.MustTurn(file, Readings, hints) == true)
        {
            Readings = Readings.ConvertAll(reading => reading with { View = AzimuthReview.Turned(reading.View) });
        }

        if (ZeroReview.Gaps(Readings, zeros, IsFullGrid, hints) is { Count: > 0 } gaps)
        {
            List<T> Measured<T>(List<T> rows) => [.. rows.Where((_, i) => !gaps.Contains(i))];
            Readings = Measured(Readings);
            Spectra = Spectra is null ? null : Spectra with { Rows = Measured(Spectra.Rows) };
        }

        return this;
    }

    /// <summary>
    /// Interpolates the readings, and finds their unit from the resulting albedo. The loader applies any scale of the
    /// user's.
    /// </summary>
    public ScatteredBrdf Interpolate()
    {
        if (Readings.Count == 0)
        {
            throw file.Error(
                "it has no reading with both light and view above the horizon. Check that it holds a BRDF."
            );
        }

        var brdf = ScatteredBrdf.Through([.. Readings], IsIsotropic, white: 1 / (hints.Scale ?? 1));
        if (hints.Scale is not null || ScaleReview.FactorFor(this, brdf.ProvenAlbedo) is var factor && factor == 1)
        {
            return brdf;
        }

        Multiply(_ => factor);
        return ScatteredBrdf.Through([.. Readings], brdf.IsIsotropic);
    }

    private void Multiply(Func<Reading, float> factorOf)
    {
        for (int i = 0; i < Readings.Count; i++)
        {
            float factor = factorOf(Readings[i]);
            Readings[i] = Readings[i] with { Value = Readings[i].Value * factor };
            if (Spectra is not null)
            {
                CollectionsMarshal.AsSpan(Spectra.Rows)[i].Factor *= factor;
            }
        }
    }
}
