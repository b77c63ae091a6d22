using Lustra.Reflectance.Terms.Distributions;
using Lustra.Reflectance.Terms.Fresnels;
using Lustra.Reflectance.Terms.Visibilities;

namespace Lustra.Reflectance.Models;

internal sealed class Microfacet(ColorInput scale, Distribution distribution, Visibility visibility, Fresnel fresnel)
    : Brdf
{
    public static readonly TermParameter VisibilityTerm = new(
        "visibility",
        Visibility.Catalog,
        "smith-correlated",
        "How facets shadow each other"
    );
    public static readonly TermParameter FresnelTerm = new(
        "fresnel",
        Fresnel.Catalog,
        "constant",
        "How much a facet reflects"
    );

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

    public static Microfacet From(
        ColorInput scale,
        Distribution distribution,
        VisibilityFactory visibility,
        Fresnel fresnel
    ) => new(scale, distribution, visibility(distribution), fresnel);

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        Vector3Wide sum = light + view;
        Wide length = Max(sum.Length(), Tiny);
        Vector3Wide half = sum * (1 / length);
        Wide cosDifference = Min(0.5f * length, 1);

        // f = D F G / (4 cos(l) cos(v)), where the visibility V is G over the two cosines.
        Wide d = distribution.Value(half, at);
        RgbWide f = fresnel.Value(cosDifference, at);
        Wide v = visibility.Value(light, view, half, at);
        return f * scale.At(at) * (0.25f * d * v);
    }

    internal override Vector3Wide SampleDirection(in Vector3Wide view, Vector2Wide random, in SurfacePoint at) =>
        distribution.SampleDirection(view, random, at);

    internal override Wide DirectionPdf(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
        distribution.DirectionPdf(light, view, at);
}
