using Lustra.Reflectance;
using Lustra.Reflectance.Models;
using Lustra.Reflectance.Parameters;
using Lustra.Reflectance.Terms.Fresnels;

namespace Lustra.Export.Gltf;

/// <summary>
/// glTF's material with its specular, clearcoat, sheen, iridescence and anisotropy extensions, layered as their
/// specifications say. The largest channel of the specular and the sheen colour dims all of the base, so to the fitter
/// those colours are three numbers each.
/// </summary>
internal sealed class GltfBrdf(Arguments a) : Brdf
{
    public static readonly ColorParameter BaseColor = new("baseColorFactor", 0.5f, "");
    public static readonly NumberParameter Metallic = Share("metallicFactor", 0.5f),
        Roughness = Rough("roughnessFactor", 0.4f);
    public static readonly NumberParameter Specular = Share("specularFactor", 1);
    public static readonly NumberParameter[] SpecularColor =
    [
        .. "rgb".Select(channel => new NumberParameter($"specular-{channel}", 1, 0, 25, "") { IsLogarithmic = true }),
    ];
    public static readonly NumberParameter Clearcoat = Share("clearcoatFactor", 0),
        CoatRoughness = Rough("clearcoatRoughnessFactor", 0.15f);
    public static readonly NumberParameter[] SheenColor = [.. "rgb".Select(channel => Share($"sheen-{channel}", 0))];
    public static readonly NumberParameter SheenRoughness = new("sheenRoughnessFactor", 0.6f, 0.2, 1, "");
    public static readonly NumberParameter Iridescence = Share("iridescenceFactor", 0),
        FilmIor = new("iridescenceIor", 1.5f, 1.1, 2.5, "");
    public static readonly NumberParameter FilmThickness = new("iridescenceThicknessMaximum", 400, 100, 1200, "")
    {
        IsLogarithmic = true,
    };

    public static readonly NumberParameter Anisotropy = Share("anisotropyStrength", 0);

    public static readonly Definition Definition = new(
        "gltf",
        "",
        "",
        [
            BaseColor,
            Metallic,
            Roughness,
            Specular,
            .. SpecularColor,
            Clearcoat,
            CoatRoughness,
            .. SheenColor,
            SheenRoughness,
            Iridescence,
            FilmIor,
            FilmThickness,
            Anisotropy,
        ],
        a => new GltfBrdf(a)
    );

    public static readonly Catalog Catalog = new("model", "model", () => [Definition]);

    public const float DielectricF0 = 0.04f;

    private readonly Rgb baseColor = a[BaseColor].Mean,
        sheenColor = Color(a, SheenColor);
    private readonly Rgb dielectricF0 = Color(a, SpecularColor).Map(channel => MathF.Min(DielectricF0 * channel, 1));
    private readonly float metallic = a[Metallic].Mean,
        specular = a[Specular].Mean,
        clearcoat = a[Clearcoat].Mean,
        iridescence = a[Iridescence].Mean;
    private readonly Brdf facets = new GltfStretch(a[Anisotropy].Mean, 0).Facets(a[Roughness].Mean),
        coat = default(GltfStretch).Facets(a[CoatRoughness].Mean);
    private readonly Sheen sheen = new(a[SheenRoughness].Mean);
    private readonly ThinFilm film = new(a[FilmIor].Mean, a[FilmThickness].Mean);

    public override bool IsIsotropic { get; } = a[Anisotropy].Mean == 0;

    /// <summary>With these values, and the defaults for the rest.</summary>
    public static GltfBrdf Of(Rgb color, params (NumberParameter Parameter, float Value)[] numbers)
    {
        var values = Definition
            .Parameters.OfType<NumberParameter>()
            .ToDictionary(parameter => parameter.Name, object (parameter) => new ScalarInput(parameter.Default));
        values[BaseColor.Name] = new ColorInput(color);
        Array.ForEach(numbers, number => values[number.Parameter.Name] = new ScalarInput(number.Value));
        return new(new(values, problem => new(problem), _ => { }));
    }

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        // The lobe is D G / (4 cos(l) cos(v)). Each layer multiplies it by its own F.
        Wide cosDifference = Min(0.5f * (light + view).Length(), 1),
            lobe = facets.Eval(light, view, at).R;
        RgbWide diffuse = new(baseColor / Pi),
            dielectric = SchlickFresnel.Of(new(dielectricF0), cosDifference) * specular;
        RgbWide value = Layered(diffuse, lobe, dielectric, SchlickFresnel.Of(new(baseColor), cosDifference));
        if (iridescence > 0)
        {
            value = RgbWide.Lerp(
                value,
                Layered(
                    diffuse,
                    lobe,
                    film.Reflectance(dielectricF0, cosDifference),
                    film.Reflectance(baseColor, cosDifference)
                ),
                new(iridescence)
            );
        }

        if (sheenColor.Max > 0)
        {
            value =
                (value * (1 - (sheenColor.Max * Max(sheen.Albedo(light.Z), sheen.Albedo(view.Z)))))
                + (new RgbWide(sheenColor) * sheen.Value(light, view));
        }

        return clearcoat > 0
            ? RgbWide.Lerp(
                value,
                coat.Eval(light, view, at),
                clearcoat * SchlickFresnel.Of(new(new Rgb(DielectricF0)), view.Z).R
            )
            : value;
    }

    private static NumberParameter Share(string name, float unused) => new(name, unused, 0, 1, "");

    // Engines clamp roughness at about this.
    private static NumberParameter Rough(string name, float usual) =>
        new(name, usual, 0.05, 1, "") { IsLogarithmic = true };

    private static Rgb Color(Arguments a, NumberParameter[] channels) =>
        new(a[channels[0]].Mean, a[channels[1]].Mean, a[channels[2]].Mean);

    private RgbWide Layered(in RgbWide diffuse, Wide lobe, in RgbWide dielectric, in RgbWide metal) =>
        RgbWide.Lerp((diffuse * (1 - dielectric.Largest)) + (dielectric * lobe), metal * lobe, new(metallic));
}
