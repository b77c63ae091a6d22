using Lustra.Reflectance.Terms.Distributions;
using Lustra.Reflectance.Terms.Fresnels;
using Lustra.Reflectance.Terms.Visibilities;

namespace Lustra.Reflectance.Models;

internal sealed class MetallicRoughness(ColorInput baseColor, ScalarInput metallic, ScalarInput roughness, Ggx facets)
    : TwoLobeBrdf(facets)
{
    public const float DielectricF0 = 0.04f;

    private static readonly float MinAlpha = (float)Common.Alpha.Min;
    private static readonly ColorParameter BaseColor = new(
        "base-color",
        0.8f,
        "Diffuse colour of a non-metal, or reflectance of a metal"
    );
    private static readonly NumberParameter Metallic = new("metallic", 0, 0, 1, "Share that is metal");
    private static readonly NumberParameter Roughness = new("roughness", 0.5f, 0, 1, "Perceptual roughness");

    public static readonly Definition Definition = new(
        "metallic-roughness",
        "The material of glTF and most engines",
        "glTF 2.0, Appendix B",
        [BaseColor, Metallic, Roughness],
        a => new MetallicRoughness(a[BaseColor], a[Metallic], a[Roughness], new PerceptualGgx(a[Roughness], MinAlpha))
    )
    {
        Roughness = "The square root of GGX's alpha. Alpha is kept at 0.001 or more.",
    };

    private readonly Smith visibility = Smith.Correlated(facets);

    /// <summary>The colours of the two lobes, at a cosine between the light and the half vector.</summary>
    [MethodImpl(AggressiveInlining)]
    public static (RgbWide Diffuse, RgbWide Specular) Colors(in RgbWide color, Wide metal, Wide cos)
    {
        RgbWide coat = SchlickFresnel.Of(new(new Wide(DielectricF0)), cos);
        return (color * (1 - coat) * (1 - metal), RgbWide.Lerp(coat, SchlickFresnel.Of(color, cos), metal));
    }

    [MethodImpl(AggressiveInlining)]
    public static Wide AlphaOf(Wide roughness) => Max(Square(roughness), MinAlpha);

    public (RgbWide BaseColor, Wide Metallic, Wide Roughness) At(in SurfacePoint at) =>
        (baseColor.OfBody(at), metallic.At(at), roughness.At(at));

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        Vector3Wide half = (light + view).Normalized();
        Wide cosDifference = 0.5f * (light + view).Length();

        // diffuse / pi + D F G / (4 cos(l) cos(v)), where the visibility V is G over the two cosines.
        var (diffuse, f) = Colors(cosDifference, at);
        Wide d = facets.Value(half, at);
        Wide v = visibility.Value(light, view, half, at);
        return (diffuse * (1 / Pi)) + (f * (0.25f * d * v));
    }

    private protected override (Wide Diffuse, Wide Specular) LobeWeights(in Vector3Wide view, in SurfacePoint at)
    {
        var (diffuse, specular) = Colors(view.Z, at);

        // The base is dimmed by Fresnel at the half vector, not at the view, so it keeps its samples at grazing views.
        return (Max(diffuse.Mean, 0.5f * baseColor.OfBody(at).Mean * (1 - metallic.At(at))), specular.Mean);
    }

    private (RgbWide Diffuse, RgbWide Specular) Colors(Wide cos, in SurfacePoint at) =>
        Colors(baseColor.OfBody(at), metallic.At(at), cos);
}
