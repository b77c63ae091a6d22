using Lustra.Reflectance.Models;
using Lustra.Reflectance.Slabs;
using static Lustra.Reflectance.Models.OpenPbr;

namespace Lustra.Materials.MaterialX;

/// <summary>A shader's input that sets a parameter of the model.</summary>
/// <param name="Input">Its name.</param>
/// <param name="Parameter">The parameter.</param>
/// <param name="Default">The input's, if it is not the parameter's.</param>
/// <param name="Factor">From the input's unit to the parameter's.</param>
internal sealed record Link(string Input, RangeParameter Parameter, float? Default = null, float Factor = 1);

/// <summary>A surface shader of MaterialX 1.39, by what its inputs are to the model.</summary>
/// <param name="Category">Its tag.</param>
/// <param name="Dialect">The model's.</param>
/// <param name="Links">A weight comes before the parameters that need it.</param>
internal sealed record SurfaceNode(string Category, Dialect Dialect, Link[] Links)
{
    public static readonly SurfaceNode OpenPbrSurface = new(
        "open_pbr_surface",
        Dialect.OpenPbr,
        [
            .. from parameter in OpenPbr.Definition.Parameters.OfType<RangeParameter>()
            where !Normals.Parameters.Concat([.. CoatNormals.Parameters, Rotation, CoatRotation]).Contains(parameter)
            select new Link(InputOf(parameter), parameter),
        ]
    )
    {
        Normal = ("geometry_normal", "geometry_coat_normal"),
        Tangent = ("geometry_tangent", "geometry_coat_tangent"),
        Refused = ["transmission_weight", "specular_haze", "specular_retroreflectivity"],
        Emission = ("emission_luminance", "emission_color"),
        Opacity = "geometry_opacity",
        ThinWalled = "geometry_thin_walled",
        Others = ["transmission_", "subsurface_", "emission_", "specular_haze_"],
    };

    public static readonly SurfaceNode StandardSurface = new(
        "standard_surface",
        Dialect.StandardSurface,
        [
            new("base", BaseWeight),
            new("base_color", BaseColor),
            new("metalness", Metalness),
            new("diffuse_roughness", DiffuseRoughness),
            new("subsurface", SubsurfaceWeight),
            new("subsurface_color", SubsurfaceColor, 1),
            new("specular", SpecularWeight),
            new("specular_color", SpecularColor),
            new("specular_roughness", Roughness, 0.2f),
            new("specular_IOR", Ior),
            new("specular_anisotropy", Anisotropy),
            new("specular_rotation", Rotation, Factor: -360),
            new("coat", CoatWeight),
            new("coat_color", CoatColor),
            new("coat_roughness", CoatRoughness, 0.1f),
            new("coat_anisotropy", CoatAnisotropy),
            new("coat_rotation", CoatRotation, Factor: -360),
            new("coat_IOR", CoatIor, 1.5f),
            new("sheen", FuzzWeight),
            new("sheen_color", FuzzColor),
            new("sheen_roughness", FuzzRoughness, 0.3f),
            new("thin_film_thickness", FilmWeight),
            new("thin_film_thickness", FilmThickness, Factor: 0.001f),
            new("thin_film_IOR", FilmIor, 1.5f),
        ]
    )
    {
        Normal = ("normal", "coat_normal"),
        Emission = ("emission", "emission_color"),
        Opacity = "opacity",
        ThinWalled = "thin_walled",
        Others = ["transmission_", "subsurface_", "coat_affect_"],
    };

    public static readonly SurfaceNode GltfPbr = new(
        "gltf_pbr",
        Dialect.Gltf,
        [
            new("base_color", BaseColor, 1),
            new("metallic", Metalness, 1),
            new("roughness", Roughness, 1),
            new("specular", SpecularWeight),
            new("specular_color", SpecularColor),
            new("ior", Ior),
            new("anisotropy_strength", Anisotropy),
            new("anisotropy_rotation", Rotation, Factor: 1 / Directions.Degree),
            new("clearcoat", CoatWeight),
            new("clearcoat_roughness", CoatRoughness),
            new("", CoatIor, 1.5f),
            new("sheen_color", FuzzWeight),
            new("sheen_color", FuzzColor),
            new("sheen_roughness", FuzzRoughness, 0),
            new("iridescence", FilmWeight),
            new("iridescence_thickness", FilmThickness, 100, 0.001f),
            new("iridescence_ior", FilmIor, 1.3f),
        ]
    )
    {
        Normal = ("normal", "clearcoat_normal"),
        Emission = ("emissive", "emissive_strength"),
        Opacity = "alpha",
        Others = ["occlusion", "alpha_", "thickness", "attenuation_", "dispersion"],
    };

    public static readonly SurfaceNode[] All = [OpenPbrSurface, StandardSurface, GltfPbr];

    public required (string Base, string Coat) Normal { get; init; }

    public (string Base, string Coat) Tangent { get; init; } = ("tangent", "tangent");

    /// <summary>The weights of lobes that the model lacks. The first is that of transmission.</summary>
    public string[] Refused { get; init; } = ["transmission"];

    /// <summary>Two factors, whose defaults are 0 and 1.</summary>
    public required (string Amount, string Scale) Emission { get; init; }

    public required string Opacity { get; init; }

    public string ThinWalled { get; init; } = "";

    /// <summary>How the names of its other inputs begin.</summary>
    public required string[] Others { get; init; }

    public IEnumerable<string> KnownInputs =>
        [
            .. Links.Select(link => link.Input),
            .. Refused,
            .. (string[])[Normal.Base, Normal.Coat, Tangent.Base, Tangent.Coat],
            .. (string[])[Emission.Amount, Emission.Scale, Opacity, ThinWalled],
        ];

    /// <summary>OpenPBR's name for a parameter.</summary>
    public static string InputOf(Parameter parameter) => parameter.Name.Replace('-', '_');
}
