namespace Lustra.Analysis;

/// <summary>A colour for each of some rising angles, in degrees.</summary>
internal sealed record Curve(float[] Angles, Rgb[] Values);

/// <summary>A path through the pairs of directions, along one angle in degrees.</summary>
/// <param name="Angles">Where to evaluate a curve.</param>
/// <param name="Pair">The light and the view at an angle.</param>
/// <param name="AngleOf">The angle on the path that is nearest to a reading.</param>
internal sealed record Cut(
    float[] Angles,
    Func<float, (Vector3 Light, Vector3 View)> Pair,
    Func<Reading, float> AngleOf
)
{
    private const float Grazing = 89;

    // How far a reading's light and view may lie from the path.
    private static readonly float Reach = 0.9f * Directions.Degree;

    /// <summary>Over the views in the plane of incidence. Positive angles are on the mirror's side.</summary>
    public static Cut Polar(float thetaLight)
    {
        IEnumerable<float> nearPeak = Enumerable.Range(-40, 81).Select(i => thetaLight + (i * Math.Abs(i) / 400f));
        return new(
            [
                .. Enumerable
                    .Range(-178, 357)
                    .Select(i => i / 2f)
                    .Union(nearPeak)
                    .Where(angle => MathF.Abs(angle) <= Grazing)
                    .Order(),
            ],
            angle => (Directions.FromDegrees(thetaLight, 180), Directions.FromDegrees(angle, 0)),
            reading => MathF.Atan2(reading.View.X, reading.View.Z) / Directions.Degree
        );
    }

    /// <summary>Along theta_h, away from the highlight, with theta_d held and phi_d at 90 degrees.</summary>
    public static Cut ThetaHalf(float thetaDifference) =>
        new(
            [.. Enumerable.Range(0, 301).Select(i => Grazing * i * i / (300 * 300))],
            angle => HalfDifferencePair(angle, thetaDifference),
            reading => Polar(reading.Light + reading.View)
        );

    /// <summary>Along theta_d, toward grazing, with theta_h held and phi_d at 90 degrees.</summary>
    public static Cut ThetaDifference(float thetaHalf) =>
        new(
            [.. Enumerable.Range(0, 179).Select(i => i / 2f)],
            angle => HalfDifferencePair(thetaHalf, angle),
            reading => MathF.Asin(Vector3.Distance(reading.Light, reading.View) / 2) / Directions.Degree
        );

    public static Curve Albedo(Brdf brdf, int threads)
    {
        float[] angles = [.. Enumerable.Range(0, 45).Select(i => 2f * i)];
        return new(angles, Workers.Map(angles.Length, threads, i => brdf.Albedo(Directions.FromDegrees(angles[i], 0))));
    }

    /// <summary>The angle from the normal, in degrees.</summary>
    public static float Polar(Vector3 direction) =>
        MathF.Atan2(direction.AsVector2().Length(), direction.Z) / Directions.Degree;

    public Curve Trace(Brdf brdf, bool withCosine)
    {
        var pairs = Array.ConvertAll(Angles, angle => Pair(angle));
        var values = new Rgb[Angles.Length];
        brdf.Evaluate([.. pairs.Select(p => p.Light)], [.. pairs.Select(p => p.View)], values);
        return new(Angles, withCosine ? [.. values.Zip(pairs, (value, p) => value * p.Light.Z)] : values);
    }

    /// <summary>The readings of a lab file that lie on this path; none for any other material.</summary>
    public Curve Readings(Brdf brdf, bool withCosine)
    {
        var found = (
            from taken in brdf.Readings
            let reading = brdf.IsIsotropic ? Upright(taken) : taken
            let angle = AngleOf(reading)
            let pair = Pair(angle)
            let wanted = new Reading(pair.Light, pair.View, default)
            where IsNear(reading, brdf.IsIsotropic ? Upright(wanted) : wanted, brdf.IsIsotropic)
            orderby angle
            select (angle, Value: reading.Value * (withCosine ? reading.Light.Z : 1))
        ).ToList();
        return new([.. found.Select(point => point.angle)], [.. found.Select(point => point.Value)]);
    }

    private static (Vector3, Vector3) HalfDifferencePair(float thetaHalf, float thetaDifference)
    {
        var (light, view) = HalfDifference.ToDirections(
            new(thetaHalf * Directions.Degree),
            new(thetaDifference * Directions.Degree),
            new(Pi / 2)
        );
        return (light[0], view[0]);
    }

    // The reading, rotated about the normal so that its light lies toward -x.
    private static Reading Upright(Reading reading)
    {
        var turn = Quaternion.CreateFromAxisAngle(
            Vector3.UnitZ,
            reading.Light.Z < BelowOne ? Pi - MathF.Atan2(reading.Light.Y, reading.Light.X) : 0
        );
        return reading with
        {
            Light = Vector3.Transform(reading.Light, turn),
            View = Vector3.Transform(reading.View, turn),
        };
    }

    private static bool IsNear(Reading a, Reading b, bool maySwapSides) =>
        Vector3.Distance(a.Light, b.Light) < Reach
        && (
            Vector3.Distance(a.View, b.View) < Reach
            || (maySwapSides && Vector3.Distance(a.View with { Y = -a.View.Y }, b.View) < Reach)
        );
}
