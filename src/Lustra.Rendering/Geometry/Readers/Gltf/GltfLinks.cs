using System.Text.Json.Nodes;

namespace Lustra.Geometry.Readers.Gltf;

/// <summary>Finds the first index in a file that points at nothing.</summary>
internal static class GltfLinks
{
    // A path of keys, in which * is every item, and the list that its numbers count in.
    private static readonly (string Path, string List)[] Links =
    [
        ("scene", "scenes"),
        ("scenes/*/nodes/*", "nodes"),
        ("nodes/*/children/*", "nodes"),
        ("nodes/*/mesh", "meshes"),
        ("nodes/*/skin", "skins"),
        ("nodes/*/camera", "cameras"),
        ("skins/*/joints/*", "nodes"),
        ("skins/*/inverseBindMatrices", "accessors"),
        ("animations/*/channels/*/target/node", "nodes"),
        ("animations/*/samplers/*/input", "accessors"),
        ("animations/*/samplers/*/output", "accessors"),
        ("meshes/*/primitives/*/material", "materials"),
        ("meshes/*/primitives/*/indices", "accessors"),
        ("meshes/*/primitives/*/attributes/*", "accessors"),
        ("meshes/*/primitives/*/targets/*/*", "accessors"),
        ($"meshes/*/primitives/*/extensions/{GltfJson.Draco}/bufferView", "bufferViews"),
        ($"meshes/*/primitives/*/extensions/{GltfJson.Variants}/mappings/*/material", "materials"),
        (
            $"meshes/*/primitives/*/extensions/{GltfJson.Variants}/mappings/*/variants/*",
            $"extensions/{GltfJson.Variants}/variants"
        ),
        ($"materials/*/extensions/{GltfJson.SphereSets}/sets/*", $"extensions/{GltfJson.SphereSets}/sets"),
        ($"extensions/{GltfJson.SphereSets}/sets/*/bufferView", "bufferViews"),
        ("textures/*/source", "images"),
        ("textures/*/extensions/*/source", "images"),
        ("textures/*/sampler", "samplers"),
        ("images/*/bufferView", "bufferViews"),
        ("accessors/*/bufferView", "bufferViews"),
        ("accessors/*/sparse/*/bufferView", "bufferViews"),
        ("bufferViews/*/buffer", "buffers"),
        ("bufferViews/*/extensions/*/buffer", "buffers"),
    ];

    public static void Check(GltfFile gltf)
    {
        var textures = gltf.Root.Items("materials").SelectMany(material => material.TextureReferences());
        var all = Links
            .Select(link => (Indices: Follow(gltf.Root, link.Path), link.List))
            .Append((textures.Select(reference => reference["index"]!), "textures"));
        foreach (var (indices, list) in all)
        {
            int count = Follow(gltf.Root, $"{list}/*").Count();
            if (indices.FirstOrDefault(index => (uint)(int)index >= count) is { } broken)
            {
                throw gltf.File.Damaged(
                    $"{Wording.Excerpt(broken.GetPath()[2..], 120)} is {broken}, but the file has {count} "
                        + $"{list.Split('/')[^1]}"
                );
            }
        }
    }

    private static IEnumerable<JsonNode> Follow(JsonNode root, string path) =>
        path.Split('/').Aggregate((IEnumerable<JsonNode>)[root], (nodes, key) =>
            nodes.SelectMany(node => Step(node, key)).OfType<JsonNode>()
        );

    private static IEnumerable<JsonNode?> Step(JsonNode node, string key) =>
        (node, key) switch
        {
            (JsonArray items, "*") => items,
            (JsonObject fields, "*") => fields.Select(field => field.Value),
            (JsonObject fields, _) => [fields[key]],
            _ => [],
        };
}
