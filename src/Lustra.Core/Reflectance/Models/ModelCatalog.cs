using Lustra.Reflectance.Terms.Distributions;
using Lustra.Reflectance.Terms.Fresnels;
using Lustra.Reflectance.Terms.Visibilities;
using Lustra.Reflectance.Terms.Waves;

namespace Lustra.Reflectance.Models;

/// <summary>Every model that users can name. A new one is a file in this folder and a line here.</summary>
internal static class ModelCatalog
{
    public static readonly Catalog All = new("model", "model", () =>
        [
            Lambert.Definition,
            OrenNayar.Definition,
            Mirror.Definition,
            Phong.Definition,
            BlinnPhong.Definition,
            CookTorrance.Definition,
            Ward.Definition,
            Lafortune.Definition,
            AshikhminShirley.Definition,
            GgxModel.Definition,
            MetallicRoughness.Definition,
            OpenPbr.Definition,
            Sgd.Definition,
            Abc.Definition,
            Dusty.Definition,
            ThinFilm.Definition,
            Sheen.Definition,
            Htsg.Definition,
            Diffraction.Definition,
            Microfacet.Definition,
            AshikhminShirleyDiffuse.Definition,
            ShirleyDiffuse.Definition,
            Kelemen.Definition,
            KajiyaKay.Definition,
            Sum.Definition,
            Blend.Definition,
            NormalMapped.Definition,
            Subsurface.Definition,
            Finish.Definition,
        ]
    );

    /// <summary>This catalogue and those of the parts that models are made from, by their names in JSON.</summary>
    public static (string Name, Catalog Catalog)[] WithTerms =>
        [
            ("models", All),
            ("distributions", Distribution.Catalog),
            ("visibilities", Visibility.Catalog),
            ("fresnels", Fresnel.Catalog),
            ("lafortuneLobes", Lafortune.LobeCatalog),
            ("substrates", Substrate.Substrates),
            ("surfaces", Diffraction.Surfaces),
            ("spectra", Spectrum.Catalog),
        ];
}
