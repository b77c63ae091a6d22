using Lustra.Reflectance.Terms.Fresnels;
using Lustra.Reflectance.Terms.Waves;

namespace Lustra.Reflectance.Models;

internal static class Diffraction
{
    public static readonly Catalog Surfaces = new("surface", "type", () =>
        [Grating.Definition, GratingFlakes.Definition, GaussianSurface.Definition]
    );

    private static readonly TermParameter Surface = new("surface", Surfaces, "periodic", "The relief that diffracts");
    private static readonly TermParameter Light = new(
        "spectrum",
        Spectrum.Catalog,
        "daylight",
        "The wavelengths that light it"
    );

    public static readonly Definition Definition = new(
        "diffraction",
        "Light bent by grooves or bumps as small as its waves, over an optional Lambert base",
        "Stam 1999",
        [Common.NoRd, Common.Scale, Surface, Light, Microfacet.FresnelTerm],
        a =>
            Sum.OverLambert(
                a[Common.NoRd],
                new FresnelWeighted(
                    a.Term<SurfaceFactory>(Surface)(a.Term<Spectrum>(Light)),
                    a[Common.Scale],
                    a.Term<Fresnel>(Microfacet.FresnelTerm)
                )
            )
    )
    {
        Roughness = "That of its surface.",
    };
}
