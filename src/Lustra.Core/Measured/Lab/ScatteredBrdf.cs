namespace Lustra.Measured.Lab;

/// <summary>
/// A BRDF through scattered readings: the logarithm of f as an isotropic grid, plus an anisotropic one where that is
/// needed. Between the readings it keeps to their colours, and gains no energy.
/// </summary>
internal sealed class ScatteredBrdf : Brdf
{
    // If the log readings scatter by more than this, the trend is made stiffer. A flexible one would overshoot between
    // clusters.
    private const float MaxRoughness = 0.35f,
        RoughStiffness = 1000;

    // The grids of the trend, from coarse to fine. Reflectance changes fastest along theta_h, so that axis is refined
    // first. Along the others a reading then has the longest reach.
    private static readonly int[][] TrendLevels =
    [
        [3, 2, 2, 1],
        [5, 2, 2, 1],
        [9, 2, 2, 1],
        [17, 2, 2, 1],
        [33, 2, 3, 1],
        [65, 3, 5, 1],
    ];
    private static readonly int[][] DetailLevels =
    [
        [129, 5, 9, 1],
        [129, 9, 17, 1],
        [129, 17, 33, 1],
        [129, 33, 65, 1],
    ];

    // A peak toward the light is a ridge along theta_h. It is drawn first, so that it runs on between the lights that
    // were measured.
    private static readonly int[][] RetroTrendLevels =
    [
        [3, 2, 2, 1],
        [3, 2, 3, 1],
        [3, 2, 5, 1],
        [3, 2, 9, 1],
        [3, 2, 17, 1],
        [3, 2, 33, 1],
        [5, 2, 65, 1],
        [9, 2, 65, 1],
        [17, 2, 65, 1],
        [33, 2, 65, 1],
        [65, 3, 65, 1],
    ];
    private static readonly int[][] RetroLevels =
    [
        [129, 5, 65, 1],
        [129, 9, 65, 1],
        [129, 17, 65, 1],
        [129, 33, 129, 1],
        [129, 33, 257, 1],
    ];
    private static readonly int[][] AnisotropicLevels =
    [
        [5, 5, 2, 9],
        [9, 5, 3, 17],
        [17, 9, 5, 33],
        [33, 17, 9, 65],
        [65, 33, 17, 65],
    ];
    private static readonly int[] CoverageGrid = [13, 10, 10, 1];

    private readonly AngleAxes axes;
    private readonly AngleGrid isotropic,
        density;
    private readonly AngleGrid? anisotropic;

    // Added before the logarithm, so that noise about zero does not count as a vast change.
    private readonly float floor;

    // A slope in the logarithm, carried far from the readings, would grow without bound.
    private readonly float ceiling;

    // Nor may a channel fall to nothing there, which would leave the others a pure colour.
    private readonly Rgb bottom;

    private EnergyCap? cap;

    private ScatteredBrdf(Reading[] readings, int anisotropicLevels)
    {
        (Readings, axes) = (readings, AngleAxes.For(readings));
        float[] sizes = [.. readings.Select(reading => reading.Value.Max).Order()],
            lit = Array.FindAll(sizes, size => size > 0);

        // Where most readings lie on a peak, the floor must not drown the rest.
        floor = MathF.Max(MathF.Min(0.1f * sizes[sizes.Length / 2], lit.ElementAtOrDefault(lit.Length / 4)), 1e-6f);

        ceiling = MathF.Log((2 * sizes[^1]) + floor);
        bottom = new Rgb(readings.Min(r => r.Value.R), readings.Min(r => r.Value.G), readings.Min(r => r.Value.B)) / 2;

        isotropic = Trend(readings, stiffness: 1, out double roughness);
        if (roughness > MaxRoughness)
        {
            isotropic = Trend(readings, RoughStiffness, out _);
        }

        var own = MultilevelFit.Through(readings, axes, (_, _, f) => Encode(f));
        density = own.NodeWeights(CoverageGrid);
        int[][] detail = axes.RetroKnee is null ? DetailLevels : RetroLevels;
        isotropic = own.Refine(isotropic, anisotropicLevels > 0 ? [] : detail);
        KeepColors(isotropic);
        if (anisotropicLevels > 0)
        {
            anisotropic = Remainder(readings).Refine(new(AnisotropicLevels[0]), AnisotropicLevels[..anisotropicLevels]);
        }
    }

    internal override Reading[] Readings { get; }

    public override bool IsIsotropic => anisotropic is null;

    internal override bool IsMeasured => true;

    /// <summary>A lower bound on the albedo at the median incidence, from the readings alone.</summary>
    public float ProvenAlbedo { get; private set; }

    private AngleAxes Turning => axes with { IsIsotropic = false };

    /// <param name="readings">At least one.</param>
    /// <param name="isIsotropic">Null if the readings must tell.</param>
    /// <param name="white">The albedo of white, which is 1 unless the result will be scaled.</param>
    public static ScatteredBrdf Through(Reading[] readings, bool? isIsotropic, float white = 1)
    {
        int levels = isIsotropic ?? !ShowsAnisotropy(readings) ? 0 : AnisotropicLevels.Length;
        var brdf = new ScatteredBrdf(readings, levels);
        ScanAlbedo[] scans = Array.ConvertAll(Scans.Of(readings), scan => ScanAlbedo.Of(brdf, scan, white));
        brdf.ProvenAlbedo = scans.Select(scan => scan.Proven).Order().ElementAt((scans.Length - 1) / 2);
        brdf.cap = Pi * MathF.Exp(brdf.ceiling) > white ? EnergyCap.For(brdf, brdf.axes, scans, white) : null;
        return brdf;
    }

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        var point = axes.Locate(light, view);
        RgbWide log = isotropic.At(point) + (anisotropic?.At(Turning.Locate(light, view)) ?? default),
            f = new(Max(Decode(log.R), bottom.R), Max(Decode(log.G), bottom.G), Max(Decode(log.B), bottom.B));
        return cap?.Apply(f, point, light.Z, view.Z) ?? f;
    }

    internal override Mask IsCovered(in Vector3Wide light, in Vector3Wide view) =>
        density.At(axes.Locate(light, view)).R > 0.05f;

    // The material counts as anisotropic if phi_h clearly helps to predict readings that were held back.
    private static bool ShowsAnisotropy(Reading[] readings)
    {
        const int MinReadings = 200,
            MaxReadings = 40_000;
        Vector2 first = readings.MaxBy(reading => reading.Light.AsVector2().LengthSquared()).Light.AsVector2();
        if (
            readings.Length < MinReadings
            || readings.All(reading => MathF.Abs((reading.Light.X * first.Y) - (reading.Light.Y * first.X)) < 0.01f)
        )
        {
            return false;
        }

        Reading[] shuffled = [.. readings];
        new Random(0).Shuffle(shuffled);
        int count = Math.Min(shuffled.Length, MaxReadings);
        var trial = new ScatteredBrdf(shuffled[(count / 5)..count], anisotropicLevels: 2);
        MultilevelFit held = trial.Remainder(shuffled[..(count / 5)]);
        return held.Error(trial.anisotropic!) < (0.8 * held.Error(new(AnisotropicLevels[0]))) - 0.005;
    }

    // The smooth trend also uses each reading's reciprocal, to fill gaps. The detail does not, as real data is never
    // exactly reciprocal.
    private AngleGrid Trend(Reading[] readings, float stiffness, out double error)
    {
        var both = MultilevelFit.Through(
            [.. readings, .. readings.Select(r => r with { Light = r.View, View = r.Light })],
            axes,
            (_, _, f) => Encode(f),
            stiffness
        );
        var flat = new AngleGrid(TrendLevels[0]);
        Array.Fill(flat.Nodes, both.Mean().ToVector4());
        AngleGrid trend = both.Refine(flat, axes.RetroKnee is null ? TrendLevels : RetroTrendLevels);
        error = both.Error(trend);
        return trend;
    }

    // Each channel has a trend of its own, and far from the readings those drift apart. So a channel's share of the
    // three is held to about the range that the readings have.
    private void KeepColors(AngleGrid grid)
    {
        const float Margin = 1.05f;
        var (low, high) = (Vector3.One, Vector3.Zero);
        foreach (Vector3 value in Readings.Where(r => r.Value.Max > 0).Select(r => r.Value.ToVector3()))
        {
            Vector3 share = value / Vector3.Sum(value);
            (low, high) = (Vector3.Min(low, share / Margin), Vector3.Max(high, share * Margin));
        }

        foreach (ref Vector4 node in grid.Nodes.AsSpan())
        {
            Vector3 value = Vector3.Max(Vector3.Exp(node.AsVector3()) - new Vector3(floor), bottom.ToVector3()),
                held = Vector3.Min(Vector3.Max(value, low * Vector3.Sum(value)), high * Vector3.Sum(value));
            node = held == value || high == default ? node : new(Vector3.Log(held + new Vector3(floor)), node.W);
        }
    }

    private MultilevelFit Remainder(Reading[] readings) =>
        MultilevelFit.Through(readings, Turning, (light, view, f) =>
            Encode(f) - isotropic.At(axes.Locate(light, view))
        );

    private Wide Decode(Wide log) => Exp(Min(log, ceiling)) - floor;

    private RgbWide Encode(in RgbWide f) => new(Log(f.R + floor), Log(f.G + floor), Log(f.B + floor));
}
