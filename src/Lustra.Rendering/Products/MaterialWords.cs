using System.Text.Json.Nodes;
using Lustra.Geometry.Readers.Gltf;

namespace Lustra.Products;

/// <summary>Says in a line what a glTF's material is.</summary>
internal static class MaterialWords
{
    private const string Prefix = "KHR_materials_";

    public static string Describe(GltfFile gltf, int index)
    {
        JsonObject material = gltf.Root.Item("materials", index)!;
        JsonNode? core = material["pbrMetallicRoughness"];
        string[] maps = [.. material.TextureReferences().Select(map => map.GetPropertyName()[..^"Texture".Length])];
        JsonObject? ours = SetsOf(gltf, material);
        IEnumerable<string> words = ours is null
            ? (material["extensions"]?.AsObject() ?? [])
                .Select(extension => extension.Key.Replace(Prefix, "", StringComparison.Ordinal))
                .Prepend(core?["baseColorTexture"] is null ? Hex(core.Color("baseColorFactor", 1)) : "")
            : Sets(gltf, ours);
        return string.Join(
            ", ",
            words
                .Append(maps.Length > 0 ? $"maps of {Wording.List(maps.Distinct())}" : "")
                .Append((string?)material["alphaMode"] is "MASK" or "BLEND" ? "see-through" : "")
                .Where(word => word.Length > 0)
        );
    }

    /// <summary>A material's extension of ours, unless the file's version of it is a later one.</summary>
    public static JsonObject? SetsOf(GltfFile gltf, JsonObject? material) =>
        (int?)gltf.Root.Extension(GltfJson.SphereSets)?["version"] == 1
            ? material.Extension(GltfJson.SphereSets)
            : null;

    private static IEnumerable<string> Sets(GltfFile gltf, JsonObject ours) =>
        [
            .. from index in ours.Indices("sets")
            select $"sphere set {gltf.Root.Extension(GltfJson.SphereSets).Item("sets", index)!["name"]}".TrimEnd(),
            ours["colorFactor"] is null ? "" : Hex(ours.Color("colorFactor", 1)),
            .. ((string[])["roughness", "clearcoat", "sparkle"]).Where(name => ours.Number($"{name}Factor", 0) > 0),
        ];

    private static string Hex(Rgb color) =>
        "#" + string.Concat(Enumerable.Range(0, 3).Select(i => $"{Srgb.ToByte(Math.Clamp(color[i], 0, 1)):x2}"));
}
