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
        if (job.Material.HasMaps)
        {
            return WebExport.WithMaps(job, Engine, "Babylon's own material", built, Readme);
        }

        SphereSet set = WebExport.WithTable(job, "set.ktx2");
        ExportFile file = new("set.ktx2", set.ToBytes());
        return new(
            Template.Fill("babylon.md", ("DIMENSIONS", set.Dimensions)),
            [file, WebExport.Page(Engine, [file], surface: null), .. built]
        );
    }

    private static string Readme(ExportFile[] sets, MappedSurface surface)
    {
        string Load(string name) => $"loadMap('{name}.png', {Floats(surface[name]!.Repeat)})";

        string mask = surface[MappedSurface.Mask] is null ? "" : $", mask: {Load(MappedSurface.Mask)}";
        List<string> lines =
            sets.Length > 0
                ?
                [
                    "const sphereSets = [",
                    .. sets.Select(set => $"    await SphereSet.load('{set.Name}'),"),
                    "];",
                    $"new SphereSetPlugin(material, {{ sphereSets{mask} }});",
                ]
                :
                [
                    $"material.albedoTexture = {Load(MappedSurface.BaseColor)};",
                    $"const packed = Object.assign({Load(MappedSurface.MetallicRoughness)}, {{ gammaSpace: false }});",
                    "material.metallicTexture = material.metallicReflectanceTexture = packed;",
                    "material.metallic = material.roughness = 1;",
                    "material.useRoughnessFromMetallicTextureAlpha = false;",
                    "material.useRoughnessFromMetallicTextureGreen = true;",
                    "material.useMetallnessFromMetallicTextureBlue = true;",
                    "material.useOnlyMetallicFromMetallicReflectanceTexture = true;",
                ];
        if (surface.Anisotropy > 0)
        {
            string stretch = $"intensity: {Floats(surface.Anisotropy)}, angle: {Floats(surface.AnisotropyRotation)}";
            lines.Add($"Object.assign(material.anisotropy, {{ isEnabled: true, {stretch} }});");
        }

        if (surface[MappedSurface.Normal] is not null)
        {
            lines.Add($"material.bumpTexture = {Load(MappedSurface.Normal)};");
            lines.Add("material.invertNormalMapX = material.invertNormalMapY = !scene.useRightHandedSystem;");
        }

        string import = sets.Length > 0 ? "import { SphereSet, SphereSetPlugin } from 'lustra-babylon';\n" : "";
        return Template.Fill("babylon-maps.md", ("IMPORT", import), ("LINE", lines));
    }
}
