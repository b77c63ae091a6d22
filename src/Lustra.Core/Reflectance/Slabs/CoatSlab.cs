using Lustra.Reflectance.Finishes;
using Lustra.Reflectance.Models;
using Lustra.Reflectance.Terms.Fresnels;
using Lustra.Reflectance.Terms.Visibilities;

namespace Lustra.Reflectance.Slabs;

/// <summary>A clear or tinted coat. Only OpenPBR's darkens the base, and tints it more toward the horizon.</summary>
internal sealed class CoatSlab : Overlay
{
    private readonly BaseSlab substrate;
    private readonly SlabFacets facets;
    private readonly Brdf highlight;
    private readonly ColorInput color;
    private readonly ScalarInput weight,
        ior,
        darkening;
    private readonly bool isOpenPbr;
    private readonly RgbWide meanDarkening;

    public CoatSlab((Brdf, AlbedoBound) under, BaseSlab substrate, Arguments a)
        : base(under)
    {
        (this.substrate, facets) = (substrate, SlabFacets.OfCoat(a));
        isOpenPbr = OpenPbr.DialectOf(a) == Dialect.OpenPbr;
        (color, weight, ior) = (a[OpenPbr.CoatColor], a[OpenPbr.CoatWeight], a[OpenPbr.CoatIor]);
        darkening = isOpenPbr ? a[OpenPbr.CoatDarkening] : default;
        Brdf smooth = Microfacet.From(weight.AsGrey(), facets, Smith.Correlated, new DielectricFresnel(ior));
        (highlight, meanDarkening) = (OpenPbr.CoatNormals.Under(smooth, a), Darkening(default));
    }

    public override bool IsIsotropic => base.IsIsotropic && facets.IsIsotropic;

    internal override bool HasNormalMap => base.HasNormalMap || highlight.HasNormalMap;

    private protected override Wide Caught(in Vector3Wide direction, in SurfacePoint at) =>
        weight.At(at) * facets.At(at).Albedo(direction, ior.At(at)).Dielectric;

    private protected override RgbWide Reflected(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
        highlight.Eval(light, view, at);

    private protected override RgbWide Filter(Wide cosLight, Wide cosView, in SurfacePoint at)
    {
        RgbWide tint = color.At(at);
        if (isOpenPbr && color.Mean.Min < 1)
        {
            // Beer's law along the two refracted rays.
            Wide permittivity = Square(ior.At(at));
            Wide Length(Wide cos) => Sqrt(permittivity / Max(permittivity - 1 + (cos * cos), Tiny));
            Wide path = 0.5f * (Length(cosLight) + Length(cosView));
            tint = new(Pow(tint.R, path), Pow(tint.G, path), Pow(tint.B, path));
        }

        return RgbWide.Lerp(new(Wide.One), tint, weight.At(at))
            * (at.HasUv || at.IsPainted || at.IsRoughened ? Darkening(at) : meanDarkening);
    }

    private protected override Vector3Wide SampleOwn(in Vector3Wide view, Vector2Wide random, in SurfacePoint at) =>
        highlight.SampleDirection(view, random, at);

    private protected override Wide OwnPdf(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
        highlight.DirectionPdf(light, view, at);

    private RgbWide Darkening(in SurfacePoint at)
    {
        if (darkening.Mean == 0)
        {
            return new(Wide.One);
        }

        var (albedo, scatter) = substrate.Undercoat(at);
        Wide index = ior.At(at),
            outside = GgxAlbedo.At(Wide.One, Wide.Zero, index).MeanDielectric,
            returned = Lerp(outside, 1 - ((1 - outside) / (index * index)), scatter);
        return ClearCoat.Darkening(albedo, returned, weight.At(at) * darkening.At(at));
    }
}
