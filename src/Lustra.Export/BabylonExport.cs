using Lustra.Export.Maps;
using static Lustra.Runtime.Shaders.ShaderText;

namespace Lustra.Export;

/// <summary>
/// Sets or maps, the npm package that shows sets in Babylon.js, and a page that runs without any install.
/// </summary>
internal static class BabylonExport
{
    private const string Engine = "Babylon.js";

    public static ExportResult Create(ExportJob job)
    {
        ExportFile[] built = WebExport.BuiltFiles("babylon");
        if (!WebExport.IsOneSet(job))
        {
            return WebExport.WithMaps(job, Engine, "Babylon's own material", built, Readme);
        }

        SphereSet set = WebExport.WithTable(job, "set.ktx2");
        ExportFile file = new("set.ktx2", set.ToBytes());
        return new(
            Template.Fill("babylon.md", ("DIMENSIONS", set.Dimensions)),
            [file, WebExport.Page(job, Engine, [file], surface: null), .. built]
        );
    }

    private static string Readme(ExportJob job, ExportFile[] sets, MappedSurface surface)
    {
        var finish = new WebFinish(surface);
        List<string> lines = [.. sets.Length > 0 ? Plugin(sets, surface, finish) : OwnMaterial(surface)];
        if (finish["clearcoat"] is { } weight)
        {
            lines.AddRange(Coat(surface, finish, weight));
        }

        if (Load(surface, MappedSurface.Normal) is { } normals)
        {
            lines.Add($"material.bumpTexture = {normals};");
        }

        if ((surface[MappedSurface.Normal] ?? surface[FinishMaps.CoatNormal]) is not null)
        {
            lines.Add("material.invertNormalMapX = material.invertNormalMapY = !scene.useRightHandedSystem;");
        }

        if (job.Sample?.Occlusion is { } occlusion)
        {
            lines.Add($"material.ambientTexture = loadMap('{occlusion.Name}.png', {Floats(occlusion.Repeat)}, false);");
        }

        string displace = job.Sample?.Height is { } heights
            ? Template.Fill("babylon-displace.js", ("REPEAT", heights.Repeat), ("DEPTH", WebExport.DepthOf(job.Sample)))
            : "";
        var (placement, u, v) = WebExport.Placement(job);
        string[] loader =
        [
            .. placement,
            "const loadMap = (file, repeat, gammaSpace) =>",
            "    Object.assign(new Texture(file, scene), {",
            $"        uScale: repeat{u},",
            $"        vScale: repeat{v},",
            "        gammaSpace,",
            "    });",
            "",
        ];
        bool hasMaps = surface.Textures.Count > 0;
        return Template.Fill(
            "babylon-maps.md",
            ("NAMES", $"{(finish.Color is null ? "" : "Color3, ")}PBRMaterial{(hasMaps ? ", Texture" : "")}"),
            ("IMPORT", sets.Length > 0 ? "import { SphereSet, SphereSetPlugin } from 'lustra-babylon';\n" : ""),
            ("LOADER", hasMaps ? loader : []),
            ("LINE", lines),
            ("DISPLACE", displace),
            ("FINISH", finish.Note),
            ("UVS", hasMaps ? Template.Fill("babylon-uvs.md") + WebExport.AboutSample(job) : "")
        );
    }

    // Null if there is no such map.
    private static string? Load(MappedSurface surface, string name)
    {
        string isColor = name is MappedSurface.BaseColor or FinishMaps.Color ? "true" : "false";
        return surface[name] is { } map ? $"loadMap('{name}.png', {Floats(map.Repeat)}, {isColor})" : null;
    }

    private static IEnumerable<string> Fields(params (string Name, string? Value)[] fields) =>
        from field in fields where field.Value is not null select $"    {field.Name}: {field.Value},";

    private static IEnumerable<string> Assign(string owner, params (string Name, string? Value)[] fields) =>
        Fields(fields).Any() ? [$"Object.assign({owner}, {{", .. Fields(fields), "});"] : [];

    private static string[] Plugin(ExportFile[] sets, MappedSurface surface, WebFinish finish)
    {
        string[] loads = Array.ConvertAll(sets, set => $"await SphereSet.load('{set.Name}')");
        string? roughness = Load(surface, FinishMaps.Roughness);
        return
        [
            "new SphereSetPlugin(material, {",
            .. WebExport.IsBlend(surface)
                ? ["    sphereSets: [", .. loads.Select(load => $"        {load},"), "    ],"]
                : Fields(("sphereSet", loads[0])),
            .. Fields(
                ("mask", Load(surface, MappedSurface.Mask)),
                ("recolor", finish.Recolors ? "true" : null),
                ("clearCoatDarkening", finish["clearcoatDarkening"]),
                ("sparkle", finish["sparkle"]),
                ("sparkleTexture", Load(surface, FinishMaps.Sparkle)),
                ("flakeSize", finish["flakeSize"])
            ),
            "});",
            .. Assign(
                "material",
                ("albedoColor", finish.Color is { } color ? $"new Color3({Floats(color.R, color.G, color.B)})" : null),
                ("albedoTexture", Load(surface, FinishMaps.Color)),
                ("roughness", finish["roughness"]),
                ("metallicTexture", roughness),
                ("useRoughnessFromMetallicTextureAlpha", roughness is null ? null : "false"),
                ("useRoughnessFromMetallicTextureGreen", roughness is null ? null : "true")
            ),
        ];
    }

    private static string[] OwnMaterial(MappedSurface surface) =>
        [
            $"material.albedoTexture = {Load(surface, MappedSurface.BaseColor)};",
            $"const packed = {Load(surface, MappedSurface.MetallicRoughness)};",
            "material.metallicTexture = material.metallicReflectanceTexture = packed;",
            "material.metallic = material.roughness = 1;",
            "material.useRoughnessFromMetallicTextureAlpha = false;",
            "material.useRoughnessFromMetallicTextureGreen = true;",
            "material.useMetallnessFromMetallicTextureBlue = true;",
            "material.useOnlyMetallicFromMetallicReflectanceTexture = true;",
            .. surface.Anisotropy > 0
                ? Assign(
                    "material.anisotropy",
                    ("isEnabled", "true"),
                    ("intensity", Floats(surface.Anisotropy)),
                    ("angle", Floats(surface.AnisotropyRotation))
                )
                : [],
        ];

    // The maps already hold what the coat does to the material under it, so Babylon must not change that again.
    private static IEnumerable<string> Coat(MappedSurface surface, WebFinish finish, string weight) =>
        Assign(
            "material.clearCoat",
            ("isEnabled", "true"),
            ("intensity", weight),
            ("roughness", finish["clearcoatRoughness"]),
            ("indexOfRefraction", finish["clearcoatIor"]),
            ("texture", Load(surface, FinishMaps.Coat)),
            ("textureRoughness", Load(surface, FinishMaps.CoatRoughness)),
            ("bumpTexture", Load(surface, FinishMaps.CoatNormal)),
            ("useRoughnessFromMainTexture", "false"),
            ("remapF0OnInterfaceChange", surface.Layers.Count == 0 ? "false" : null)
        );
}
