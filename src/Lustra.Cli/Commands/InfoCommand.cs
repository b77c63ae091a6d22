using System.Text.Json.Nodes;
using Lustra.Products;
using Lustra.SphereSets;
using Facts = (double Coverage, System.Collections.Generic.IReadOnlyDictionary<int, Lustra.Numerics.Rgb> Albedo);

namespace Lustra.Cli.Commands;

internal sealed class InfoCommand(Command command, Terminal terminal) : ICommand
{
    private readonly Argument<string> name = command.Input("MATERIAL", $"{Flags.MaterialsHelp}; or a model");
    private readonly Option<bool> json = command.Json();
    private readonly Option<int?> threads = command.Threads();

    public string Summary => "Tell a material's kind, size, coverage, albedo and origin, or a model's parts";

    public int Run(ParseResult parsed)
    {
        string text = parsed.GetRequiredValue(name);
        bool isJson = parsed.GetValue(json);
        if (Product.LooksLikeModel(text))
        {
            ProductListing.Print(Product.Load(text), text, isJson, terminal);
            return Terminal.Done;
        }

        if (MaterialFolders.Within(parsed, text) is not { } inputs)
        {
            Material material = parsed.LoadMaterial(text, terminal);
            var summary = material.Summarize(parsed.GetValue(threads) ?? 0);
            if (isJson)
            {
                terminal.Print(ToJson(material, summary));
            }
            else
            {
                PrintText(material, summary);
            }

            return Terminal.Done;
        }

        var report = new FolderReport(terminal, isJson);
        foreach (string input in inputs)
        {
            report.Add(new() { ["input"] = input }, () =>
            {
                Material material = parsed.LoadMaterial(input, terminal);
                var summary = material.Summarize(parsed.GetValue(threads) ?? 0);
                if (!isJson)
                {
                    terminal.Print($"{input}:");
                    PrintText(material, summary);
                    terminal.Print("");
                }

                return ToJson(material, summary);
            });
        }

        return report.Finish();
    }

    private static string DescribeTable(SphereSet set) =>
        set.EnvironmentLookUps.Any()
            ? $"a table for {string.Join(", ", set.EnvironmentLookUps)} look-ups"
            : "no table; 'lustra export' fits one";

    private static string DescribeLevels(SphereSet set) =>
        set.StoredSlopes is [_, ..] slopes
            ? $"{slopes.Count} levels, for slopes of {slopes[0]:G2} to {slopes[^1]:G2}"
            : "no levels in the file; they are made when it is loaded";

    private static string DescribeSample(JsonObject sample)
    {
        float Length(string key) => (float)sample[key]!;
        string size = (string)sample["unit"]! == "m"
            ? $"{Length("width") * 1000:0.##} x {Length("height") * 1000:0.##} mm, "
                + $"with a relief of {Length("depth") * 1000:0.###} mm"
            : $"of unknown size, with a relief of {Length("depth") / Length("width") * 100:0.###}% of its width";
        return $"{size}; it {((bool)sample["tiles"]! ? "tiles" : "does not tile")}";
    }

    private static JsonObject ToJson(Material material, Facts summary) =>
        new()
        {
            ["name"] = material.Name,
            ["kind"] = material.Kind,
            ["bytes"] = material.FileBytes,
            ["size"] = material.Description,
            ["isotropic"] = material.Brdf.IsIsotropic,
            ["coverage"] = summary.Coverage,
            ["albedo"] = JsonValues.ByAngle(summary.Albedo),
            ["environmentLookUps"] = (material.Brdf as SphereSet)?.EnvironmentLookUps.ToJsonArray(count => count),
            ["storedSlopes"] = (material.Brdf as SphereSet)?.StoredSlopes.ToJsonArray(slope => slope),
            ["origin"] = material.Origin,
            ["maps"] = material.Maps.ToJsonArray(use => new JsonObject
            {
                ["map"] = use.Map,
                ["file"] = use.File,
                ["note"] = use.Note,
            }),
            ["sample"] = material.GetSample()?.Document,
            ["warnings"] = material.Warnings.ToJsonArray(warning => warning.WithFlags()),
        };

    private void PrintText(Material material, Facts summary)
    {
        static string[] MapRow(string map, string file, string note) =>
            [$"{map} map", note.Length > 0 ? $"{file} ({note})" : file];

        string[][] table = material.Brdf is SphereSet set
            ? [["environment", DescribeTable(set)], ["blur", DescribeLevels(set)]]
            : [];
        terminal.PrintTable([
            ["name", material.Name],
            ["kind", $"{material.Kind}, {(material.Brdf.IsIsotropic ? "isotropic" : "anisotropic")}"],
            ["size", material.FileBytes is { } bytes ? $"{bytes} bytes: {material.Description}" : material.Description],
            .. material.Maps.Select(use => MapRow(use.Map, use.File, use.Note)),
            .. material.GetSample() is var (sample, _) ? [["sample", DescribeSample(sample)]] : (string[][])[],
            ["coverage", $"{summary.Coverage * 100:F1}% of all pairs of directions"],
            .. summary.Albedo.Select(at =>
                new[] { $"albedo at {at.Key}", $"{at.Value.R:F4} {at.Value.G:F4} {at.Value.B:F4}" }
            ),
            .. table,
            ["origin", material.Origin.Length > 0 ? material.Origin : "not recorded"],
        ]);
    }
}
