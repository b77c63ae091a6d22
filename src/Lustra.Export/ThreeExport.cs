using static Lustra.Runtime.Shaders.ShaderText;

namespace Lustra.Export;

/// <summary>Sets or maps, the npm package that shows sets, and a page that runs without any install.</summary>
internal static class ThreeExport
{
    public static ExportResult Create(ExportJob job)
    {
        ExportFile[] built = WebExport.BuiltFiles("three");
        if (!job.Material.HasMaps)
        {
            SphereSet set = WebExport.WithTable(job, "set.ktx2");
            ExportFile[] only = [new("set.ktx2", set.ToBytes())];
            string grain = set.IsIsotropic ? "" : Template.Fill("three-grain.md");
            return new(
                Template.Fill("three.md", ("DIMENSIONS", set.Dimensions), ("GRAIN", grain)),
                [.. only, WebExport.Page("three.js", only, surface: null), .. built]
            );
        }

        return WebExport.WithMaps(job, "three.js", "three's own material", built, (sets, surface) =>
            Template.Fill("three-maps.md", ("CODE", Usage(sets, surface)))
        );
    }

    private static string Usage(ExportFile[] sets, MappedSurface surface)
    {
        string Load(string name, string space = "") =>
            $"await loadMap('{name}.png', {Floats(surface[name]!.Repeat)}{space})";
        string LoadSet(ExportFile set) => $"await new SphereSetLoader().loadAsync('{set.Name}')";

        string type = sets.Length == 0 ? "THREE.MeshPhysicalMaterial" : "SphereSetBlendMaterial",
            before = sets.Length == 0
                ? $"const packed = {Load(MappedSurface.MetallicRoughness)};"
                : $"const sphereSets = [\n{string.Concat(sets.Select(set => $"    {LoadSet(set)},\n"))}];";
        List<string> fields = sets.Length > 0
            ? ["sphereSets"]
            :
            [
                $"map: {Load(MappedSurface.BaseColor, ", THREE.SRGBColorSpace")}",
                "roughnessMap: packed",
                "metalness: 1",
                "metalnessMap: packed",
                "specularIntensityMap: packed",
                $"anisotropy: {Floats(surface.Anisotropy)}",
                $"anisotropyRotation: {Floats(surface.AnisotropyRotation)}",
            ];
        if (surface[MappedSurface.Mask] is not null)
        {
            fields.Add($"mask: {Load(MappedSurface.Mask)}");
        }

        if (surface[MappedSurface.Normal] is not null)
        {
            fields.Add($"normalMap: {Load(MappedSurface.Normal)}");
        }

        return Template.Fill(
            "three-usage.js",
            ("IMPORT", sets.Length == 0 ? "" : $"import {{ SphereSetLoader, {type} }} from 'lustra-three';\n"),
            ("BEFORE", before),
            ("TYPE", type),
            ("FIELD", fields)
        );
    }
}
