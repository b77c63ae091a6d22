using Lustra.Reflectance.Terms.Distributions;
using Lustra.Reflectance.Terms.Fresnels;
using Lustra.Reflectance.Terms.Visibilities;

namespace Lustra.Reflectance.Models;

/// <summary>
/// A translucent body under a glossy surface. As a BRDF it is a thick slab in which light leaves where it entered. The
/// path tracer uses its <see cref="IBssrdf"/> instead, and so spreads the light.
/// </summary>
internal sealed class Subsurface(Arguments a, Ggx facets) : TwoLobeBrdf(facets), IBssrdf
{
    private static readonly ColorParameter Scattering = new(
        "sigma-s",
        new(2.19f, 2.62f, 3),
        0.001,
        1000,
        "Reduced scattering"
    )
    {
        Unit = "1/mm",
        IsLogarithmic = true,
    };
    private static readonly ColorParameter Absorption = new(
        "sigma-a",
        new(0.0021f, 0.0041f, 0.0071f),
        0,
        1000,
        "Absorption"
    )
    {
        Unit = "1/mm",
        IsLogarithmic = true,
    };
    private static readonly NumberParameter Ior = Common.Ior with { Max = 2.5 };
    private static readonly NumberParameter Scale = new(
        "scale",
        25,
        0.1,
        1e4,
        "The object's radius: smaller is more translucent"
    )
    {
        Unit = "mm",
        IsLogarithmic = true,
    };
    private static readonly NumberParameter Alpha = Common.Alpha with
    {
        Default = 0.1f,
        Summary = "Roughness of the surface",
    };

    public static readonly Definition Definition = new(
        "subsurface",
        "Light that spreads under the surface, as in marble, skin or milk. "
            + "Outside render, or as the second such part of a sum, it does not spread",
        "Jensen et al. 2001",
        [Scattering, Absorption, Ior, Scale, Alpha],
        a => new Subsurface(a, new(a[Alpha], a[Alpha]))
    )
    {
        Roughness = "GGX's alpha.",
    };

    private readonly ColorInput scattering = a[Scattering],
        absorption = a[Absorption];
    private readonly ScalarInput ior = a[Ior],
        scale = a[Scale];

    public Brdf Coat { get; } =
        Microfacet.From(ColorInput.White, facets, Smith.Correlated, new DielectricFresnel(a[Ior]));

    public Brdf Entry { get; } = new EntryLobe(a[Ior]);

    internal override IBssrdf Bssrdf => this;

    public Wide Transmitted(Wide cos, in SurfacePoint at) => 1 - DielectricFresnel.Of(ior.At(at), cos);

    public (Dipole R, Dipole G, Dipole B) Dipoles(in SurfacePoint at)
    {
        RgbWide s = scattering.At(at) * scale.At(at),
            absorbed = absorption.At(at) * scale.At(at);
        Wide index = ior.At(at);
        return (new(s.R, absorbed.R, index), new(s.G, absorbed.G, index), new(s.B, absorbed.B, index));
    }

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
        Coat.Eval(light, view, at) + (Entry.Eval(light, view, at) * Returned(view, at));

    private protected override (Wide Diffuse, Wide Specular) LobeWeights(in Vector3Wide view, in SurfacePoint at) =>
        (Returned(view, at).Mean, 1 - Transmitted(view.Z, at));

    private RgbWide Returned(in Vector3Wide view, in SurfacePoint at)
    {
        var (r, g, b) = Dipoles(at);
        return new RgbWide(r.Total, g.Total, b.Total) * Transmitted(view.Z, at);
    }

    private sealed class EntryLobe(ScalarInput ior) : DiffuseBrdf
    {
        internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
            new((1 - DielectricFresnel.Of(ior.At(at), light.Z)) * (1 / Pi));
    }
}
