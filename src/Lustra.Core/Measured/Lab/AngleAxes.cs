namespace Lustra.Measured.Lab;

/// <summary>theta_h, phi_d and theta_d, and for an anisotropic material phi_h too, each from 0 to 1.</summary>
/// <param name="IsIsotropic">Whether phi_h is left out, and both sides of the plane of incidence are one.</param>
/// <param name="Knee">In radians. The first axis is even below this theta_h, and follows its root above.</param>
/// <param name="RetroKnee">The same for theta_d, if there is a sharp peak toward the light.</param>
internal readonly record struct AngleAxes(bool IsIsotropic, float Knee, float? RetroKnee = null)
{
    /// <summary>
    /// Axes that crowd about the highlight only as much as the readings do. An empty stretch there would let a spline
    /// wander.
    /// </summary>
    public static AngleAxes For(Reading[] readings)
    {
        float[] tilts =
        [
            .. readings
                .Select(reading => Vector3.Normalize(reading.Light + reading.View).AsVector2().Length())
                .Where(sin => sin > 3e-4f)
                .DefaultIfEmpty(1)
                .Order(),
        ];
        return new(IsIsotropic: true, 4 * tilts[tilts.Length / 500], KneeOfRetroPeak(readings));
    }

    public (Vector3Wide Place, Wide Turn) Locate(in Vector3Wide light, in Vector3Wide view)
    {
        var angles = new HalfDifference(light, view);
        Wide half = Crowded(angles.ThetaHalf, Knee),
            difference = RetroKnee is { } knee
                ? Crowded(angles.Difference.Theta, knee)
                : angles.Difference.Theta * (2 / Pi);
        Wide turn = IsIsotropic ? default : Fraction((light + view).Phi * (0.5f / Pi)),
            azimuth = angles.Difference.Phi * (0.5f / Pi);

        // Where theta_h vanishes only the sum of the two azimuths has a meaning.
        return (new(half, IsIsotropic ? 2 * Abs(azimuth) : Fraction(azimuth + turn), difference), turn);
    }

    private static Wide Crowded(Wide angle, float knee) =>
        (Sqrt(Max(angle, 0) + knee) - MathF.Sqrt(knee)) / (MathF.Sqrt(knee + (Pi / 2)) - MathF.Sqrt(knee));

    // A peak is sharp if it halves within a few degrees of the light, away from the mirror direction.
    private static float? KneeOfRetroPeak(Reading[] readings)
    {
        const float Core = 2 * Directions.Degree,
            Skirt = 6 * Directions.Degree;
        (float Angle, float Value)[] near =
        [
            .. from reading in readings
            let angle = Vector3.Distance(reading.Light, reading.View) / 2
            where angle < Skirt && (reading.Light + reading.View).AsVector2().Length() > 3 * Skirt
            orderby angle
            select (angle, reading.Value.Max),
        ];
        float[] core = [.. near.Where(at => at.Angle < Core).Select(at => at.Value)],
            skirt = [.. near.Skip(core.Length).Select(at => at.Value)];
        return core.Length > 0 && skirt.Length > 0 && core.Average() > 2 * skirt.Average()
            ? 4 * near.First(at => at.Angle > 3e-4f).Angle
            : null;
    }
}
