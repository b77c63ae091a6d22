using System.Text.Json.Nodes;
using Lustra.Analysis;

namespace Lustra.Cli.Commands;

internal sealed class CheckCommand(Command command, Terminal terminal) : ICommand
{
    private readonly Argument<string> material = command.Input("MATERIAL", Flags.MaterialHelp);
    private readonly Option<bool> json = command.Json();
    private readonly Option<int?> threads = command.Threads();

    public string Summary => "Check non-negativity, reciprocity, energy, isotropy and sampling; exit 1 if any fails";

    public int Run(ParseResult parsed)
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
            PrintText(report);
        }

        return report.Passed ? Terminal.Done : Terminal.SomeFailed;
    }

    private static string Word(bool passed, bool isWarning) => !passed ? "fail" : isWarning ? "warn" : "pass";

    private static JsonObject ToJson(BrdfCheck report) =>
        new()
        {
            ["passed"] = report.Passed,
            ["checks"] = report.Results.ToJsonArray(result => new JsonObject
            {
                ["name"] = result.Name,
                ["status"] = Word(result.Passed, result.IsWarning),
                ["value"] = JsonValues.Number(result.Value),
                ["detail"] = result.Detail,
            }),
            ["albedo"] = JsonValues.ByAngle(report.Albedo),
        };

    private void PrintText(BrdfCheck report)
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
