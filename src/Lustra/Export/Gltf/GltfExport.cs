using System.Text.Json.Nodes;
using Lustra.Files;
using Lustra.Geometry;
using Lustra.Materials;
using SharpGLTF.Schema2;
using Mesh = Lustra.Geometry.Mesh;

namespace Lustra.Export.Gltf;

/// <summary>The closest glTF material on a mesh, for engines that take no custom shader.</summary>
internal static class GltfExport
{
    public static ExportResult Create(ExportJob job)
    {
        Mesh mesh = job.Options.Mesh ?? Mesh.Load("sphere");
        GltfFit fit = GltfFit.Closest(job.Material.Brdf, job.Threads, job.Progress);
        job.Warnings.AddRange(Conversion.LossesOf(job.Material, "the fitted material"));
        JsonObject json = fit.ToJson(job.Material.Name);
        string summary = FormattableString.Invariant(
            $"{string.Join(" + ", ["metallic-roughness", .. fit.Extensions])}, probe score {fit.Score:F2} dB"
        );
        string readme = $"""
            # A Lustra material as glTF

            `material.glb` is a mesh with the closest material that glTF can describe: {summary}.
            Import it as any other model, and take its material for your own meshes.

            The score is that of the formulas in Khronos's specifications. Engines depart from them a little, and one
            that lacks an extension ignores it. A sphere set is far closer, where you can use a shader.

            """;
        return new(readme, new ExportFile("material.glb", Pack(json, IndexedMesh.From(mesh)))) { Summary = summary };
    }

    public static byte[] Pack(JsonObject material, IndexedMesh mesh)
    {
        JsonObject document = new()
        {
            ["asset"] = new JsonObject { ["version"] = "2.0", ["generator"] = "Lustra" },
            ["materials"] = new JsonArray(material),
        };
        if (material["extensions"] is JsonObject used)
        {
            document["extensionsUsed"] = new JsonArray([.. used.Select(extension => JsonValue.Create(extension.Key))]);
        }

        ModelRoot model = ReadContext
            .Create(_ => default)
            .ReadTextSchema2(new MemoryStream(System.Text.Encoding.UTF8.GetBytes(JsonText.Format(document))));
        Accessor Vectors(Vector3[] values)
        {
            Accessor accessor = model.CreateAccessor();
            accessor.SetVertexData(
                View(model, values, BufferMode.ARRAY_BUFFER),
                0,
                values.Length,
                SharpGLTF.Memory.AttributeFormat.Float3
            );
            return accessor;
        }

        Accessor indices = model.CreateAccessor();
        indices.SetIndexData(
            View(model, mesh.Indices, BufferMode.ELEMENT_ARRAY_BUFFER),
            0,
            mesh.Indices.Length,
            IndexEncodingType.UNSIGNED_INT
        );
        MeshPrimitive primitive = model.CreateMesh().CreatePrimitive();
        primitive.SetVertexAccessor("POSITION", Vectors(mesh.Positions));
        primitive.SetVertexAccessor(
            "NORMAL",
            Vectors(
                Array.ConvertAll(mesh.Normals, normal =>
                    normal.Length() > 1e-6f ? Vector3.Normalize(normal) : Vector3.UnitY
                )
            )
        );
        primitive.SetIndexAccessor(indices);
        primitive.Material = model.LogicalMaterials[0];
        model.DefaultScene = model.UseScene(0);
        model.DefaultScene.CreateNode().Mesh = primitive.LogicalParent;
        return [.. model.WriteGLB()];
    }

    private static BufferView View<T>(ModelRoot model, T[] values, BufferMode target)
        where T : struct =>
        model.UseBufferView(
            System.Runtime.InteropServices.MemoryMarshal.AsBytes(values.AsSpan()).ToArray(),
            target: target
        );
}
