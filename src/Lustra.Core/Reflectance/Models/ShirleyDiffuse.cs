namespace Lustra.Reflectance.Models;

internal sealed class ShirleyDiffuse(ColorInput rd, ColorInput f0) : DiffuseBrdf
{
    public static readonly Definition Definition = new(
        "shirley-diffuse",
        "The matte term that takes exactly what a smooth coat with Schlick's Fresnel term leaves; add the coat",
        "Shirley et al. 1997",
        [Common.Rd, Common.F0],
        a => new ShirleyDiffuse(a[Common.Rd], a[Common.F0])
    );

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
        rd.OfBody(at) * (1 - f0.At(at)) * (21 / (20 * Pi) * (1 - Pow5(1 - light.Z)) * (1 - Pow5(1 - view.Z)));
}
