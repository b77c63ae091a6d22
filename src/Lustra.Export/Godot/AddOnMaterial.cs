using Lustra.Export.Maps;
using Lustra.Reflectance.Finishes;
using static Lustra.Runtime.Shaders.ShaderText;

namespace Lustra.Export.Godot;

/// <summary>The add-on's material for an export's sets, with any maps and finish.</summary>
internal static class AddOnMaterial
{
    private static readonly Dictionary<string, string> MapProperties = new()
    {
        [MappedSurface.Mask] = "mask_texture",
        [MappedSurface.Normal] = "normal_texture",
        [SampleMaps.OcclusionName] = "ao_texture",
        [FinishMaps.Color] = "color_texture",
        [FinishMaps.Roughness] = "roughen_texture",
        [FinishMaps.Coat] = "coat_texture",
        [FinishMaps.CoatRoughness] = "coat_roughness_texture",
        [FinishMaps.CoatNormal] = "coat_normal_texture",
        [FinishMaps.Sparkle] = "sparkle_texture",
    };

    public static ExportFile[] Files(ExportJob job, ExportFile[] sets, MappedSurface? surface)
    {
        var resource = new TextResource("ShaderMaterial");
        resource.Set("script", resource.Link("Script", "res://addons/lustra/sphere_set_material.gd"));
        string links = string.Join(", ", sets.Select(set => resource.Link("Material", set.Name)));
        resource.Set("sets", $"Array[Material]([{links}])");

        SurfaceMap[] maps = [.. (surface?.Textures ?? []).Append(job.Sample?.Occlusion).OfType<SurfaceMap>()];
        foreach (SurfaceMap map in maps)
        {
            resource.Set(MapProperties[map.Name], resource.Link("Texture2D", $"{map.Name}.png"));
        }

        // Godot's v runs down the image, and ours up.
        IEnumerable<string> repeats =
            from map in maps
            let copies = map.Repeat * job.Scale
            select $"\"{MapProperties[map.Name]}\": Transform2D({Floats(copies.X, 0, 0, copies.Y, 0, 1 - copies.Y)})";
        resource.Set("texture_transforms", $"Dictionary[String, Transform2D]({{{string.Join(", ", repeats)}}})");
        if (surface?.Finish is { } finish)
        {
            AddFinish(resource, finish);
        }

        return [resource.ToFile(), .. maps.Select(map => map.ToFile())];
    }

    private static void AddFinish(TextResource resource, Finisher finish)
    {
        if (finish.Color is { } color)
        {
            resource.Set("recolor", "true");
            resource.Set("color", TextResource.Color(color.Map is null ? color.Mean : new(1)));
        }

        var (weight, roughness, ior, darkening) = finish.Coat;
        resource.Set("roughen", FinishMaps.Factor(finish.Roughen));
        resource.Set("coat", FinishMaps.Factor(weight));
        resource.Set("coat_roughness", FinishMaps.Factor(roughness));
        resource.Set("coat_ior", ior.Mean);
        resource.Set("coat_darkening", darkening.Mean);
        resource.Set("sparkle", FinishMaps.Factor(finish.Sparkle));
        resource.Set("flake_size", finish.FlakeSize);
    }
}
