using System.Text.Json.Nodes;
using Lustra.Export.Pbr;
using Lustra.Geometry.Readers.Gltf;

namespace Lustra.Export.Gltf;

/// <summary>A layered material as glTF writes it.</summary>
internal static class GltfMaterial
{
    public static JsonObject ToJson(PbrFit fit)
    {
        PbrValues v = fit.Values;
        JsonObject material = new()
        {
            ["pbrMetallicRoughness"] = new JsonObject
            {
                ["baseColorFactor"] = new JsonArray(v.BaseColor.R, v.BaseColor.G, v.BaseColor.B, 1),
                ["metallicFactor"] = v.Metallic,
                ["roughnessFactor"] = v.Roughness,
            },
        };
        foreach (var (extension, fields) in fit.Layers.SelectMany(layer => Extensions(layer, fit)))
        {
            Extend(material, extension, fields);
        }

        return material;
    }

    public static void Extend(JsonObject material, string extension, JsonObject fields) =>
        material.Child("extensions")[$"KHR_materials_{extension}"] = fields;

    public static JsonObject Anisotropy(GltfStretch stretch) =>
        new() { ["anisotropyStrength"] = stretch.Strength, ["anisotropyRotation"] = stretch.Radians };

    private static (string Name, JsonObject Fields)[] Extensions(PbrLayer layer, PbrFit fit)
    {
        PbrValues v = fit.Values;
        return layer switch
        {
            PbrLayer.Specular =>
            [
                (
                    "specular",
                    new() { ["specularFactor"] = v.Specular, ["specularColorFactor"] = v.SpecularColor.ToJson() }
                ),
                ("ior", new() { ["ior"] = v.Ior }),
            ],
            PbrLayer.Coat =>
            [
                ("clearcoat", new() { ["clearcoatFactor"] = v.Coat, ["clearcoatRoughnessFactor"] = v.CoatRoughness }),
            ],
            PbrLayer.Sheen =>
            [
                (
                    "sheen",
                    new() { ["sheenColorFactor"] = v.SheenColor.ToJson(), ["sheenRoughnessFactor"] = v.SheenRoughness }
                ),
            ],
            PbrLayer.Film =>
            [
                (
                    "iridescence",
                    new()
                    {
                        ["iridescenceFactor"] = v.Film,
                        ["iridescenceIor"] = v.FilmIor,
                        ["iridescenceThicknessMaximum"] = v.FilmThickness,
                    }
                ),
            ],
            _ => [("anisotropy", Anisotropy(fit.Stretch))],
        };
    }
}
