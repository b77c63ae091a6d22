using System.Text.Json.Nodes;

namespace Lustra.Export.Gltf;

/// <summary>Puts maps into a glTF material. A map's index is also that of its texture.</summary>
internal static class GltfTextures
{
    public const string Transform = "KHR_texture_transform";

    public static void AddTo(JsonObject material, SurfaceMap[] maps, GltfStretch stretch)
    {
        foreach (var (index, map) in maps.Index())
        {
            JsonNode owner =
                map.Name == MappedSurface.Normal ? material : material["pbrMetallicRoughness"] ??= new JsonObject();
            string key = map.Name switch
            {
                MappedSurface.Normal => "normalTexture",
                MappedSurface.BaseColor => "baseColorTexture",
                _ => "metallicRoughnessTexture",
            };
            owner[key] = Reference(index, map);
            if (map.HasAlpha)
            {
                GltfMaterial.Extend(material, "specular", new() { ["specularTexture"] = Reference(index, map) });
            }
        }

        if (stretch.Strength > 0)
        {
            GltfMaterial.Extend(material, "anisotropy", GltfMaterial.Anisotropy(stretch));
        }
    }

    // glTF counts v from the top, and Lustra's copies start at the bottom.
    private static JsonObject Reference(int index, SurfaceMap map)
    {
        JsonObject reference = new() { ["index"] = index };
        if (map.Repeat != 1)
        {
            reference["extensions"] = new JsonObject
            {
                [Transform] = new JsonObject
                {
                    ["scale"] = new JsonArray(map.Repeat, map.Repeat),
                    ["offset"] = new JsonArray(0, 1 - map.Repeat),
                },
            };
        }

        return reference;
    }
}
