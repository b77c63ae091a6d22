using System.Text.Json.Nodes;
using Lustra.Export.Pbr;
using Lustra.Geometry;

namespace Lustra.Export.Gltf;

/// <summary>The closest glTF material on a mesh, for engines that take no custom shader.</summary>
internal static class GltfExport
{
    public static ExportResult Create(ExportJob job)
    {
        var surface = PbrSurface.Of(job, GltfBrdf.Format, "glTF");
        var (fit, maps, stretch, score) = surface;
        maps = GltfTextures.WithBaseNormals(maps);
        JsonObject json = fit is null
            ? new() { ["name"] = job.Material.Name }
            : GltfMaterial.ToJson(fit, job.Material.Name);
        GltfTextures.AddTo(json, maps, stretch, surface.Coat);
        Mesh mesh = job.Options.Mesh ?? Mesh.Load("sphere");
        mesh = maps.Length == 0 ? mesh : mesh.WithUvs();
        byte[] glb = GlbWriter.Pack(json, mesh.ToIndexed(), maps, isAnisotropic: stretch.Strength > 0);

        IEnumerable<string> extensions = (json["extensions"]?.AsObject() ?? []).Select(entry =>
            entry.Key.Split('_')[^1]
        );
        string summary = $"{string.Join(" + ", extensions.Prepend("metallic-roughness"))}, {score}";
        string readme = $"""
            # A Lustra material as glTF

            `material.glb` is a mesh with the closest material that glTF can describe: {summary}.
            Import it as any other model, and take its material for your own meshes. Maps need texture coordinates
            there, and anisotropy needs those or tangents.

            The score is that of the formulas in Khronos's specifications. The numbers also suit the shortcuts that
            engines take, and an importer that ignores every extension. A sphere set is far closer, where you can use a
            shader; for Blender, export with `--target blender`.

            """;
        return new(readme, new ExportFile("material.glb", glb)) { Summary = summary };
    }
}
