using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Nodes;
using Lustra.Geometry.Readers.Gltf;

namespace Lustra.Export.Products;

/// <summary>Joins a glTF's buffers, and the views that were added to it, into the one binary chunk of a GLB.</summary>
internal sealed class GlbLayout
{
    private const uint Magic = 0x46546C67,
        JsonChunk = 0x4E4F534A,
        BinaryChunk = 0x004E4942;

    private readonly List<ReadOnlyMemory<byte>> pieces = [];
    private long length;

    /// <summary>No buffer is copied. The JSON is changed to say where everything now lies.</summary>
    public static ReadOnlyMemory<byte>[] Pack(
        GltfFile source,
        JsonObject root,
        Dictionary<JsonNode, ReadOnlyMemory<byte>> added
    )
    {
        var layout = new GlbLayout();
        JsonObject whole = layout.AddBuffers(
            source,
            root,
            [.. root.Items("bufferViews").Where(view => !added.ContainsKey(view))]
        );
        foreach (JsonObject view in root.Items("bufferViews").Where(added.ContainsKey))
        {
            (view["buffer"], view["byteOffset"], view["byteLength"]) = (0, layout.Add(added[view]), added[view].Length);
        }

        whole["byteLength"] = layout.length;
        byte[] json = Encoding.UTF8.GetBytes(JsonText.Format(root, isIndented: false)),
            padding = [.. Enumerable.Repeat((byte)' ', -json.Length & 3)];
        uint jsonLength = (uint)(json.Length + padding.Length),
            binaryLength = (uint)layout.length;
        return
        [
            Words(Magic, 2, 28 + jsonLength + binaryLength, jsonLength, JsonChunk),
            json,
            padding,
            Words(binaryLength, BinaryChunk),
            .. layout.pieces,
        ];
    }

    private static byte[] Words(params ReadOnlySpan<uint> words) => [.. MemoryMarshal.AsBytes(words)];

    private static long Start(JsonObject range) => (long?)range["byteOffset"] ?? 0;

    // Gives the offset.
    private long Add(ReadOnlyMemory<byte> bytes)
    {
        long start = length;
        pieces.AddRange(bytes, new byte[-bytes.Length & 3]);
        length += (bytes.Length + 3L) & -4;
        return start;
    }

    // Each is kept up to the end of its last view. Those that only stand in for compressed views stay empty.
    private JsonObject AddBuffers(GltfFile source, JsonObject root, JsonObject[] views)
    {
        ILookup<int, JsonObject> ranges = views
            .Concat(views.Select(view => view.Packing()).OfType<JsonObject>())
            .ToLookup(range => (int?)range["buffer"] ?? 0);
        JsonObject[] buffers = root.Items("buffers");
        JsonObject whole = buffers.Where((_, index) => source.HasBuffer(index)).FirstOrDefault()?.Copy() ?? [];
        whole.Remove("uri");
        root["buffers"] = new JsonArray(whole);
        foreach (var (index, buffer) in buffers.Index().Where(one => ranges.Contains(one.Index)))
        {
            if (!source.HasBuffer(index))
            {
                int standIn = root.Append("buffers", WithoutFallback(root, buffer.Copy()));
                ranges[index].ToList().ForEach(range => range["buffer"] = standIn);
                continue;
            }

            long end = ranges[index].Max(range => Start(range) + source.Range(range).Count),
                start = Add(source.Buffer(index)[..(int)end]);
            foreach (JsonObject range in ranges[index].Where(_ => index != 0))
            {
                (range["buffer"], range["byteOffset"]) = (0, start + Start(range));
            }
        }

        return whole;
    }

    // The uncompressed copy is left behind, so the decoder is now required.
    private static JsonObject WithoutFallback(JsonObject root, JsonObject buffer)
    {
        if (
            buffer.Remove("uri")
            && buffer.Packing()?.GetPropertyName() is { } name
            && !root.Texts("extensionsRequired").Contains(name)
        )
        {
            root.Append("extensionsRequired", name);
        }

        return buffer;
    }
}
