using System.Text.Json.Nodes;
using Lustra.Export.Maps;
using Lustra.Export.Pbr;
using Lustra.Geometry.Readers.Gltf;

namespace Lustra.Export.Gltf;

/// <summary>Puts maps into a glTF material. A map's index is also that of its texture.</summary>
internal static class GltfTextures
{
    public static SurfaceMap Flat => new(MappedSurface.Normal, width: 1, repeat: 1, [new(128, 128, 255, 255)]);

    /// <summary>
    /// Adds a flat normal map under a coat's. Without one three.js ignores the tangents, and turns the bumps over.
    /// </summary>
    public static SurfaceMap[] WithBaseNormals(SurfaceMap[] maps) =>
        maps.Any(map => map.Name == FinishMaps.CoatNormal) && !maps.Any(map => map.Name == MappedSurface.Normal)
            ? [.. maps, Flat]
            : maps;

    /// <summary>The maps are the surface's, and any that were added to them.</summary>
    public static void AddTo(JsonObject material, SurfaceMap[] maps, PbrSurface surface)
    {
        JsonObject clearcoat = material.Extension("KHR_materials_clearcoat") ?? [];
        if (surface.Coat is { } coat)
        {
            clearcoat["clearcoatFactor"] = FinishMaps.Factor(coat.Weight);
            clearcoat["clearcoatRoughnessFactor"] = FinishMaps.Factor(coat.Roughness);
            GltfMaterial.Extend(material, "clearcoat", clearcoat);
        }

        JsonNode Core() => material.Child("pbrMetallicRoughness");

        foreach (var (index, map) in maps.Index())
        {
            var (owner, key) = map.Name switch
            {
                MappedSurface.Normal => (material, "normalTexture"),
                MappedSurface.BaseColor => (Core(), "baseColorTexture"),
                SampleMaps.OcclusionName => (material, "occlusionTexture"),
                FinishMaps.Coat => (clearcoat, "clearcoatTexture"),
                FinishMaps.CoatRoughness => (clearcoat, "clearcoatRoughnessTexture"),
                FinishMaps.CoatNormal => (clearcoat, "clearcoatNormalTexture"),
                _ => (Core(), "metallicRoughnessTexture"),
            };
            owner[key] = Reference(index);
            if (map.Name == MappedSurface.Normal && surface.HasFittedCoat)
            {
                clearcoat["clearcoatNormalTexture"] = Reference(index);
            }

            if (map.HasAlpha)
            {
                GltfMaterial.Extend(material, "specular", new() { ["specularTexture"] = Reference(index) });
            }
        }

        if (surface.Stretch.Strength > 0)
        {
            GltfMaterial.Extend(material, "anisotropy", GltfMaterial.Anisotropy(surface.Stretch));
        }
    }

    public static JsonObject Reference(int index) => new() { ["index"] = index };

    /// <summary>glTF counts v from the top, and Lustra's copies start at the bottom.</summary>
    public static void Repeat(JsonObject reference, Vector2 copies)
    {
        if (copies != Vector2.One)
        {
            reference["extensions"] = new JsonObject
            {
                [GltfJson.TextureTransform] = new JsonObject
                {
                    ["scale"] = new JsonArray(copies.X, copies.Y),
                    ["offset"] = new JsonArray(0, 1 - copies.Y),
                },
            };
        }
    }
}
