using Lustra.Reflectance.Terms.Distributions;
using Lustra.Reflectance.Terms.Fresnels;
using Lustra.Reflectance.Terms.Visibilities;

namespace Lustra.Reflectance.Models;

internal static class BlinnPhong
{
    private static readonly TermParameter Shadowing = Microfacet.VisibilityTerm with { Default = "none" };

    public static readonly Definition Definition = new(
        "blinn-phong",
        "Lambert plus (n + 2) / 8 pi times a power of the half vector's cosine, with Schlick's Fresnel term",
        "Blinn 1977",
        [Common.Rd, Common.Rs, Common.Exponent, Shadowing],
        a =>
            Sum.OverLambert(
                a[Common.Rd],
                Microfacet.From(
                    ColorInput.White,
                    AnisotropicPhong.Isotropic(a),
                    a.Term<VisibilityFactory>(Shadowing),
                    new SchlickFresnel(a[Common.Rs])
                )
            )
    )
    {
        Roughness = Common.ExponentMeaning,
    };
}
