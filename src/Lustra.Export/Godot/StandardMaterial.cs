using Lustra.Export.Maps;
using static Lustra.Runtime.Shaders.ShaderText;

namespace Lustra.Export.Godot;

/// <summary>glTF's maps on Godot 4's own material.</summary>
internal static class StandardMaterial
{
    private const string Green = "1",
        Blue = "2";

    public static ExportFile[] Files(ExportJob job, MappedSurface surface)
    {
        string[] names = [MappedSurface.BaseColor, MappedSurface.MetallicRoughness, MappedSurface.Normal];
        SurfaceMap[] maps = [.. surface.Textures.Where(map => names.Contains(map.Name))];
        var resource = new TextResource("StandardMaterial3D");
        string Link(string map) => resource.Link("Texture2D", $"{map}.png");

        string packed = Link(MappedSurface.MetallicRoughness);
        resource.Set("albedo_texture", Link(MappedSurface.BaseColor));
        resource.Set("metallic", 1);
        resource.Set("metallic_texture", packed);
        resource.Set("metallic_texture_channel", Blue);
        resource.Set("metallic_specular", 0.5f * MathF.Sqrt(MeanAlpha(surface[MappedSurface.MetallicRoughness]!)));
        resource.Set("roughness_texture", packed);
        resource.Set("roughness_texture_channel", Green);

        // The maps were made for Lambert's diffuse light, and Godot's default is Burley's.
        resource.Set("diffuse_mode", "1");
        if (surface[MappedSurface.Normal] is not null)
        {
            resource.Set("normal_enabled", "true");
            resource.Set("normal_texture", Link(MappedSurface.Normal));
        }

        if (surface.Finish?.Coat is { Weight.Mean: > 0 } coat)
        {
            resource.Set("clearcoat_enabled", "true");
            resource.Set("clearcoat", coat.Weight.Mean);
            resource.Set("clearcoat_roughness", coat.Roughness.Mean);
        }

        if (job.Sample?.Occlusion is { } occlusion)
        {
            resource.Set("ao_enabled", "true");
            resource.Set("ao_texture", Link(occlusion.Name));
        }

        // Godot shifts the scaled coordinates by a hundredth of this, so it is a percentage of one copy's width.
        if (job.Sample?.Height is { } heights)
        {
            resource.Set("heightmap_enabled", "true");
            resource.Set("heightmap_scale", 100 * job.Sample.Depth);
            resource.Set("heightmap_deep_parallax", "true");
            resource.Set("heightmap_min_layers", "8");
            resource.Set("heightmap_max_layers", "32");
            resource.Set("heightmap_texture", Link(heights.Name));
        }

        // All its maps repeat alike. Godot's v runs down the image, and ours up.
        var (repeat, hasSeam) = MapTile.Common(Array.ConvertAll(maps, map => map.Repeat));
        Vector2 copies = repeat * job.Scale;
        resource.Set("uv1_offset", $"Vector3({Floats(0, 1 - copies.Y, 0)})");
        resource.Set("uv1_scale", $"Vector3({Floats(copies.X, copies.Y, 1)})");
        WarnOfLosses(job, surface, maps, hasSeam);
        ExportFile Tiled(SurfaceMap map) => new($"{map.Name}.png", map.Tiled(new(map.Repeat / repeat)).ToPng());
        maps = [.. maps, .. job.Sample?.Both ?? []];
        return [resource.ToFile(), .. maps.Select(map => map.Repeat == repeat ? map.ToFile() : Tiled(map))];
    }

    private static void WarnOfLosses(ExportJob job, MappedSurface surface, SurfaceMap[] kept, bool hasSeam)
    {
        if (!job.Options.AverageAzimuth && !job.Material.Brdf.IsIsotropic)
        {
            job.Warn(
                Code.AnisotropyDropped,
                "material.tres holds it as maps with a round highlight, so the grain is lost."
            );
        }

        if (surface.Textures.Count > kept.Length)
        {
            job.Warn(Code.CoatSimplified, "Godot's own coat is the same everywhere here, so its maps are left out.");
        }

        if (hasSeam)
        {
            job.Warn(Code.MapsSeam, "its maps show a seam in Godot. Make each 'repeat' a whole multiple of the least.");
        }
    }

    // Godot has one specular strength for the whole surface.
    private static float MeanAlpha(SurfaceMap map) =>
        (float)Enumerable.Range(0, map.Width * map.Height).Average(i => map[i % map.Width, i / map.Width].A) / 255;
}
