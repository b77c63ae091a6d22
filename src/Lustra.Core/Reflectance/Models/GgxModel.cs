using Lustra.Reflectance.Terms.Distributions;
using Lustra.Reflectance.Terms.Fresnels;
using Lustra.Reflectance.Terms.Visibilities;

namespace Lustra.Reflectance.Models;

internal static class GgxModel
{
    private static readonly ColorParameter F0 = Common.F0 with { Default = new(0.9f) };

    public static readonly Definition Definition = new(
        "ggx",
        "GGX facets with correlated Smith shadowing and Schlick's Fresnel term, over an optional Lambert base",
        "Walter et al. 2007; Heitz 2014",
        [Common.NoRd, Common.Scale, F0, Common.Alpha, Common.AlphaY],
        a =>
            Sum.OverLambert(
                a[Common.NoRd],
                Microfacet.From(a[Common.Scale], Ggx.From(a), Smith.Correlated, new SchlickFresnel(a[F0]))
            )
    )
    {
        Roughness = Ggx.Definition.Roughness,
    };
}
