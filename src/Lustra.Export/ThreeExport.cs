using Lustra.Export.Maps;
using static Lustra.Runtime.Shaders.ShaderText;

namespace Lustra.Export;

/// <summary>Sets or maps, the npm package that shows sets, and a page that runs without any install.</summary>
internal static class ThreeExport
{
    private static readonly (string Map, string Property)[] MapProperties =
    [
        (MappedSurface.Mask, "mask"),
        (MappedSurface.Normal, "normalMap"),
        (FinishMaps.Color, "map"),
        (FinishMaps.Roughness, "roughnessMap"),
        (FinishMaps.Coat, "clearcoatMap"),
        (FinishMaps.CoatRoughness, "clearcoatRoughnessMap"),
        (FinishMaps.CoatNormal, "clearcoatNormalMap"),
        (FinishMaps.Sparkle, "sparkleMap"),
    ];

    public static ExportResult Create(ExportJob job)
    {
        ExportFile[] built = WebExport.BuiltFiles("three");
        if (WebExport.IsOneSet(job))
        {
            SphereSet set = WebExport.WithTable(job, "set.ktx2");
            ExportFile[] only = [new("set.ktx2", set.ToBytes())];
            string grain = set.IsIsotropic ? "" : Template.Fill("three-grain.md");
            return new(
                Template.Fill("three.md", ("DIMENSIONS", set.Dimensions), ("GRAIN", grain)),
                [.. only, WebExport.Page(job, "three.js", only, surface: null), .. built]
            );
        }

        return WebExport.WithMaps(job, "three.js", "three's own material", built, (_, sets, surface) =>
            Template.Fill(
                "three-maps.md",
                ("CODE", Usage(job, sets, surface)),
                ("FINISH", new WebFinish(surface).Note),
                ("UVS", surface.Textures.Count > 0 ? Template.Fill("three-uvs.md") + WebExport.AboutSample(job) : "")
            )
        );
    }

    private static string Usage(ExportJob job, ExportFile[] sets, MappedSurface surface)
    {
        string Load(string name)
        {
            string space = name is MappedSurface.BaseColor or FinishMaps.Color ? ", THREE.SRGBColorSpace" : "";
            return $"await loadMap('{name}.png', {Floats(surface[name]!.Repeat)}{space})";
        }

        string LoadSet(ExportFile set) => $"await new SphereSetLoader().loadAsync('{set.Name}')";

        string[] ownFields =
        [
            "roughnessMap: packed",
            "metalness: 1",
            "metalnessMap: packed",
            "specularIntensityMap: packed",
            $"anisotropy: {Floats(surface.Anisotropy)}",
            $"anisotropyRotation: {Floats(surface.AnisotropyRotation)}",
        ];
        (string Type, string Before, string[] Fields) material =
            sets.Length == 0
                ? (
                    "THREE.MeshPhysicalMaterial",
                    $"const packed = {Load(MappedSurface.MetallicRoughness)};",
                    [$"map: {Load(MappedSurface.BaseColor)}", .. ownFields]
                )
            : WebExport.IsBlend(surface)
                ? (
                    "SphereSetBlendMaterial",
                    $"const sphereSets = [\n{string.Concat(sets.Select(set => $"    {LoadSet(set)},\n"))}];",
                    ["sphereSets"]
                )
            : ("SphereSetMaterial", $"const sphereSet = {LoadSet(sets[0])};", ["sphereSet"]);
        var finish = new WebFinish(surface);
        string[] fields =
        [
            .. material.Fields,
            .. finish.Recolors ? ["recolor: true"] : (string[])[],
            .. finish.Color is { } c ? [$"color: new THREE.Color({Floats(c.R, c.G, c.B)})"] : (string[])[],
            .. finish.Names.Select(name => $"{name}: {finish[name]}"),
            .. from map in MapProperties where surface[map.Map] is not null select $"{map.Property}: {Load(map.Map)}",
            .. job.Sample is { } sample ? Relief(sample) : [],
        ];
        var (placement, u, v) = WebExport.Placement(job);
        string loader = Template.Fill("three-load-map.js", ("PLACEMENT", placement), ("U", u), ("V", v));
        string import = sets.Length == 0 ? "" : $"import {{ SphereSetLoader, {material.Type} }} from 'lustra-three';\n";
        return Template.Fill(
            "three-usage.js",
            ("IMPORT", import),
            ("LOAD_MAP", surface.Textures.Count > 0 ? loader : ""),
            ("BEFORE", material.Before),
            ("TYPE", material.Type),
            ("FIELD", fields)
        );
    }

    private static IEnumerable<string> Relief(SampleMaps sample)
    {
        if (sample.Occlusion is { } occlusion)
        {
            yield return $"aoMap: await loadMap('{occlusion.Name}.png', {Floats(occlusion.Repeat)})";
        }

        if (sample.Height is { } heights)
        {
            yield return $"displacementMap: await loadMap('{heights.Name}.png', {Floats(heights.Repeat)})";
            yield return $"displacementScale: {WebExport.DepthOf(sample)}";
            yield return $"displacementBias: -0.5 * {WebExport.DepthOf(sample)}";
        }
    }
}
