namespace Lustra.Reflectance.Models;

internal sealed class OrenNayar(ColorInput albedo, ScalarInput sigma, bool hasInterreflection) : DiffuseBrdf
{
    private static readonly NumberParameter Sigma = new("sigma", 20, 0, 90, "Roughness") { Unit = "degrees" };
    private static readonly FlagParameter Interreflection = new(
        "interreflection",
        "Count light that bounces between facets"
    );

    public static readonly Definition Definition = new(
        "oren-nayar",
        "Rough and matte, like clay or the moon: flatter than Lambert, and brighter toward the light",
        "Oren and Nayar 1994",
        [Lambert.AlbedoParameter, Sigma, Interreflection],
        a => new OrenNayar(a[Lambert.AlbedoParameter], a[Sigma], a[Interreflection])
    )
    {
        Roughness = "sigma is the standard deviation of the facets' tilt: 0 is Lambert, and 30 degrees very rough.",
    };

    /// <summary>The BRDF at an albedo of 1. The variance of the facets' tilt is in square radians.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Wide Shape(in Vector3Wide light, in Vector3Wide view, Wide variance, bool hasInterreflection)
    {
        Wide a = 1 - (0.5f * variance / (variance + (hasInterreflection ? 0.57f : 0.33f))),
            b = 0.45f * variance / (variance + 0.09f);

        // max(0, cos(phi_l - phi_v)) sin(alpha) tan(beta), without trigonometry; alpha and beta are the larger and the
        // smaller polar angle.
        Wide backward = Max((light.X * view.X) + (light.Y * view.Y), 0) / Max(Max(light.Z, view.Z), Tiny);
        return (a + (b * backward)) * (1 / Pi);
    }

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
        albedo.OfBody(at) * Shape(light, view, Square(sigma.At(at) * Directions.Degree), hasInterreflection);
}
