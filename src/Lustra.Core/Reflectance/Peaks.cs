namespace Lustra.Reflectance;

/// <summary>A small, bright spot of reflected light away from the mirror direction.</summary>
/// <param name="Direction">Where it is highest.</param>
/// <param name="Radius">In radians, about where it has fallen to half.</param>
internal readonly record struct Peak(Vector3 Direction, float Radius);

/// <summary>
/// Finds narrow peaks away from the mirror direction, such as a retroreflector's, which quadrature and sampling would
/// otherwise miss. It hill-climbs from the fixed direction, and from each local maximum of a coarse scan of the
/// hemisphere.
/// </summary>
internal static class Peaks
{
    // Scan steps of under two degrees still touch the flank of a peak a tenth as wide. The side is a multiple of the
    // widest SIMD vector.
    private const int ScanSide = 112;

    private const int MaxClimbs = 24,
        MaxPeaks = 4,
        Compass = 8;

    private const float MinRadius = 0.01f * Directions.Degree,
        MaxRadius = 9 * Directions.Degree;

    // Peaks that reflect a smaller fraction of the light are ignored.
    private const float MinEnergy = 0.004f;

    /// <summary>
    /// A quick test at three views. Most materials have no such peak, and are then never searched again.
    /// </summary>
    public static bool Exist(Brdf brdf) =>
        ((int[])[25, 55, 80]).Any(angle => Search(new(brdf, Directions.FromDegrees(angle, 20), true)).Length > 0);

    /// <summary>The peaks over light directions for a fixed view, or over view directions for a fixed light.</summary>
    public static Peak[] Of(Brdf brdf, Vector3 fixedDirection, bool overLights) =>
        brdf.HasPeaks ? Search(new(brdf, fixedDirection, overLights)) : [];

    /// <summary>The angular radius of the retroreflection peak, or null if there is none.</summary>
    public static float? RetroRadius(Brdf brdf) =>
        (
            from angle in (int[])[25, 55]
            let view = Directions.FromDegrees(angle, 0)
            from peak in Of(brdf, view, overLights: true)
            where Vector3.Distance(peak.Direction, view) < peak.Radius
            select (float?)peak.Radius
        ).Min();

    /// <summary>The sine of the angle between the normal and the half vector.</summary>
    public static float SinHalf(Vector3 light, Vector3 view) => Vector3.Normalize(light + view).AsVector2().Length();

    /// <summary>The horizontal unit vector that is perpendicular to a direction.</summary>
    public static Vector3 Across(Vector3 direction) =>
        direction.X == 0 && direction.Y == 0 ? Vector3.UnitY : Vector3.Normalize(new(-direction.Y, direction.X, 0));

    private static Peak[] Search(BrdfSlice lobe)
    {
        // An off-specular highlight lies a little from the mirror direction, and does not count as a peak.
        List<Peak> peaks = [];
        bool IsNew(Vector3 direction, float radius) =>
            SinHalf(direction, lobe.Fixed) > 2 * radius
            && peaks.TrueForAll(peak => Vector3.Distance(direction, peak.Direction) > MathF.Max(radius, peak.Radius));

        foreach (Vector3 start in LocalMaxima(lobe).Take(MaxClimbs).Prepend(lobe.Fixed))
        {
            var (top, height) = Climb(lobe, start);
            if (
                peaks.Count < MaxPeaks
                && RadiusOf(lobe, top, height) is { } radius
                && height * Pi * radius * radius > MinEnergy
                && IsNew(top, radius)
            )
            {
                peaks.AddRange(
                    lobe.Brdf.IsIsotropic ? Symmetric(new(top, radius), lobe.Fixed) : [new Peak(top, radius)]
                );
            }
        }

        return [.. peaks];
    }

    // Integrals over half the hemisphere need the peaks to be symmetric about the plane of incidence.
    private static Peak[] Symmetric(Peak peak, Vector3 from)
    {
        Vector3 across = Across(from),
            aside = across * Vector3.Dot(peak.Direction, across);
        return aside.Length() < peak.Radius
            ? [peak with { Direction = Vector3.Normalize(peak.Direction - aside) }]
            : [peak, peak with { Direction = peak.Direction - (2 * aside) }];
    }

    // Scans the hemisphere on Lambert's equal-area projection, and returns the highest maxima first.
    private static IEnumerable<Vector3> LocalMaxima(BrdfSlice lobe)
    {
        static Vector3Wide At(int column, int row)
        {
            Wide x = (Counting(column + 0.5f) * (2f / ScanSide)) - 1,
                y = new(((row + 0.5f) * (2f / ScanSide)) - 1),
                versine = Square(x) + Square(y),
                scale = Sqrt(2 - versine);
            return new(x * scale, y * scale, 1 - versine);
        }

        float[] values = new float[ScanSide * ScanSide];
        for (int cell = 0; cell < values.Length; cell += Lanes)
        {
            Vector3Wide direction = At(cell % ScanSide, cell / ScanSide);
            (Any(direction.Z > 0) ? lobe.At(direction) : default).CopyTo(values, cell);
        }

        List<int> maxima = [];
        for (int cell = ScanSide + 1; cell < values.Length - ScanSide - 1; cell++)
        {
            bool isHighest = values[cell] > values[cell - 1] && values[cell] >= values[cell + 1];
            for (int step = -1; step <= 1 && isHighest; step++)
            {
                isHighest =
                    values[cell] > values[cell - ScanSide + step] && values[cell] >= values[cell + ScanSide + step];
            }

            if (isHighest)
            {
                maxima.Add(cell);
            }
        }

        return maxima.OrderByDescending(cell => values[cell]).Select(cell => At(cell % ScanSide, cell / ScanSide)[0]);
    }

    // Compass search: move to the best point on a ring, or shrink the ring if none is better.
    private static (Vector3 Top, float Height) Climb(BrdfSlice lobe, Vector3 start)
    {
        var (top, height, step) = (start, lobe.At(new(start))[0], 0.7f * Directions.Degree);
        for (int move = 0; move < 24 && step > MinRadius; move++)
        {
            var (next, highest, _) = OnRing(lobe, top, step);
            (top, height, step) = highest > height ? (next, highest, step) : (top, height, step / 3);
        }

        return (top, height);
    }

    // The half width at half maximum. It is null for a ridge, a ring or a wide lobe, which does not fall to half on
    // every side.
    private static float? RadiusOf(BrdfSlice lobe, Vector3 top, float height)
    {
        if (!(OnRing(lobe, top, MaxRadius).Highest < height / 2))
        {
            return null;
        }

        float radius = MaxRadius;
        while (radius > MinRadius && OnRing(lobe, top, radius / 1.25f).Mean < height / 2)
        {
            radius /= 1.25f;
        }

        return radius;
    }

    private static (Vector3 Best, float Highest, float Mean) OnRing(BrdfSlice lobe, Vector3 center, float radius)
    {
        var (best, highest, sum) = (center, 0f, 0f);
        var frame = Frame.About(new(center));
        for (int first = 0; first < Compass; first += Lanes)
        {
            Vector3Wide ring = frame
                .ToWorld(Vector3Wide.FromAngles(new(radius), Counting(first) * (2 * Pi / Compass)))
                .Normalized();
            Wide values = lobe.At(ring);
            for (int lane = 0; lane < Math.Min(Lanes, Compass); lane++)
            {
                sum += values[lane];
                (best, highest) = values[lane] > highest ? (ring[lane], values[lane]) : (best, highest);
            }
        }

        return (best, highest, sum / Compass);
    }

    /// <summary>The brightest channel of <c>f cos</c>, with one direction held.</summary>
    private readonly record struct BrdfSlice(Brdf Brdf, Vector3 Fixed, bool OverLights)
    {
        public Wide At(in Vector3Wide direction)
        {
            Vector3Wide from = new(Fixed);
            Wide value = (
                OverLights ? Brdf.Evaluate(direction, from, default) : Brdf.Evaluate(from, direction, default)
            ).Largest;
            return Where(IsFinite(value), value * direction.Z);
        }
    }
}
