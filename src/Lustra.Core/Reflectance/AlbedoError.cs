namespace Lustra.Reflectance;

/// <summary>
/// How far one material's albedo is from another's, against the tolerance that a sphere set is held to.
/// </summary>
internal static class AlbedoError
{
    /// <summary>In degrees. Beyond it measurements are poor.</summary>
    public const int MaxAngle = 75;

    private static readonly AlbedoQuadrature Even = new(128, 50),
        ForStreaks = new(64, 700);

    // The golden angle, which spreads any number of views evenly.
    private const float AzimuthStep = 137.508f;

    /// <summary>3%, or 0.005 in a dark channel.</summary>
    public static Rgb Tolerance(Rgb albedo) => albedo.Map(channel => MathF.Max(0.03f * channel, 0.005f));

    /// <summary>In the worst channel.</summary>
    public static float InTolerances(Rgb wanted, Rgb found) =>
        ((found - wanted).Map(MathF.Abs) * Tolerance(wanted).Map(t => 1 / t)).Max;

    /// <summary>The worst error, in tolerances, at even steps of the view that the baker has no rows for.</summary>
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
