using System.Text.Json.Nodes;
using Lustra.SphereSets;
using Summary = (double Coverage, System.Collections.Generic.IReadOnlyDictionary<int, Lustra.Numerics.Rgb> Albedo);

namespace Lustra.Cli.Commands;

internal static class InfoCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string> name = new("MATERIAL") { Description = Flags.MaterialsHelp };
        Option<bool> json = Flags.Json();
        Option<int?> threads = Flags.Threads();
        var command = new Command("info", "Tell a material's kind, size, coverage, albedo and origin")
        {
            name,
            json,
            threads,
        };
        command.SetAction(parsed =>
            Run(parsed, parsed.GetRequiredValue(name), parsed.GetValue(json), parsed.GetValue(threads) ?? 0, terminal)
        );
        return command;
    }

    private static int Run(ParseResult parsed, string text, bool isJson, int threads, Terminal terminal)
    {
        if (MaterialFolders.Within(parsed, text) is not { } inputs)
        {
            Material material = parsed.LoadMaterial(text, terminal);
            var summary = material.Summarize(threads);
            if (isJson)
            {
                terminal.Print(ToJson(material, summary));
            }
            else
            {
                PrintText(terminal, material, summary);
            }

            return Terminal.Done;
        }

        var report = new FolderReport(terminal, isJson);
        foreach (string input in inputs)
        {
            report.Add(new() { ["input"] = input }, () =>
            {
                Material material = parsed.LoadMaterial(input, terminal);
                var summary = material.Summarize(threads);
                if (!isJson)
                {
                    terminal.Print($"{input}:");
                    PrintText(terminal, material, summary);
                    terminal.Print("");
                }

                return ToJson(material, summary);
            });
        }

        return report.Finish();
    }

    // Null for anything but a set.
    private static int[]? LookUps(Material material) =>
        material.Brdf is SphereSet set ? [.. set.EnvironmentLookUps] : null;

    private static string DescribeTable(int[] lookUps) =>
        lookUps.Length > 0
            ? $"a table for {string.Join(", ", lookUps)} look-ups"
            : "no table; 'lustra export' fits one";

    private static JsonObject ToJson(Material material, Summary summary) =>
        new()
        {
            ["name"] = material.Name,
            ["kind"] = material.Kind,
            ["bytes"] = material.FileBytes,
            ["size"] = material.Description,
            ["isotropic"] = material.Brdf.IsIsotropic,
            ["coverage"] = summary.Coverage,
            ["albedo"] = JsonColor.ByAngle(summary.Albedo),
            ["environmentLookUps"] = LookUps(material) is { } counts
                ? new JsonArray([.. counts.Select(count => JsonValue.Create(count))])
                : null,
            ["origin"] = material.Origin,
            ["maps"] = new JsonArray([
                .. material.Maps.Select(use => new JsonObject
                {
                    ["map"] = use.Map,
                    ["file"] = use.File,
                    ["note"] = use.Note,
                }),
            ]),
            ["warnings"] = new JsonArray([
                .. material.Warnings.Select(warning => JsonValue.Create(warning.WithFlags())),
            ]),
        };

    private static void PrintText(Terminal terminal, Material material, Summary summary) =>
        terminal.PrintTable([
            ["name", material.Name],
            ["kind", $"{material.Kind}, {(material.Brdf.IsIsotropic ? "isotropic" : "anisotropic")}"],
            ["size", material.FileBytes is { } bytes ? $"{bytes} bytes: {material.Description}" : material.Description],
            .. material.Maps.Select(use =>
                new[]
                {
                    $"{use.Map} map",
                    use.Note.Length > 0 ? $"{use.File} ({use.Note})" : use.File,
                }
            ),
            ["coverage", $"{summary.Coverage * 100:F1}% of all pairs of directions"],
            .. summary.Albedo.Select(at =>
                new[] { $"albedo at {at.Key}", $"{at.Value.R:F4} {at.Value.G:F4} {at.Value.B:F4}" }
            ),
            .. LookUps(material) is { } counts
                ?
                [
                    ["environment", DescribeTable(counts)],
                ]
                : (string[][])[],
            ["origin", material.Origin.Length > 0 ? material.Origin : "not recorded"],
        ]);
}
