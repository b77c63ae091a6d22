using System.Text.Json.Nodes;
using Lustra.Geometry;
using Lustra.Materials;
using Lustra.Reflectance;

namespace Lustra.Export.Gltf;

/// <summary>The closest glTF material on a mesh, for engines that take no custom shader.</summary>
internal static class GltfExport
{
    public static ExportResult Create(ExportJob job)
    {
        // A single layer is a material that is the same everywhere, under a normal map.
        MappedSurface? surface = job.Material.HasMaps ? job.Mapped(mostLayers: 1) : null;
        Brdf? uniform = surface is null ? job.Material.Brdf : surface.Layers.SingleOrDefault();
        GltfFit? fit = uniform is null ? null : GltfFit.Closest(uniform, job.Threads, job.Progress);
        GltfStretch stretch = fit?.Stretch ?? surface!.Stretch;
        job.Warnings.AddRange(Conversion.MirrorLossOf(job.Material, "the fitted material"));
        job.WarnOfLostGrain(stretch.Strength, "glTF");

        JsonObject json = fit?.ToJson(job.Material.Name) ?? new() { ["name"] = job.Material.Name };
        SurfaceMap[] maps = [.. surface?.Maps ?? []];
        GltfTextures.AddTo(json, maps, fit is null ? stretch : default);
        Mesh mesh = job.Options.Mesh ?? Mesh.Load("sphere");
        byte[] glb = GlbWriter.Pack(
            json,
            (surface is null ? mesh : mesh.WithUvs()).ToIndexed(),
            maps,
            stretch.Strength > 0
        );

        IEnumerable<string> extensions = (json["extensions"]?.AsObject() ?? []).Select(entry =>
            entry.Key.Split('_')[^1]
        );
        string score = fit is null
            ? surface!.Summary
            : FormattableString.Invariant($"{(uniform!.IsIsotropic ? "probe" : "turned")} score {fit.Score:F2} dB");
        string summary = $"{string.Join(" + ", extensions.Prepend("metallic-roughness"))}, {score}";
        string readme = $"""
            # A Lustra material as glTF

            `material.glb` is a mesh with the closest material that glTF can describe: {summary}.
            Import it as any other model, and take its material for your own meshes. Maps need texture coordinates
            there, and anisotropy needs those or tangents.

            The score is that of the formulas in Khronos's specifications. Engines depart from them a little, and one
            that lacks an extension ignores it. A sphere set is far closer, where you can use a shader.

            """;
        return new(readme, new ExportFile("material.glb", glb)) { Summary = summary };
    }
}
