namespace Lustra.Reflectance;

/// <summary>Compares two materials' directional albedos, in multiples of the tolerance that a bake must meet.</summary>
internal static class AlbedoError
{
    /// <summary>
    /// The largest view angle that is checked, in degrees. Measurements are unreliable nearer the horizon.
    /// </summary>
    public const int MaxAngle = 75;

    private static readonly AlbedoQuadrature Even = new(128, 50),
        ForStreaks = new(64, 700);

    // The golden angle, which spreads any number of views evenly.
    private const float AzimuthStep = 137.508f;

    /// <summary>3%, or 0.005 in a dark channel.</summary>
    public static Rgb Tolerance(Rgb albedo) => albedo.Map(channel => MathF.Max(0.03f * channel, 0.005f));

    /// <summary>The error as a multiple of the tolerance, in the worst channel.</summary>
    public static float InTolerances(Rgb wanted, Rgb found) =>
        ((found - wanted).Map(MathF.Abs) * Tolerance(wanted).Map(t => 1 / t)).Max;

    /// <summary>
    /// The worst error in tolerances, and its view angle. The 40 views lie between those that the baker constrains, so
    /// they test the interpolation too.
    /// </summary>
    public static (float Error, float Angle) Worst(Brdf source, Brdf other, int threads) =>
        Workers
            .Map(40, threads, i =>
            {
                float angle = (i + 0.9f) * MaxAngle / 40;
                Vector3 view = Directions.FromDegrees(angle, other.IsIsotropic ? 0 : i * AzimuthStep);
                AlbedoQuadrature quadrature = other.IsIsotropic ? Even : ForStreaks;
                return (InTolerances(quadrature.OverLights(source, view), quadrature.OverLights(other, view)), angle);
            })
            .Max();
}
