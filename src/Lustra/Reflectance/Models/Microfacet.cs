using Lustra.Reflectance.Parameters;
using Lustra.Reflectance.Terms.Distributions;
using Lustra.Reflectance.Terms.Fresnels;
using Lustra.Reflectance.Terms.Visibilities;

namespace Lustra.Reflectance.Models;

internal sealed class Microfacet(ColorInput scale, Distribution distribution, Visibility visibility, Fresnel fresnel) : Brdf
{
    public static readonly TermParameter VisibilityTerm = new(
        "visibility",
        Visibility.Catalog,
        "smith-correlated",
        "How facets shadow each other"
    );
    public static readonly TermParameter FresnelTerm = new("fresnel", Fresnel.Catalog, "constant", "How much a facet reflects");

    private static readonly TermParameter DistributionTerm = new(
        "distribution",
        Distribution.Catalog,
        "ggx",
        "How facet normals are spread"
    );

    public static readonly Definition Definition = new(
        "microfacet",
        "One lobe, rs D F G / (4 cl cv), of any three terms",
        "Torrance and Sparrow 1967",
        [Common.Scale, DistributionTerm, VisibilityTerm, FresnelTerm],
        a =>
            From(
                a[Common.Scale],
                a.Term<Distribution>(DistributionTerm),
                a.Term<VisibilityFactory>(VisibilityTerm),
                a.Term<Fresnel>(FresnelTerm)
            )
    )
    {
        Roughness = "That of its distribution.",
    };

    public override bool IsIsotropic => distribution.IsIsotropic;

    public static Microfacet From(ColorInput scale, Distribution distribution, VisibilityFactory visibility, Fresnel fresnel) =>
        new(scale, distribution, visibility(distribution), fresnel);

    internal override RgbWide Reflect(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        Vector3Wide sum = light + view;
        Wide length = Max(sum.Length(), Tiny);
        Vector3Wide half = sum * (1 / length);
        return fresnel.Value(Min(0.5f * length, 1), at)
            * scale.At(at)
            * (0.25f * distribution.Value(half, at) * visibility.Value(light, view, half, at));
    }

    internal override Vector3Wide DrawLight(in Vector3Wide view, Vector2Wide random, in SurfacePoint at) =>
        distribution.DrawLight(view, random, at);

    internal override Wide Density(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
        distribution.LightDensity(light, view, at);
}
