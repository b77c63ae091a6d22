using System.Text.Json.Nodes;
using Lustra.Geometry.Readers.Gltf;
using Lustra.Products;

namespace Lustra.Export.Products;

/// <summary>
/// A copy of a glTF's JSON, which gets more textures and sets, and loses those that Lustra added once and that nothing
/// uses now. The user's own objects keep their indices, which unknown extensions may rely on.
/// </summary>
internal sealed class GlbEditor
{
    private readonly GltfFile source;
    private readonly JsonObject[] sourceImages;
    private readonly HashSet<JsonNode> ours = [];
    private readonly Dictionary<JsonNode, ReadOnlyMemory<byte>> added = [];
    private readonly List<(JsonObject Owner, ReadOnlyMemory<byte> Bytes)> unstored = [];
    private readonly Dictionary<string, int> known = [];

    public GlbEditor(GltfFile source)
    {
        (this.source, Root) = (source, source.Root.Copy());
        if (Root.Extension(GltfJson.SphereSets) is { } earlier && (int?)earlier["version"] != 1)
        {
            throw source.File.Error(Code.LaterVersion, "its sphere sets are from a later Lustra. Update this one.");
        }

        sourceImages = Root.Items("images");
        ours.UnionWith(sourceImages.Where(image => source.IsConverted || ProductImages.IsLustras(image)));
        ours.UnionWith(
            Root.Items("textures")
                .Where(one => Root.Item("images", (int?)one["source"]) is { } image && ours.Contains(image))
        );
        ours.UnionWith(
            sourceImages
                .Where(ours.Contains)
                .Concat(Sets)
                .Select(one => Root.Item("bufferViews", (int?)one["bufferView"]))
                .OfType<JsonObject>()
        );
    }

    public JsonObject Root { get; }

    public JsonObject[] Sets => Root.Extension(GltfJson.SphereSets).Items("sets");

    /// <summary>The index of the set, which is stored only once.</summary>
    public int AddSet(string name, byte[] file) => Once(OutputGuard.Digest(file), () =>
        {
            int stored = Array.FindIndex(Sets, set =>
                (int?)set["bufferView"] is { } view && source.View(view).AsSpan().SequenceEqual(file)
            );
            if (stored >= 0)
            {
                return stored;
            }

            Root.Declare(GltfJson.SphereSets);
            JsonObject extension = Root.Child("extensions").Child(GltfJson.SphereSets);
            extension["version"] = 1;
            return extension.Append("sets", Holding(file, new() { ["name"] = name }));
        });

    public int AddTexture(string name, ReadOnlyMemory<byte> png, int? sampler = null)
    {
        string digest = OutputGuard.Digest(png.Span);
        int image = Once(digest, () =>
            Add("images", Holding(png, new() { ["name"] = ProductImages.Prefix + name, ["mimeType"] = "image/png" }))
        );
        return Once($"{digest} {sampler}", () =>
            Add(
                "textures",
                sampler is null ? new() { ["source"] = image } : new() { ["source"] = image, ["sampler"] = sampler }
            )
        );
    }

    /// <summary>
    /// Removes the unused items from the run of movable ones that ends a list, and renumbers the references.
    /// </summary>
    public static void Compact(
        JsonObject owner,
        string list,
        Func<JsonNode, bool> isMovable,
        IEnumerable<JsonNode> references
    )
    {
        JsonObject[] items = owner.Items(list);
        JsonNode[] all = [.. references];
        HashSet<int> used = [.. all.Select(index => (int)index)];
        int first = Array.FindLastIndex(items, item => !isMovable(item)) + 1;
        List<int> removed = [.. Enumerable.Range(first, items.Length - first).Except(used)];
        removed.ForEach(index => owner[list]!.AsArray().Remove(items[index]));
        foreach (JsonNode index in all.Where(index => removed.Count > 0 && (int)index > removed[0]))
        {
            Replace(index, (int)index - ~removed.BinarySearch((int)index));
        }

        owner.RemoveIfEmpty(list);
    }

    /// <summary>The file, in pieces that lie where they were read.</summary>
    public ReadOnlyMemory<byte>[] Finish()
    {
        RemoveUnusedSets();
        Compact(
            Root,
            "textures",
            ours.Contains,
            Root.Items("materials").SelectMany(one => one.TextureReferences()).Select(one => one["index"]!)
        );
        Compact(
            Root,
            "images",
            ours.Contains,
            Root.Items("textures").SelectMany(one => one.ImageReferences()).Select(one => one["source"]!)
        );
        EmbedImages();
        unstored.ForEach(one => one.Owner["bufferView"] = AddView(one.Bytes));

        // Our views at the end are laid out anew, so that a file does not grow with each assignment.
        JsonObject[] movable = [.. Root.Items("bufferViews").Reverse().TakeWhile(ours.Contains)];
        Array.ForEach([.. movable.Where(view => !added.ContainsKey(view))], view => added[view] = source.Range(view));
        Compact(
            Root,
            "bufferViews",
            ours.Contains,
            Root.Items("images").Concat(Sets).Select(one => one["bufferView"]!)
        );
        return GlbLayout.Pack(source, Root, added);
    }

    private static void Replace(JsonNode index, int value)
    {
        if (index.Parent is JsonArray list)
        {
            list[index.GetElementIndex()] = value;
        }
        else
        {
            index.Parent![index.GetPropertyName()] = value;
        }
    }

    // The type that a viewer takes an image for, if glTF or an extension of it allows that image.
    private static string? MediaType(ReadOnlySpan<byte> bytes) =>
        bytes.StartsWith((ReadOnlySpan<byte>)[0x89, (byte)'P', (byte)'N', (byte)'G']) ? "image/png"
        : bytes.StartsWith((ReadOnlySpan<byte>)[0xFF, 0xD8]) ? "image/jpeg"
        : bytes.Length < 12 ? null
        : bytes[8..].StartsWith("WEBP"u8) ? "image/webp"
        : bytes[8..].StartsWith("avif"u8) ? "image/avif"
        : bytes[1..].StartsWith("KTX 20"u8) ? "image/ktx2"
        : bytes.StartsWith("DDS "u8) ? "image/vnd-ms.dds"
        : null;

    private int Once(string key, Func<int> add) => known.TryGetValue(key, out int index) ? index : known[key] = add();

    private int Add(string list, JsonObject item)
    {
        ours.Add(item);
        return Root.Append(list, item);
    }

    // It gets its view last of all, after the user's images, so that a later export can remove it.
    private JsonObject Holding(ReadOnlyMemory<byte> bytes, JsonObject owner)
    {
        unstored.Add((owner, bytes));
        return owner;
    }

    private int AddView(ReadOnlyMemory<byte> bytes)
    {
        JsonObject view = [];
        added[view] = bytes;
        return Add("bufferViews", view);
    }

    private void RemoveUnusedSets()
    {
        if (Root.Extension(GltfJson.SphereSets) is not { } extension)
        {
            return;
        }

        var references = Root.Items("materials")
            .SelectMany(one => one.Extension(GltfJson.SphereSets)?["sets"]?.AsArray() ?? []);
        Compact(extension, "sets", _ => true, references!);
        if (Sets.Length == 0)
        {
            Root.Child("extensions").Remove(GltfJson.SphereSets);
            Root["extensionsUsed"]?.AsArray().RemoveAll(name => (string?)name == GltfJson.SphereSets);
            Array.ForEach(["extensions", "extensionsUsed"], Root.RemoveIfEmpty);
        }
    }

    private void EmbedImages()
    {
        Dictionary<ArraySegment<byte>, int> views = [];
        foreach (
            var (index, image) in sourceImages
                .Index()
                .Where(one => one.Item.Parent is not null && one.Item["bufferView"] is null)
        )
        {
            ArraySegment<byte> bytes = source.Image(index);
            string? type = MediaType(bytes);
            if (type is null || (source.IsConverted && type is not ("image/png" or "image/jpeg")))
            {
                (bytes, type) = (Texels.Decode(source.ImageFile(index)).ToPng(), "image/png");
            }

            image.Remove("uri");
            image["mimeType"] = type;
            image["bufferView"] = views.TryGetValue(bytes, out int view) ? view : views[bytes] = AddView(bytes);
        }
    }
}
