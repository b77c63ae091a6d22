using System.Text.Json.Nodes;

namespace Lustra.Geometry.Readers.Gltf;

/// <summary>Reads and edits glTF's JSON. What is absent reads as empty, and a value of the wrong type throws.</summary>
internal static class GltfJson
{
    public const string SphereSets = "LUSTRA_materials_sphere_set",
        Variants = "KHR_materials_variants",
        TextureTransform = "KHR_texture_transform",
        Quantization = "KHR_mesh_quantization",
        Draco = "KHR_draco_mesh_compression";

    public static readonly string[] Meshopt = ["EXT_meshopt_compression", "KHR_meshopt_compression"];

    extension(JsonNode? node)
    {
        public JsonObject[] Items(string key) => [.. (node?[key]?.AsArray() ?? []).Select(item => item!.AsObject())];

        /// <summary>Null for no index.</summary>
        public JsonObject? Item(string key, int? index) => index >= 0 ? node![key]![index.Value]!.AsObject() : null;

        public int[] Indices(string key) => [.. (node?[key]?.AsArray() ?? []).Select(item => (int)item!)];

        public string[] Texts(string key) => [.. (node?[key]?.AsArray() ?? []).Select(item => (string)item!)];

        public float Number(string key, float otherwise) =>
            (float?)node?[key] is { } value && float.IsFinite(value) ? value : otherwise;

        public Rgb Color(string key, float otherwise) =>
            node?[key] is { } list ? new((float)list[0]!, (float)list[1]!, (float)list[2]!) : new(otherwise);

        public JsonObject? Extension(string name) => node?["extensions"]?[name]?.AsObject();

        /// <summary>Where a compressed buffer view, or a buffer that stands in for one, says so.</summary>
        public JsonObject? Packing() => Meshopt.Select(name => node.Extension(name)).FirstOrDefault(n => n is not null);

        /// <summary>Every reference to a texture in a material, those of its extensions too.</summary>
        public IEnumerable<JsonObject> TextureReferences() =>
            (node as JsonObject ?? [])
                .Where(field => field is { Key: not "extras", Value: JsonObject })
                .SelectMany(field =>
                    field.Key.EndsWith("Texture", StringComparison.Ordinal) && field.Value!["index"] is not null
                        ? [field.Value.AsObject()]
                        : field.Value.TextureReferences()
                );

        /// <summary>A texture's images: the standard one first, and then those of its extensions.</summary>
        public JsonObject[] ImageReferences() =>
            [
                .. (node?["extensions"]?.AsObject() ?? [])
                    .Select(extension => extension.Value)
                    .Prepend(node)
                    .OfType<JsonObject>()
                    .Where(owner => owner["source"] is not null),
            ];

        /// <summary>What a reference to a texture does to the coordinates, with v downward.</summary>
        public Matrix3x2 UvTransform()
        {
            JsonObject? transform = node.Extension(TextureTransform);
            Vector2 Pair(string key, float otherwise) =>
                transform?[key] is { } pair ? new((float)pair[0]!, (float)pair[1]!) : new(otherwise);

            return Matrix3x2.CreateScale(Pair("scale", 1))
                * Matrix3x2.CreateRotation(-transform.Number("rotation", 0))
                * Matrix3x2.CreateTranslation(Pair("offset", 0));
        }

        /// <summary>The set of coordinates that a reference to a texture reads.</summary>
        public int UvSet() => (int?)(node.Extension(TextureTransform)?["texCoord"] ?? node?["texCoord"]) ?? 0;
    }

    extension(JsonObject owner)
    {
        /// <summary>The object under a key, which is made if need be.</summary>
        public JsonObject Child(string key) => (owner[key] ??= new JsonObject()).AsObject();

        /// <summary>Adds to a list, which is made if need be, and gives the index.</summary>
        public int Append(string key, JsonNode item)
        {
            JsonArray list = (owner[key] ??= new JsonArray()).AsArray();
            list.Add(item);
            return list.Count - 1;
        }

        /// <summary>Lists an extension among those that a file uses.</summary>
        public void Declare(string extension)
        {
            if (!owner.Texts("extensionsUsed").Contains(extension))
            {
                owner.Append("extensionsUsed", extension);
            }
        }

        /// <summary>Through its text, so that each number reads as any type, however it was put in.</summary>
        public JsonObject Copy() => JsonNode.Parse(owner.ToJsonString())!.AsObject();

        /// <summary>glTF allows no empty list, and an empty object says nothing.</summary>
        public void RemoveIfEmpty(string key)
        {
            if (owner[key] is JsonArray { Count: 0 } or JsonObject { Count: 0 })
            {
                owner.Remove(key);
            }
        }
    }

    public static JsonArray ToJson(this Rgb color) => new(color.R, color.G, color.B);

    public static JsonArray ToJson(this IEnumerable<int> indices) => new([.. indices.Select(i => (JsonNode)i)]);
}
