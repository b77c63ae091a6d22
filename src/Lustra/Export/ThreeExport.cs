using System.Text.Json.Nodes;
using Lustra.Files;
using Lustra.SphereSets;
using static Lustra.Runtime.Shaders.ShaderText;

namespace Lustra.Export;

/// <summary>Sets or maps, the npm package that shows sets, and a page that runs without any install.</summary>
internal static class ThreeExport
{
    private static readonly string[] BuiltFiles = ["example.ts", "example.bundle.js", "lustra-three.tgz"];

    public static ExportResult Create(ExportJob job)
    {
        ExportFile[] built = Array.ConvertAll(BuiltFiles, name => new ExportFile(name, WebAssets.Read(name)));
        if (!job.Material.HasMaps)
        {
            SphereSet set = WithTable(job, "set.ktx2");
            ExportFile[] only = [new("set.ktx2", set.ToBytes())];
            string grain = set.IsIsotropic ? "" : Template.Fill("three-grain.md");
            return new(
                Template.Fill("three.md", ("DIMENSIONS", set.Dimensions), ("GRAIN", grain)),
                [.. only, Page(only, surface: null), .. built]
            );
        }

        MappedSurface surface = job.Mapped();
        static string NameOf(int layer) => $"layer{layer}-set.ktx2";
        ExportFile[] sets = job.ForEachLayer(surface, (layer, number) =>
                new ExportFile(NameOf(number), WithTable(layer, NameOf(number)).ToBytes())
            ),
            assets = [.. sets, .. surface.Maps.Select(map => map.ToFile())];
        if (sets.Length == 0)
        {
            job.WarnOfLostGrain(surface.Anisotropy, "three's own material");
        }

        return new(
            Template.Fill("three-maps.md", ("CODE", Usage(sets, surface))),
            [.. assets, Page(assets, surface), .. built]
        )
        {
            Summary = sets.Length > 0 ? "" : $"metallic-roughness, {surface.Summary}",
        };
    }

    private static SphereSet WithTable(ExportJob job, string file)
    {
        SphereSet set = job.AsSet(),
            whole = set.With(set.TableOrFit(job.Threads, job.Progress.Silent()));
        string growth =
            $"With the table {file} grows from {set.FileBytes} to {whole.FileBytes} bytes. "
            + $"Your own file works too, but then {TableWarnings.WithoutTable(set)}.";
        job.Warnings.AddRange(
            TableWarnings.OfUse(set, job.Detail).Select(warning => warning with { Message = $"{warning} {growth}" })
        );
        return whole;
    }

    // It holds our own names and numbers alone, so it needs no escaping.
    private static ExportFile Page(ExportFile[] assets, MappedSurface? surface)
    {
        static JsonObject Fields(IEnumerable<(string Key, JsonNode Value)> fields) =>
            new(fields.Select(field => KeyValuePair.Create<string, JsonNode?>(field.Key, field.Value)));

        JsonObject manifest = new()
        {
            ["sets"] = new JsonArray([
                .. assets.Where(file => FileNames.Extension(file.Name) == ".ktx2").Select(file => (JsonNode)file.Name),
            ]),
            ["repeats"] = Fields((surface?.Maps ?? []).Select(map => (map.Name, (JsonNode)map.Repeat))),
            ["anisotropy"] = surface?.Anisotropy ?? 0,
            ["anisotropyRotation"] = surface?.AnisotropyRotation ?? 0,
            ["copies"] = Fields(assets.Select(file => (file.Name, (JsonNode)Convert.ToBase64String(file.Bytes.Span)))),
        };
        return new("index.html", Template.Fill("three.html", ("MANIFEST", JsonText.Format(manifest).TrimEnd())));
    }

    private static string Usage(ExportFile[] sets, MappedSurface surface)
    {
        string Load(string name, string space = "") =>
            $"await loadMap('{name}.png', {Floats(surface[name]!.Repeat)}{space})";
        string LoadSet(ExportFile set) => $"await new SphereSetLoader().loadAsync('{set.Name}')";

        var (type, before, fields) = sets.Length switch
        {
            0 => (
                "THREE.MeshPhysicalMaterial",
                $"const packed = {Load(MappedSurface.MetallicRoughness)};",
                new List<string>
                {
                    $"map: {Load(MappedSurface.BaseColor, ", THREE.SRGBColorSpace")}",
                    "roughnessMap: packed",
                    "metalness: 1",
                    "metalnessMap: packed",
                    "specularIntensityMap: packed",
                    $"anisotropy: {Floats(surface.Anisotropy)}",
                    $"anisotropyRotation: {Floats(surface.AnisotropyRotation)}",
                }
            ),
            _ => (
                "SphereSetBlendMaterial",
                $"const sphereSets = [\n{string.Concat(sets.Select(set => $"    {LoadSet(set)},\n"))}];",
                ["sphereSets"]
            ),
        };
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
            ("FIELDS", string.Concat(fields.Select(field => $"    {field},\n")))
        );
    }
}
