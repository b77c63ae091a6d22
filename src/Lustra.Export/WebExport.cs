using System.Text.Json.Nodes;
using Lustra.Export.Maps;
using static Lustra.Runtime.Shaders.ShaderText;

namespace Lustra.Export;

/// <summary>What the exports for web engines share.</summary>
internal static class WebExport
{
    /// <summary>An engine's npm package and example page. Read them first, as a build may lack them.</summary>
    public static ExportFile[] BuiltFiles(string engine) =>
        [
            new("example.ts", WebAssets.Read($"example.{engine}.ts")),
            new("example.bundle.js", WebAssets.Read($"example.{engine}.js")),
            new($"lustra-{engine}.tgz", WebAssets.Read($"lustra-{engine}.tgz")),
        ];

    /// <summary>Whether one set is all that the material needs.</summary>
    public static bool IsOneSet(ExportJob job) => !job.Material.HasMaps && !FinishSplit.NeedsEngine(job.Material.Brdf);

    /// <summary>Whether the sets need the engine's material for blends, which also keeps bumps out of shadow.</summary>
    public static bool IsBlend(MappedSurface surface) =>
        (surface[MappedSurface.Mask] ?? surface[MappedSurface.Normal]) is not null;

    public static SphereSet WithTable(ExportJob job, string file)
    {
        SphereSet set = job.AsSet(),
            whole = set.With(set.TableOrFit(job.Threads, job.Progress.Silent()));
        string growth =
            $"With the table {file} grows from {set.FileBytes} to {whole.FileBytes} bytes. "
            + $"Your own file works too, but then {TableWarnings.WithoutTable(set)}.";
        job.Warnings.AddRange(
            TableWarnings.OfUse(set, job.Detail).Select(one => one with { Problem = $"{one.Problem} {growth}" })
        );
        return whole;
    }

    /// <summary>A set for each layer, or else maps for the engine's own material, with a README and a page.</summary>
    public static ExportResult WithMaps(
        ExportJob job,
        string engine,
        string ownMaterial,
        ExportFile[] built,
        Func<ExportJob, ExportFile[], MappedSurface, string> readme
    )
    {
        MappedSurface surface = job.Mapped(support: FinishSupport.Whole);
        string NameOf(int layer) => IsBlend(surface) ? $"layer{layer}-set.ktx2" : "set.ktx2";
        ExportFile[] sets = job.ForEachLayer(surface, (layer, number) =>
                new ExportFile(NameOf(number), WithTable(layer, NameOf(number)).ToBytes())
            ),
            assets = [.. sets, .. MapsOf(job, surface).Select(map => map.ToFile())];
        if (sets.Length == 0)
        {
            job.WarnOfLostGrain(surface.Anisotropy, ownMaterial);
        }

        return new(readme(job, sets, surface), [.. assets, Page(job, engine, assets, surface), .. built])
        {
            Summary = sets.Length > 0 ? "" : $"metallic-roughness, {surface.Summary}",
        };
    }

    /// <summary>
    /// The lines of a README's code that come before its loader, and what multiplies that loader's repeat along u and
    /// along v.
    /// </summary>
    public static (string[] Lines, string U, string V) Placement(ExportJob job)
    {
        string[] lines = job.Sample is null
            ? []
            : ["// What a unit of u and a unit of v span on your mesh, in metres.", "const uvSize = [1, 1];", ""];
        string Factor(int axis) =>
            job.Sample?.Meters is { } meters ? $" * uvSize[{axis}] / {Floats(meters[axis])}"
            : job.Options.UvScale is { } stated ? $" * {Floats(stated)}"
            : "";
        return (lines, Factor(0), Factor(1));
    }

    /// <summary>A sample's depth on the mesh, as code.</summary>
    public static string DepthOf(SampleMaps sample) =>
        Floats(sample.DepthInUv) + (sample.Meters is null ? " * uvSize[0]" : "");

    /// <summary>What a README says of a sample, if there is one.</summary>
    public static string AboutSample(ExportJob job) =>
        job.Sample?.Describe("Set `uvSize` to suit your mesh, and divide that finely to see the displacement.") ?? "";

    // The manifest holds our own names and numbers alone, so it needs no escaping.
    public static ExportFile Page(ExportJob job, string engine, ExportFile[] assets, MappedSurface? surface)
    {
        static JsonObject Fields(IEnumerable<(string Key, JsonNode Value)> fields) =>
            new(fields.Select(field => KeyValuePair.Create<string, JsonNode?>(field.Key, field.Value)));

        JsonObject manifest = new()
        {
            ["sets"] = new JsonArray([
                .. assets.Where(file => FileNames.Extension(file.Name) == ".ktx2").Select(file => (JsonNode)file.Name),
            ]),
            ["repeats"] = Fields(
                MapsOf(job, surface).Select(map => (map.Name, (JsonNode)(map.Repeat * (job.Options.UvScale ?? 1))))
            ),
            ["sample"] = job.Sample is { Document: var document } sample
                ? new JsonObject
                {
                    ["aspect"] = document.Size.X / document.Size.Y,
                    ["depth"] = sample.Depth,
                    ["across"] = document.Tiles ? 3 : 1,
                }
                : null,
            ["anisotropy"] = surface?.Anisotropy ?? 0,
            ["anisotropyRotation"] = surface?.AnisotropyRotation ?? 0,
            ["finish"] = new WebFinish(surface).ToJson(),
            ["copies"] = Fields(assets.Select(file => (file.Name, (JsonNode)Convert.ToBase64String(file.Bytes.Span)))),
        };
        return new(
            "index.html",
            Template.Fill("example.html", ("ENGINE", engine), ("MANIFEST", JsonText.Format(manifest).TrimEnd()))
        );
    }

    private static SurfaceMap[] MapsOf(ExportJob job, MappedSurface? surface) =>
        [.. surface?.Textures ?? [], .. job.Sample?.Both ?? []];
}
