using System.Text;
using System.Text.Json.Nodes;
using SharpGLTF.Schema2;
using SharpGLTF.Validation;

namespace Lustra.Geometry.Readers.Gltf;

/// <summary>
/// Prepares a glTF or GLB file for SharpGLTF: strips all but the geometry, and decompresses meshopt buffers.
/// </summary>
internal sealed class GltfDocument
{
    private const string Quantization = "KHR_mesh_quantization",
        Instancing = "EXT_mesh_gpu_instancing";

    private static readonly string[] Meshopt = ["EXT_meshopt_compression", "KHR_meshopt_compression"],
        Understood = [Quantization, Instancing, .. Meshopt];

    // These extensions affect only appearance, which a Lustra material replaces.
    private static readonly string[] Irrelevant = ["KHR_materials_", "KHR_texture_", "EXT_texture_", "KHR_lights_"];

    private readonly InputFile file;
    private readonly JsonObject root;
    private readonly byte[]? chunk;
    private readonly List<Lazy<byte[]>> buffers = [];
    private readonly Matrix3x2[][] uvTransforms;
    private long unpackedBytes;

    public GltfDocument(InputFile file)
    {
        this.file = file;
        (byte[] json, chunk) = file.StartsWith("glTF"u8) ? SplitChunks() : (file.Bytes, null);
        root = JsonNode.Parse(TextDecoding.Decode(json).Trim().TrimEnd('\0'))!.AsObject();
        RefuseWhatIsUnsupported();
        uvTransforms =
        [
            .. Items(root, "meshes").Select(mesh => Items(mesh, "primitives").Select(UvTransform).ToArray()),
        ];

        // Textures are not needed, and are often left behind when a model is copied.
        Array.ForEach(
            ["images", "textures", "materials", "animations", "extensions"],
            key => root.Remove(key)
        );
        buffers.AddRange(Items(root, "buffers").Select((buffer, i) => new Lazy<byte[]>(() => Load(buffer, i))));
        Items(root, "bufferViews").ToList().ForEach(Unpack);
        CheckAccessors();
        root["buffers"] = new JsonArray([
            .. buffers.Select((buffer, i) => new JsonObject { ["uri"] = $"{i}", ["byteLength"] = buffer.Value.Length }),
        ]);

        // SharpGLTF wants these two declared wherever it finds their use.
        IEnumerable<string> used = Items(root, "extensionsUsed").Select(name => name.ToString());
        root["extensionsUsed"] = new JsonArray([
            .. used.Union([Quantization, Instancing]).Select(name => (JsonNode)name),
        ]);
        root["extensionsRequired"] = new JsonArray(Quantization, Instancing);

        var context = ReadContext.Create(name =>
            buffers[int.Parse(name, System.Globalization.CultureInfo.InvariantCulture)].Value
        );
        context.Validation = ValidationMode.Skip;
        Model = context.ReadSchema2(new MemoryStream(Encoding.UTF8.GetBytes(root.ToJsonString())));
    }

    public ModelRoot Model { get; }

    public Matrix3x2 UvTransform(MeshPrimitive primitive) =>
        uvTransforms[primitive.LogicalParent.LogicalIndex][primitive.LogicalIndex];

    private static IEnumerable<JsonNode> Items(JsonNode parent, string key) =>
        (parent[key]?.AsArray() ?? []).Select(item => item!);

    // Some writers leave out the padding of chunks, and others leave it out of their lengths.
    private (byte[] Json, byte[]? Binary) SplitChunks()
    {
        var reader = new ByteReader(file, 4) { Place = "a chunk" };
        if (reader.Read<uint>(2)[0] is not 2 and var version)
        {
            throw OtherVersion($"{version}.0");
        }

        byte[] Chunk() => reader.Take(reader.Read<uint>(2)[0]).ToArray();

        byte[] json = Chunk();
        int padding =
            file.Bytes.AsSpan((int)reader.Position, (int)Math.Min(reader.Remaining, 11)).IndexOf("BIN\0"u8) - 4;
        reader.Position += Math.Max(padding, 0);
        return (json, padding < 0 ? null : Chunk());
    }

    private LustraException OtherVersion(string version) =>
        file.Unsupported($"glTF {Wording.Excerpt(version)}", "Convert it to glTF 2.0.");

    private void RefuseWhatIsUnsupported()
    {
        // Version 1.0 has dictionaries where 2.0 has lists.
        string version = root["asset"]?["version"]?.ToString() ?? (root["meshes"] is JsonObject ? "1.0" : "2.0");
        if (!version.StartsWith('2'))
        {
            throw OtherVersion(version == "1" ? "1.0" : version);
        }

        string[] lacking =
        [
            .. Items(root, "extensionsRequired")
                .Select(name => name.ToString())
                .Except(Understood)
                .Where(name => !Irrelevant.Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal))),
        ];
        if (lacking.Length > 0)
        {
            throw file.Unsupported(
                $"glTF that requires {Wording.List(lacking.Select(name => Wording.Excerpt(name)))}",
                "Export it without that."
            );
        }
    }

    // Quantised UVs are scaled back by the KHR_texture_transform of the primitive's material.
    private Matrix3x2 UvTransform(JsonNode primitive)
    {
        static JsonNode? Find(JsonNode? node) =>
            node is JsonObject fields
                ? fields["KHR_texture_transform"]
                    ?? fields.Select(field => Find(field.Value)).FirstOrDefault(found => found is not null)
                : null;

        bool isQuantized = Items(root, "extensionsUsed").Any(name => name.ToString() == Quantization);
        JsonNode? transform = isQuantized
            ? Find(Items(root, "materials").ElementAtOrDefault((int?)primitive["material"] ?? -1))
            : null;
        Vector2 Pair(string key, float otherwise) =>
            transform?[key] is { } pair ? new((float)pair[0]!, (float)pair[1]!) : new(otherwise);

        return Matrix3x2.CreateScale(Pair("scale", 1))
            * Matrix3x2.CreateRotation(-((float?)transform?["rotation"] ?? 0))
            * Matrix3x2.CreateTranslation(Pair("offset", 0));
    }

    private byte[] Load(JsonNode buffer, int index)
    {
        // Compressed views name a fallback buffer, which need not exist.
        if (Meshopt.Any(name => (bool?)buffer["extensions"]?[name]?["fallback"] == true))
        {
            return new byte[4];
        }

        return (string?)buffer["uri"] switch
        {
            null => index == 0 ? chunk ?? throw file.Truncated("its chunk of geometry") : new byte[4],
            ['d', 'a', 't', 'a', ':', ..] uri => Convert.FromBase64String(uri[(uri.IndexOf(',') + 1)..]),
            var name => ReadBeside(name),
        };
    }

    private byte[] ReadBeside(string name)
    {
        if (file.Disk != Disk.Whole)
        {
            throw file.Error(
                Code.Unreadable,
                "its geometry lies in another file, which a stream or an upload may not name. Export it as one .glb."
            );
        }

        string path = Disk.Resolve(Path.GetDirectoryName(file.Path) ?? "", Uri.UnescapeDataString(name));
        return FileNames.HasContent(path) && new FileInfo(path).Length <= InputFile.MaxBytes
            ? File.ReadAllBytes(path)
            : throw file.Error(
                Code.NotFound,
                $"its buffer '{Wording.Excerpt(name)}' is not beside it, or is empty or above 1 GiB. "
                    + $"Copy the two files together."
            );
    }

    // Checks each accessor's count before anything is allocated. One without a buffer view is all zeros but for its
    // sparse part, so it is bounded by the size of all buffers.
    private void CheckAccessors()
    {
        long[] views =
        [
            .. from view in Items(root, "bufferViews")
            select Math.Min((int?)view["byteLength"] ?? 0, buffers[(int?)view["buffer"] ?? 0].Value.Length),
        ];
        long all = buffers.Sum(buffer => (long)buffer.Value.Length);
        bool IsBacked(JsonNode? counted, JsonNode? placed) =>
            ((long?)counted?["count"] ?? 0) <= ((int?)placed?["bufferView"] is { } view ? views[view] : all);

        foreach (var (index, accessor) in Items(root, "accessors").Index())
        {
            if (!IsBacked(accessor, accessor) || !IsBacked(accessor["sparse"], accessor["sparse"]?["indices"]))
            {
                throw file.Damaged($"accessor {index} counts more vertices than its buffer holds");
            }
        }
    }

    // Gives a compressed view a buffer of its own.
    private void Unpack(JsonNode view)
    {
        if (Meshopt.Select(name => view["extensions"]?[name]).OfType<JsonNode>().FirstOrDefault() is not { } packed)
        {
            return;
        }

        var (count, stride) = ((int)packed["count"]!, (int)packed["byteStride"]!);
        if (count < 0 || stride < 1 || (unpackedBytes += (long)count * stride) > InputFile.MaxBytes)
        {
            throw file.Error(Code.TooLarge, "its geometry unpacks to more than the limit of 1 GiB. Simplify it.");
        }

        ReadOnlySpan<byte> source = buffers[(int)packed["buffer"]!]
            .Value.AsSpan((int?)packed["byteOffset"] ?? 0, (int)packed["byteLength"]!);
        byte[] bytes = ((string?)packed["mode"], source[0]) switch
        {
            ("ATTRIBUTES", 0xA0 or 0xA1) => MeshoptAttributes.Decode(source, count, stride, (string?)packed["filter"]),
            ("TRIANGLES", 0xE1) => MeshoptIndices.DecodeTriangles(source, count, stride),
            ("INDICES", 0xD1) => MeshoptIndices.DecodeSequence(source, count, stride),
            var (mode, version) => throw file.Unsupported(
                $"meshopt's stream {version:X2} for {Wording.Excerpt(mode ?? "no mode")}",
                "Export it without compression."
            ),
        };
        view.AsObject().Remove("extensions");
        (view["buffer"], view["byteOffset"], view["byteLength"]) = (buffers.Count, 0, bytes.Length);
        buffers.Add(new(bytes));
    }
}
