using Lustra.Reflectance.Terms.Distributions;
using Lustra.Reflectance.Terms.Fresnels;
using Lustra.Reflectance.Terms.Visibilities;

namespace Lustra.Reflectance.Models;

/// <summary>
/// GGX facets under a thin film. Light reaches the diffuse base and leaves it through the film, so the base is tinted
/// with the complement of the highlight's colour.
/// </summary>
internal sealed class ThinFilm(ColorInput rd, ColorInput scale, Ggx facets, Fresnel film) : TwoLobeBrdf(facets)
{
    public static readonly Definition Definition = new(
        "thin-film",
        "GGX facets under a clear film whose colour changes with angle, over an optional diffuse base that is lit "
            + "through it",
        ThinFilmFresnel.Definition.Citation,
        [Common.NoRd, Common.Scale, Common.Alpha, Common.AlphaY, .. ThinFilmFresnel.Definition.Parameters],
        a => new ThinFilm(a[Common.NoRd], a[Common.Scale], Ggx.From(a), ThinFilmFresnel.From(a))
    )
    {
        Roughness = Ggx.Definition.Roughness,
    };

    private readonly Microfacet lobe = Microfacet.From(scale, facets, Smith.Correlated, film);

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
        rd.IsBlack
            ? lobe.Eval(light, view, at)
            : lobe.Eval(light, view, at) + (rd.At(at) * Transmitted(light, at) * Transmitted(view, at) * (1 / Pi));

    private protected override (Wide Diffuse, Wide Specular) LobeWeights(in Vector3Wide view, in SurfacePoint at)
    {
        RgbWide through = Transmitted(view, at);
        return ((rd.At(at) * through).Mean, (scale.At(at) * (1 - through)).Mean);
    }

    private RgbWide Transmitted(in Vector3Wide direction, in SurfacePoint at) =>
        1 - film.Value(Clamp(direction.Z, 0, 1), at);
}
