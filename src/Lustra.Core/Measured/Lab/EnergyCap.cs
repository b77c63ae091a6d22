namespace Lustra.Measured.Lab;

/// <summary>
/// Dims a spline between its readings until it reflects no more than it gets. With m its largest channel, b a matte
/// level and d the distance to the nearest reading, an m above b becomes <c>b (m / b)^(1 / (1 + s d^2))</c>. So the
/// readings, the colours and all that is dark stay as they are. The strength s is solved for each incidence.
/// </summary>
internal sealed class EnergyCap
{
    // The knots lie evenly along sqrt(1 - cos).
    private const int KnotCount = 48;

    // Albedos as shares of the limit. The aim is just under 1, to leave room for the error between knots.
    private const float Matte = 0.5f,
        Aim = 0.99f,
        Tolerated = 1.002f;

    // The upper bound of the search, in log(1 + s).
    private const float MaxStrength = 16;

    private static readonly int[] DistanceGrid = [129, 33, 65, 1];

    private readonly AngleGrid distance;
    private readonly float[] strengths = new float[KnotCount];
    private readonly float matte;

    private EnergyCap(Reading[] readings, AngleAxes axes, float limit)
    {
        matte = Matte * limit / Pi;
        Reading[] both = [.. readings, .. readings.Select(r => r with { Light = r.View, View = r.Light })];
        distance = MultilevelFit.Through(both, axes, (_, _, f) => f).NodeWeights(DistanceGrid);
        distance.BecomeDistances();
    }

    /// <summary>Null if the spline needs none.</summary>
    /// <param name="spline">Through its readings.</param>
    /// <param name="axes">Its own.</param>
    /// <param name="scans">Where these prove more than the limit, they are believed.</param>
    /// <param name="limit">The albedo of white.</param>
    public static EnergyCap? For(Brdf spline, AngleAxes axes, ScanAlbedo[] scans, float limit)
    {
        float[] places = Array.ConvertAll(scans, scan => Place(new(scan.Cosine))[0]),
            allowed = Array.ConvertAll(scans, scan => scan.Proven > limit ? 1.02f * scan.Interpolated : limit);
        int turns = spline.IsIsotropic ? 1 : 12;
        EnergyCap? cap = null;
        for (int knot = 0; knot < KnotCount; knot++)
        {
            float place = (float)knot / (KnotCount - 1),
                zenith = MathF.Acos(Math.Max(1 - (place * place), 0.005f)) / Directions.Degree;
            var (below, blend) = Knots.Locate(places, new(place));
            float most = float.Lerp(allowed[below[0]], allowed[Math.Min(below[0] + 1, scans.Length - 1)], blend[0]);
            for (int turn = 0; turn < 2 * turns; turn++)
            {
                // The albedo is capped both ways: with this direction as the light, and with it as the view.
                Vector3 direction = Directions.FromDegrees(zenith, 360.0 * (turn / 2) / turns);
                var nodes = (
                    from node in ScanAlbedo.Nodes(direction)
                    let light = turn % 2 == 0 ? new(direction) : node.Direction
                    let view = turn % 2 == 0 ? node.Direction : new(direction)
                    select (Light: light, View: view, node.Weight, F: spline.Evaluate(light, view, default))
                ).ToArray();
                Rgb albedo = nodes.Aggregate(default(Rgb), (sum, node) => sum + (node.F * node.Weight).Sum());
                if (albedo.Max > Tolerated * most)
                {
                    cap ??= new(spline.Readings, axes, limit);
                    var parts = Array.ConvertAll(nodes, node =>
                        (node.F, node.Weight, cap.distance.At(axes.Locate(node.Light, node.View)).R)
                    );
                    cap.strengths[knot] = Math.Max(cap.strengths[knot], cap.Solve(parts, Aim * most));
                }
            }
        }

        return cap;
    }

    public RgbWide Apply(in RgbWide f, in (Vector3Wide Place, Wide Turn) point, Wide cosLight, Wide cosView) =>
        f * Gain(f.Largest, distance.At(point).R, Max(StrengthAt(cosLight), StrengthAt(cosView)));

    private static Wide Place(Wide cos) => SafeSqrt(1 - cos);

    private Wide StrengthAt(Wide cos)
    {
        var (knot, blend) = ToCell(Min(Place(cos), 1) * (KnotCount - 1), KnotCount);
        return Lerp(Gather(strengths, knot), Gather(strengths, knot + WideInt.One), blend);
    }

    private Wide Gain(Wide largest, Wide apart, Wide strength)
    {
        Wide doubt = (Exp(strength) - 1) * apart * apart;
        return Exp(-Log(Max(largest / matte, 1)) * doubt / (1 + doubt));
    }

    // By bisection.
    private float Solve((RgbWide F, Wide Weight, Wide Apart)[] nodes, float albedo)
    {
        var (low, high) = (0f, MaxStrength);
        for (int step = 0; step < 12; step++)
        {
            float middle = (low + high) / 2;
            RgbWide sum = default;
            foreach (var (f, weight, apart) in nodes)
            {
                sum += f * (weight * Gain(f.Largest, apart, new(middle)));
            }

            (low, high) = sum.Sum().Max > albedo ? (middle, high) : (low, middle);
        }

        return high;
    }
}
