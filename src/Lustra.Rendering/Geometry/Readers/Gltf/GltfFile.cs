using System.Text.Json.Nodes;

namespace Lustra.Geometry.Readers.Gltf;

/// <summary>
/// A glTF or GLB file as it is written: its JSON, and its buffers and images, which are read on first use. Nothing is
/// interpreted, so nothing is lost. Edit a copy of <see cref="Root"/>.
/// </summary>
internal sealed class GltfFile
{
    private readonly Dictionary<int, Lazy<ArraySegment<byte>>> buffers = [],
        images = [];
    private readonly Rereader? rereader;

    public GltfFile(InputFile file)
    {
        (File, Folder, rereader) = (file.WithoutBytes(), new(file), Rereader.For(file));
        var (json, chunk) = file.StartsWith("glTF"u8) ? SplitChunks(file) : (file.Bytes, null);
        (Root, List<ArraySegment<byte>> data) = DataUris.ParseAround(json);
        Lazy<ArraySegment<byte>>[] inline = [.. data.Select(text => Decoded(Kept(text, file)))];

        // Version 1.0 has dictionaries where 2.0 has lists.
        string version = Root["asset"]?["version"]?.ToString() ?? (Root["meshes"] is JsonObject ? "1.0" : "2.0");
        if (!version.StartsWith('2'))
        {
            throw OtherVersion(version == "1" ? "1.0" : version);
        }

        Locate("buffers", "buffer", buffers, inline);
        Locate("images", "image", images, inline);
        buffers.TryAdd(
            0,
            chunk is { } bytes
                ? Kept(bytes, file)
                : new(() => throw File.Damaged("its geometry is in no chunk and no file"))
        );
    }

    /// <summary>One that Lustra made from a mesh of another format. Each image is a function of its own.</summary>
    public GltfFile(InputFile source, JsonObject root, ArraySegment<byte> buffer, List<Func<byte[]>> pictures)
    {
        (File, Folder, Root, IsConverted) = (source.WithoutBytes(), new(source), root.Copy(), true);
        buffers[0] = new(buffer);
        images = pictures.Index().ToDictionary(one => one.Index, one => new Lazy<ArraySegment<byte>>(() => one.Item()));
    }

    /// <summary>For messages; it holds no bytes.</summary>
    public InputFile File { get; }

    public ModelFolder Folder { get; }

    /// <summary>Without its <c>data:</c> URIs, which may be most of the file.</summary>
    public JsonObject Root { get; }

    public bool IsConverted { get; }

    /// <summary>The other files that it names, each with a word for what it is.</summary>
    public List<(string Role, string Name)> Named { get; } = [];

    public (string Role, string Name)[] Missing => [.. Named.Distinct().Where(file => Folder.Find(file.Name) is null)];

    public static bool Recognizes(InputFile file) =>
        file.StartsWith("glTF"u8) || TextDecoding.AsUtf8(file.Bytes, 256).TrimStart(" \t\r\n"u8).StartsWith("{"u8);

    /// <summary>False for a buffer that only stands in for compressed views, and need not exist.</summary>
    public bool HasBuffer(int index) =>
        buffers.ContainsKey(index) && (bool?)Root.Item("buffers", index).Packing()?["fallback"] != true;

    public ArraySegment<byte> Buffer(int index) => HasBuffer(index) ? buffers[index].Value : new byte[4];

    /// <summary>The bytes of a buffer view, or of anything else that has its three fields.</summary>
    public ArraySegment<byte> Range(JsonNode view)
    {
        ArraySegment<byte> buffer = Buffer((int?)view["buffer"] ?? 0);
        var (start, length) = ((long?)view["byteOffset"] ?? 0, (long)view["byteLength"]!);
        return start >= 0 && length >= 0 && start + length <= buffer.Count
            ? buffer.Slice((int)start, (int)length)
            : throw File.Damaged($"{view.GetPath()[2..]} reaches past the end of its buffer of {buffer.Count} bytes");
    }

    public ArraySegment<byte> View(int index) => Range(Root.Item("bufferViews", index)!);

    public ArraySegment<byte> Image(int index) =>
        images.TryGetValue(index, out var image) ? image.Value
        : (int?)Root.Item("images", index)!["bufferView"] is { } view ? View(view)
        : throw File.Damaged($"image {index} has neither a URI nor a buffer view");

    /// <summary>An image as a file of its own, under a name for messages.</summary>
    public InputFile ImageFile(int index)
    {
        JsonObject image = Root.Item("images", index)!;
        string name = (string?)(image["uri"] ?? image["name"]) ?? $"image {index}";
        return InputFile.Open($"{File.Path}: {Wording.Excerpt(name, 120)}", [.. Image(index)]).Within(Disk.None);
    }

    public bool Uses(string extension) => Root.Texts("extensionsUsed").Contains(extension);

    private Lazy<ArraySegment<byte>> Kept(ArraySegment<byte> part, InputFile file)
    {
        var (offset, count) = (part.Offset, part.Count);
        return rereader is not null && part.Array == file.Bytes ? new(() => rereader.Read(offset, count)) : new(part);
    }

    private Lazy<ArraySegment<byte>> Decoded(Lazy<ArraySegment<byte>> text) =>
        new(() => DataUris.DecodeInPlace(text.Value) ?? throw File.Damaged("a data: URI is not Base64"));

    private void Locate(
        string list,
        string role,
        Dictionary<int, Lazy<ArraySegment<byte>>> sources,
        Lazy<ArraySegment<byte>>[] inline
    )
    {
        foreach (var (index, item) in Root.Items(list).Index().Where(one => one.Item["uri"] is not null))
        {
            if (item["uri"] is JsonArray { Count: 1 } number)
            {
                sources[index] = inline[(int)number[0]!];
                item.Remove("uri");
                continue;
            }

            // A name with a percent sign in it may not have been escaped.
            string written = (string)item["uri"]!,
                name = Uri.UnescapeDataString(written);
            name = name != written && Folder.Find(name) is null && Folder.Find(written) is not null ? written : name;
            sources[index] = new(() => Folder.Read(role, name));
            Named.AddRange((bool?)item.Packing()?["fallback"] == true ? [] : [(role, name)]);
        }
    }

    // Some writers leave out the padding of chunks, and others leave it out of their lengths.
    private (ArraySegment<byte> Json, ArraySegment<byte>? Binary) SplitChunks(InputFile file)
    {
        var reader = new ByteReader(file, 4) { Place = "a chunk" };
        if (reader.Read<uint>(2)[0] is not 2 and var version)
        {
            throw OtherVersion($"{version}.0");
        }

        ArraySegment<byte> Chunk()
        {
            int length = reader.Take(reader.Read<uint>(2)[0]).Length;
            return new(file.Bytes, (int)reader.Position - length, length);
        }

        ArraySegment<byte> json = Chunk();
        int padding =
            file.Bytes.AsSpan((int)reader.Position, (int)Math.Min(reader.Remaining, 11)).IndexOf("BIN\0"u8) - 4;
        reader.Position += Math.Max(padding, 0);
        return (json, padding < 0 ? default(ArraySegment<byte>?) : Chunk());
    }

    private LustraException OtherVersion(string version) =>
        File.Unsupported($"glTF {Wording.Excerpt(version)}", "Convert it to glTF 2.0.");
}
