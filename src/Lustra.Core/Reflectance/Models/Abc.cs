using Lustra.Reflectance.Terms.Distributions;
using Lustra.Reflectance.Terms.Fresnels;
using Lustra.Reflectance.Terms.Visibilities;

namespace Lustra.Reflectance.Models;

/// <summary>
/// The specular lobe of Low et al.: a microfacet lobe whose distribution is left unnormalised, with height A.
/// </summary>
internal sealed class Abc(AbcDistribution facets, Arguments a) : Brdf
{
    private static readonly ColorParameter A = new("a", new(50), 0, 1e7, "Height of the peak") { IsLogarithmic = true };

    public static readonly Definition Definition = new(
        "abc",
        "Lambert plus A (1 + B (1 - hz))^-C F G / (pi cl cv), with V-grooves and the exact dielectric Fresnel term. "
            + "The published fits need the pi",
        "Low et al. 2012",
        [Common.Rd, A, AbcDistribution.B, AbcDistribution.C, Common.Ior],
        a => Sum.OverLambert(a[Common.Rd], new Abc(AbcDistribution.From(a), a))
    )
    {
        Roughness = AbcDistribution.Meaning,
    };

    private readonly Microfacet lobe = new(
        a[A],
        facets,
        SimpleVisibility.TorranceSparrow,
        new DielectricFresnel(a[Common.Ior])
    );

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
        lobe.Eval(light, view, at) * (facets.ProjectedIntegral(at) * (4 / Pi));

    internal override Vector3Wide SampleDirection(in Vector3Wide view, Vector2Wide random, in SurfacePoint at) =>
        lobe.SampleDirection(view, random, at);

    internal override Wide DirectionPdf(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
        lobe.DirectionPdf(light, view, at);
}
