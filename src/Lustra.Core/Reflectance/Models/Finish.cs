using Lustra.Reflectance.Finishes;
using Lustra.Reflectance.Terms.Distributions;
using Lustra.Reflectance.Terms.Fresnels;
using Lustra.Reflectance.Terms.Visibilities;

namespace Lustra.Reflectance.Models;

internal static class Finish
{
    private static readonly TermParameter Base = new("base", ModelCatalog.All, "metallic-roughness", "The material");
    private static readonly ColorParameter Color = new(
        "color",
        0.8f,
        "The body's new colour, as glTF's base colour; the gloss stays as it is"
    )
    {
        IsOptional = true,
    };
    private static readonly NumberParameter Roughen = new("roughen", 0, 0, 1, "Roughness to add"),
        Coat = new("coat", 0, 0, 1, "Share that is under a clear coat"),
        CoatRoughness = new("coat-roughness", 0, 0, 1, "The coat's perceptual roughness"),
        CoatIor = new("coat-ior", 1.6f, 1, 3, "The coat's index of refraction"),
        CoatDarkening = new("coat-darkening", 1, 0, 1, "How far reflections inside the coat darken the base"),
        Sparkle = new("sparkle", 0, 0, 1, "Share of the light that comes from glinting flakes"),
        FlakeSize = new("flake-size", 0.01f, 1e-6, 1e3, "In the scene's units") { IsLogarithmic = true };
    private static readonly ImageParameter CoatNormals = new(
        "coat-normals",
        IsColor: false,
        "The coat's own normal map, with green up; without one it is smooth over the base's bumps"
    )
    {
        IsOptional = true,
    };

    public static readonly Definition Definition = new(
        "finish",
        "Any material in another colour, rougher, under a clear coat or with sparkle",
        "OpenPBR 1.1, for the coat; Deliot and Belcour 2023, for the sparkle",
        [Base, Color, Roughen, Coat, CoatRoughness, CoatIor, CoatDarkening, CoatNormals, Sparkle, FlakeSize],
        From
    )
    {
        Roughness = "roughen is added slope: a Beckmann highlight of alpha a gets sqrt(a^2 + roughen^2).",
    };

    private static Brdf From(Arguments a)
    {
        if (a[FlakeSize].Map is not null)
        {
            throw a.Error("'flake-size' cannot be a map. Give it a number, and put the map on 'sparkle'.");
        }

        var facets = new PerceptualGgx(a[CoatRoughness], ClearCoat.LeastAlpha);
        Brdf highlight = Microfacet.From(ColorInput.White, facets, Smith.Correlated, new DielectricFresnel(a[CoatIor]));
        Finisher settings = new(
            a.Has(Color) ? a[Color] : null,
            a[Roughen],
            a[Sparkle],
            a[FlakeSize].Mean,
            new(a[Coat], a[CoatRoughness], a[CoatIor], a[CoatDarkening]),
            a.Has(CoatNormals) ? NormalMapped.Plain(highlight, CoatNormals, a) : highlight,
            a.Error
        );
        return Finished.Of(a.Term<Brdf>(Base), settings);
    }
}
