namespace Lustra.Measured.Lab;

/// <summary>The albedo at one measured incidence.</summary>
/// <param name="Cosine">Of the light.</param>
/// <param name="Interpolated">What the spline gives.</param>
/// <param name="Proven">
/// The part of that which the readings vouch for: the spline, but nowhere more than the least of the three nearest
/// readings, and nothing beyond the readings of a lone peak.
/// </param>
internal readonly record struct ScanAlbedo(float Cosine, float Interpolated, float Proven)
{
    private const int MaxReadings = 4000;

    private static readonly AlbedoQuadrature Quadrature = new(96, 32);

    /// <summary>A quick quadrature that resolves a peak toward the mirror or the fixed direction itself.</summary>
    public static IEnumerable<(Vector3Wide Direction, Wide Weight)> Nodes(Vector3 fixedDirection) =>
        Quadrature.Nodes(fixedDirection, fixedDirection).Projected();

    /// <summary>An albedo of up to <paramref name="limit"/> needs no proof.</summary>
    public static ScanAlbedo Of(Brdf spline, Reading[] scan, float limit)
    {
        Vector3 light = scan[0].Light;
        var nodes = (
            from node in Nodes(light)
            select (View: node.Direction, node.Weight, F: spline.Evaluate(new(light), node.Direction, default))
        ).ToArray();
        float interpolated = nodes.Aggregate(default(Rgb), (sum, node) => sum + (node.F * node.Weight).Sum()).Max;
        if (interpolated <= limit)
        {
            return new(light.Z, interpolated, interpolated);
        }

        (Vector3 View, float Value)[] readings = InFrameOf(light, scan, spline.IsIsotropic);
        Vector3 mirror = AzimuthReview.Turned(light);
        float fromMirror = readings.Min(r => Vector3.Dot(r.View, mirror)),
            fromLight = readings.Min(r => Vector3.Dot(r.View, light));
        bool isLevel =
            Math.Max(fromMirror, fromLight) < float.CosPi(10 / 180f)
            && readings.Max(r => r.Value) <= 2 * readings.Min(r => r.Value);
        Rgb proven = default;
        foreach (var (view, weight, f) in nodes)
        {
            Mask isReached = isLevel
                ? Mask.AllBitsSet
                : (view.Dot(new(mirror)) >= new Wide(fromMirror)) & (view.Dot(new(light)) >= new Wide(fromLight));
            Wide share = Min(LeastNearby(view, readings) / Max(f.Largest, Tiny), 1);
            proven += (f * Where(isReached, weight * share)).Sum();
        }

        return new(light.Z, interpolated, proven.Max);
    }

    // Each view is turned with its light to this one's azimuth, and an isotropic one stands for both sides.
    private static (Vector3, float)[] InFrameOf(Vector3 light, Reading[] scan, bool isIsotropic)
    {
        static float Azimuth(Vector3 v) => MathF.Atan2(v.Y, v.X);
        int stride = (scan.Length + MaxReadings - 1) / MaxReadings;
        return
        [
            .. (
                from reading in scan.Where((_, i) => i % stride == 0)
                from side in isIsotropic ? (int[])[1, -1] : [1]
                let turn = Azimuth(light) + (side * (Azimuth(reading.View) - Azimuth(reading.Light)))
                let sin = reading.View.AsVector2().Length()
                let view = new Vector3(sin * MathF.Cos(turn), sin * MathF.Sin(turn), reading.View.Z)
                select (View: view, reading.Value.Max)
            ).DistinctBy(reading => Vector3.Round(reading.View * 2000)),
        ];
    }

    private static Wide LeastNearby(in Vector3Wide view, (Vector3 View, float Value)[] readings)
    {
        Span<(Wide Cos, Wide Value)> nearest = stackalloc (Wide, Wide)[3];
        nearest.Fill((new(-2), new(float.MaxValue)));
        foreach (var reading in readings)
        {
            (Wide Cos, Wide Value) next = (view.Dot(new(reading.View)), new(reading.Value));
            foreach (ref var kept in nearest)
            {
                Mask isNearer = next.Cos > kept.Cos;
                (kept, next) = (
                    (Max(next.Cos, kept.Cos), Select(isNearer, next.Value, kept.Value)),
                    (Min(next.Cos, kept.Cos), Select(isNearer, kept.Value, next.Value))
                );
            }
        }

        return Min(nearest[0].Value, Min(nearest[1].Value, nearest[2].Value));
    }
}
