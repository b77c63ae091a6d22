using Lustra.Reflectance.Parameters;
using Lustra.Reflectance.Terms.Distributions;

namespace Lustra.Reflectance.Models;

internal sealed class AshikhminShirley(ColorInput rd, ColorInput rs, AnisotropicPhong lobe) : Brdf
{
    private static readonly ColorParameter Rd = new("rd", 0.5f, "Diffuse reflectance of the substrate");
    private static readonly ColorParameter Rs = new("rs", 0.05f, "Specular reflectance at normal incidence");

    public static readonly Definition Definition = new(
        "ashikhmin-shirley",
        "An anisotropic Phong highlight over a substrate that fades toward grazing angles",
        "Ashikhmin and Shirley 2000",
        [Rd, Rs, AnisotropicPhong.Nu, AnisotropicPhong.Nv],
        a => new AshikhminShirley(a[Rd], a[Rs], new(a[AnisotropicPhong.Nu], a[AnisotropicPhong.Nv])))
    {
        Roughness = "Exponents of the half vector's cosine: higher is smoother, and n is like an alpha of sqrt(2 / (n + 2)).",
    };

    public override bool IsIsotropic => lobe.IsIsotropic;

    internal override RgbWide Reflect(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        Vector3Wide half = (light + view).Normalized();
        Wide cos = view.Dot(half);
        RgbWide f0 = rs.At(at);
        return (Schlick(f0, cos) * (lobe.HalfDensity(half, view, at) / Max(4 * cos * Max(light.Z, view.Z), Tiny)))
            + (rd.At(at) * (1 - f0) * (28 / (23 * Pi) * (1 - Pow5(1 - (light.Z * 0.5f))) * (1 - Pow5(1 - (view.Z * 0.5f)))));
    }

    internal override Vector3Wide DrawLight(in Vector3Wide view, Vector2Wide random, in SurfacePoint at)
    {
        Mask isSpecular = Directions.Choose(SpecularChance(view, at), ref random.Y);
        return Vector3Wide.Select(isSpecular, lobe.DrawLight(view, random, at), Directions.SampleCosine(random));
    }

    internal override Wide Density(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
        Lerp(Directions.CosineDensity(light), lobe.LightDensity(light, view, at), SpecularChance(view, at));

    private static RgbWide Schlick(in RgbWide f0, Wide cos) => f0 + ((1 - f0) * Pow5(1 - cos));

    private Wide SpecularChance(in Vector3Wide view, in SurfacePoint at)
    {
        Wide specular = Schlick(rs.At(at), view.Z).Mean;
        return specular / Max(specular + (rd.At(at).Mean * (1 - specular)), Tiny);
    }
}
