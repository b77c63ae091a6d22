using Lustra.Reflectance.Terms.Distributions;
using Lustra.Reflectance.Terms.Fresnels;
using Lustra.Reflectance.Terms.Visibilities;

namespace Lustra.Reflectance.Models;

internal static class CookTorrance
{
    private static readonly NumberParameter M = Common.Alpha with { Name = "m", Summary = "Roughness" };

    public static readonly Definition Definition = new(
        "cook-torrance",
        "Lambert plus Beckmann facets in V-grooves, with Schlick's Fresnel term. "
            + "It divides by 4 where the paper has pi",
        "Cook and Torrance 1982",
        [Common.Rd, Common.Scale, Common.F0, M],
        a =>
            Sum.OverLambert(
                a[Common.Rd],
                new Microfacet(
                    a[Common.Scale],
                    new Beckmann(a[M], a[M]),
                    SimpleVisibility.TorranceSparrow,
                    new SchlickFresnel(a[Common.F0])
                )
            )
    )
    {
        Roughness = "m is the root mean square slope, Beckmann's alpha: 0.01 is polished and 0.5 dull.",
    };
}
