using System.Text.Json.Nodes;
using Lustra.Analysis;

namespace Lustra.Cli.Commands;

internal static class CheckCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string> material = new("MATERIAL") { Description = Flags.MaterialHelp };
        Option<bool> json = Flags.Json();
        Option<int?> threads = Flags.Threads();
        var command = new Command(
            "check",
            "Check non-negativity, reciprocity, energy, isotropy and sampling; exit 1 if any fails"
        )
        {
            material,
            json,
            threads,
        };
        command.SetAction(parsed =>
        {
            BrdfCheck report = BrdfCheck.Run(
                parsed.LoadMaterial(MaterialFolders.One(parsed, material), terminal).Brdf,
                parsed.GetValue(threads) ?? 0
            );
            if (parsed.GetValue(json))
            {
                terminal.Print(ToJson(report));
            }
            else
            {
                PrintText(terminal, report);
            }

            return report.Passed ? Terminal.Done : Terminal.SomeFailed;
        });
        return command;
    }

    private static string Word(bool passed, bool isWarning) => !passed ? "fail" : isWarning ? "warn" : "pass";

    private static JsonObject ToJson(BrdfCheck report) =>
        new()
        {
            ["passed"] = report.Passed,
            ["checks"] = new JsonArray([
                .. report.Results.Select(result => new JsonObject
                {
                    ["name"] = result.Name,
                    ["status"] = Word(result.Passed, result.IsWarning),
                    ["value"] = JsonColor.Number(result.Value),
                    ["detail"] = result.Detail,
                }),
            ]),
            ["albedo"] = JsonColor.ByAngle(report.Albedo),
        };

    private static void PrintText(Terminal terminal, BrdfCheck report)
    {
        terminal.PrintTable(
            report.Results.Select(one => new[] { one.Name, Word(one.Passed, one.IsWarning), one.Detail })
        );
        terminal.Print("");
        terminal.PrintTable([
            ["light at", .. report.Albedo.Keys.Select(angle => $"{angle}")],
            .. ((string[])["red", "green", "blue"]).Select((name, channel) =>
                (string[])[name, .. report.Albedo.Values.Select(albedo => $"{albedo[channel]:F3}")]
            ),
        ]);
    }
}
