using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using SharpGLTF.Memory;
using SharpGLTF.Schema2;
using IndexedMesh = (
    int[] Indices,
    System.Numerics.Vector3[] Positions,
    System.Numerics.Vector3[] Normals,
    System.Numerics.Vector4[] Tangents,
    System.Numerics.Vector2[] Uvs
);

namespace Lustra.Export.Gltf;

/// <summary>Packs one mesh, its material and that material's maps into a GLB file.</summary>
internal static class GlbWriter
{
    /// <summary>A mesh without tangents that needs them gets circles about the vertical, as in the renderer.</summary>
    public static byte[] Pack(JsonObject material, IndexedMesh mesh, SurfaceMap[] maps, bool isAnisotropic)
    {
        ModelRoot model = Describe(material, maps);
        MeshPrimitive primitive = model.CreateMesh().CreatePrimitive();
        void AddAttribute<T>(string name, T[] values, AttributeFormat format)
            where T : struct
        {
            Accessor accessor = model.CreateAccessor();
            accessor.SetVertexData(View(model, values, BufferMode.ARRAY_BUFFER), 0, values.Length, format);
            primitive.SetVertexAccessor(name, accessor);
        }

        Accessor indices = model.CreateAccessor();
        BufferView indexView = View(model, mesh.Indices, BufferMode.ELEMENT_ARRAY_BUFFER);
        indices.SetIndexData(indexView, 0, mesh.Indices.Length, IndexEncodingType.UNSIGNED_INT);
        Vector3[] normals = Array.ConvertAll(mesh.Normals, normal =>
            normal.Length() > 1e-6f ? Vector3.Normalize(normal) : Vector3.UnitY
        );
        AddAttribute("POSITION", mesh.Positions, AttributeFormat.Float3);
        AddAttribute("NORMAL", normals, AttributeFormat.Float3);
        if (maps.Length > 0)
        {
            AddAttribute("TEXCOORD_0", [.. mesh.Uvs.Select(uv => uv with { Y = 1 - uv.Y })], AttributeFormat.Float2);
        }

        if (isAnisotropic || maps.Any(map => map.Name == MappedSurface.Normal))
        {
            AddAttribute("TANGENT", [.. normals.Zip(mesh.Tangents, UnitTangent)], AttributeFormat.Float4);
        }

        primitive.SetIndexAccessor(indices);
        primitive.Material = model.LogicalMaterials[0];
        model.DefaultScene = model.UseScene(0);
        model.DefaultScene.CreateNode().Mesh = primitive.LogicalParent;
        return [.. model.WriteGLB()];
    }

    private static ModelRoot Describe(JsonObject material, SurfaceMap[] maps)
    {
        JsonObject document = new()
        {
            ["asset"] = new JsonObject { ["version"] = "2.0", ["generator"] = "Lustra" },
            ["materials"] = new JsonArray(material),
        };
        string[] used =
        [
            .. (material["extensions"]?.AsObject() ?? []).Select(extension => extension.Key),
            .. maps.Any(map => map.Repeat != 1) ? [GltfTextures.Transform] : (string[])[],
        ];
        if (used.Length > 0)
        {
            document["extensionsUsed"] = new JsonArray([.. used.Select(name => JsonValue.Create(name))]);
        }

        ExportFile[] images = Array.ConvertAll(maps, map => map.ToFile());
        if (images.Length > 0)
        {
            document["images"] = new JsonArray([
                .. maps.Zip(images, (map, image) => new JsonObject { ["name"] = map.Name, ["uri"] = image.Name }),
            ]);
            document["textures"] = new JsonArray([
                .. images.Select((_, index) => new JsonObject { ["source"] = index }),
            ]);
        }

        return ReadContext
            .Create(name => images.First(image => image.Name == name).Bytes.ToArray())
            .ReadTextSchema2(new MemoryStream(System.Text.Encoding.UTF8.GetBytes(JsonText.Format(document))));
    }

    private static Vector4 UnitTangent(Vector3 normal, Vector4 tangent)
    {
        Vector3 hint = tangent.AsVector3() == default ? Vector3.Cross(Vector3.UnitY, normal) : tangent.AsVector3();
        return new(Frame.About(new(normal), new(hint)).Tangent[0], tangent.W < 0 ? -1 : 1);
    }

    private static BufferView View<T>(ModelRoot model, T[] values, BufferMode target)
        where T : struct => model.UseBufferView(MemoryMarshal.AsBytes(values.AsSpan()).ToArray(), target: target);
}
