using System.Text;
using System.Text.Json.Nodes;
using SharpGLTF.Schema2;
using SharpGLTF.Validation;

namespace Lustra.Geometry.Readers.Gltf;

/// <summary>Prepares a file for SharpGLTF: strips all but the geometry, and decompresses that.</summary>
internal sealed class GltfDocument
{
    private const string Instancing = "EXT_mesh_gpu_instancing";

    private static readonly string[] Understood =
    [
        GltfJson.Quantization,
        Instancing,
        GltfJson.Draco,
        .. GltfJson.Meshopt,
    ];

    // These extensions leave the geometry as it is.
    private static readonly string[] Irrelevant = ["KHR_materials_", "KHR_texture_", "EXT_texture_", "KHR_lights_"];

    private readonly GltfFile gltf;
    private readonly InputFile file;
    private readonly JsonObject root;
    private readonly List<ArraySegment<byte>> buffers = [];
    private long unpackedBytes;

    public GltfDocument(GltfFile gltf)
    {
        (this.gltf, file, root) = (gltf, gltf.File, gltf.Root.Copy());
        RefuseWhatIsUnsupported();
        Array.ForEach(["images", "textures", "materials", "animations", "extensions"], key => root.Remove(key));
        buffers.AddRange(root.Items("buffers").Select((_, index) => gltf.Buffer(index)));
        Array.ForEach(root.Items("bufferViews"), CheckOrUnpack);
        DracoDecoder.Unpack(gltf, root, bytes => root.Append("bufferViews", Adopt(bytes, [])));
        CheckAccessors();
        root["buffers"] = new JsonArray([
            .. buffers.Select((buffer, i) => new JsonObject { ["uri"] = $"{i}", ["byteLength"] = buffer.Count }),
        ]);

        // SharpGLTF wants these two declared wherever it finds their use.
        root["extensionsUsed"] = new JsonArray([
            .. root.Texts("extensionsUsed").Union([GltfJson.Quantization, Instancing]).Select(name => (JsonNode)name),
        ]);
        root["extensionsRequired"] = new JsonArray(GltfJson.Quantization, Instancing);

        var context = ReadContext.Create(name =>
            buffers[int.Parse(name, System.Globalization.CultureInfo.InvariantCulture)]
        );
        context.Validation = ValidationMode.Skip;
        Model = context.ReadSchema2(new MemoryStream(Encoding.UTF8.GetBytes(root.ToJsonString())));
    }

    public ModelRoot Model { get; }

    /// <summary>The reference to a texture whose transform scales a material's quantised UVs back, if any.</summary>
    public static JsonObject? Dequantizer(GltfFile gltf, int material) =>
        gltf.Uses(GltfJson.Quantization)
            ? (gltf.Root["materials"]?.AsArray().ElementAtOrDefault(material))
                .TextureReferences()
                .FirstOrDefault(reference => reference.Extension(GltfJson.TextureTransform) is not null)
            : null;

    public Matrix3x2 UvTransform(MeshPrimitive primitive) => Dequantizer(gltf, MaterialOf(primitive)).UvTransform();

    /// <summary>-1 for glTF's default material.</summary>
    public int MaterialOf(MeshPrimitive primitive)
    {
        JsonObject? json = root.Item("meshes", primitive.LogicalParent.LogicalIndex)
            .Item("primitives", primitive.LogicalIndex);
        return (int?)json!["material"] ?? -1;
    }

    private void RefuseWhatIsUnsupported()
    {
        string[] lacking =
        [
            .. root.Texts("extensionsRequired")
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

    // Checks each accessor's count before anything is allocated. One without a buffer view is all zeros but for its
    // sparse part, so it is bounded by the size of all buffers.
    private void CheckAccessors()
    {
        long[] views =
        [
            .. from view in root.Items("bufferViews")
            select Math.Min((int?)view["byteLength"] ?? 0, buffers[(int?)view["buffer"] ?? 0].Count),
        ];
        long all = buffers.Sum(buffer => (long)buffer.Count);
        bool IsBacked(JsonNode? counted, JsonNode? placed) =>
            ((int?)counted?["count"] ?? 0) <= ((int?)placed?["bufferView"] is { } view ? views[view] : all);

        foreach (var (index, accessor) in root.Items("accessors").Index())
        {
            if (!IsBacked(accessor, accessor) || !IsBacked(accessor["sparse"], accessor["sparse"]?["indices"]))
            {
                throw file.Damaged($"accessor {index} counts more vertices than its buffer holds");
            }
        }
    }

    private void CheckOrUnpack(JsonObject view)
    {
        if (view.Packing() is not { } packed)
        {
            gltf.Range(view);
            return;
        }

        var (count, stride) = ((int)packed["count"]!, (int)packed["byteStride"]!);
        if (count < 0 || stride < 1 || (unpackedBytes += (long)count * stride) > InputFile.MaxBytes)
        {
            throw file.Error(Code.TooLarge, "its geometry unpacks to more than the limit of 1 GiB. Simplify it.");
        }

        ReadOnlySpan<byte> source = gltf.Range(packed);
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
        Adopt(bytes, view).Remove("extensions");
    }

    // Gives a view a buffer of its own.
    private JsonObject Adopt(byte[] bytes, JsonObject view)
    {
        (view["buffer"], view["byteOffset"], view["byteLength"]) = (buffers.Count, 0, bytes.Length);
        buffers.Add(bytes);
        return view;
    }
}
