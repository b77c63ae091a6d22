using System.Text.Json.Nodes;
using Lustra.Cli.Batches;
using Lustra.Rendering;
using Lustra.Reports;
using Lustra.Runtime;
using Lustra.SphereSets;

namespace Lustra.Cli.Commands;

internal sealed class CompareCommand(Command command, Terminal terminal) : ICommand
{
    private readonly Argument<string> reference = command.Input("REFERENCE", "The material taken as true");
    private readonly Argument<string> other = command.Input(
        "OTHER",
        "The material to score, or a folder of them. Two folders are paired by their files' names"
    );
    private readonly Option<string> output = command.Output("Also draw a sheet of both and their error");
    private readonly Option<string> environment = command.Path(
        "--env",
        "IMAGE",
        "Also score under this environment, and draw the sheet there. A set as OTHER is shaded as in real time"
    );
    private readonly EnvironmentFlags skies = new(command);
    private readonly Option<EnvironmentDetail?> detail = command.Detail("For a set under --env");
    private readonly Option<bool> json = command.Json();
    private readonly Option<int?> threads = command.Threads();
    private readonly DisplayFlags display = new(command);

    public string Summary => "Score one material against another";

    public int Run(ParseResult parsed)
    {
        var (first, second) = (parsed.GetRequiredValue(reference), parsed.GetRequiredValue(other));
        var (firsts, seconds) = (MaterialFolders.Within(parsed, first), MaterialFolders.Within(parsed, second));
        string? sheet = parsed.GetValue(output);
        if (firsts is not null || seconds is not null)
        {
            return sheet is null
                ? CompareMany(parsed, Pairs(firsts, first, seconds, second))
                : throw new LustraException(
                    $"{(firsts is null ? second : first)}: this is a folder of materials, and the sheet of -o "
                        + "shows one pair. Name two materials, or leave -o out."
                );
        }

        if (sheet is not null)
        {
            Image.CheckWritable(sheet);
        }

        OutputGuard guard = new OutputGuard().Writes(sheet).Reads(first, second, parsed.GetValue(environment));
        Material[] both = parsed.LoadMaterials([first, second], terminal);
        guard.Reads(both.SelectMany(material => material.Files));
        Comparison comparison = Compare(parsed, both, skies.Load(parsed, parsed.GetValue(environment), terminal));
        if (sheet is not null)
        {
            display.Write(parsed, sheet, comparison.DrawSheet());
        }

        if (parsed.GetValue(json))
        {
            terminal.Print(ToJson(comparison));
        }
        else
        {
            PrintText(comparison);
        }

        return Terminal.Done;
    }

    // One material goes with each of a folder. Of two folders, those go together that have one stem.
    private (string, string)[] Pairs(string[]? firsts, string first, string[]? seconds, string second)
    {
        if (firsts is null || seconds is null)
        {
            return [.. from a in firsts ?? [first] from b in seconds ?? [second] select (a, b)];
        }

        ILookup<string, string> byStem = seconds.ToLookup(BatchItem.Stem, StringComparer.OrdinalIgnoreCase);
        (string First, string Second)[] pairs = [.. from a in firsts from b in byStem[BatchItem.Stem(a)] select (a, b)];
        if (pairs.Length == 0)
        {
            throw new LustraException(
                $"'{first}' and '{second}' are folders of materials, which are paired by name, and no name is in both. "
                    + "Name one material in place of either."
            );
        }

        string[] alone =
        [
            .. firsts.Except(pairs.Select(pair => pair.First)),
            .. seconds.Except(pairs.Select(pair => pair.Second)),
        ];
        if (alone.Length > 0)
        {
            terminal.Note($"the folders are paired by name, which leaves out {UserText.List(alone)}.");
        }

        return pairs;
    }

    private int CompareMany(ParseResult parsed, (string First, string Second)[] pairs)
    {
        EnvironmentMap? sky = skies.Load(parsed, parsed.GetValue(environment), terminal);
        var report = new FolderReport(terminal, parsed.GetValue(json));
        foreach (var (first, second) in pairs)
        {
            report.Add(new() { ["reference"] = first, ["other"] = second }, () =>
            {
                Comparison comparison = Compare(parsed, parsed.LoadMaterials([first, second], terminal), sky);
                if (!parsed.GetValue(json))
                {
                    string turned = comparison.TurnedScore is { } all ? $", turned score {all:F2} dB" : "",
                        lit = comparison.EnvironmentScore is { } score ? $", environment score {score:F2} dB" : "";
                    terminal.Print($"{second} against {first}: probe score {comparison.Score:F2} dB{turned}{lit}");
                }

                return ToJson(comparison);
            });
        }

        return report.Finish();
    }

    private Comparison Compare(ParseResult parsed, Material[] both, EnvironmentMap? sky)
    {
        var (first, second) = (both[0], both[1]);
        if (parsed.GetValue(detail) is not null && (sky is null || second.Brdf is not SphereSet))
        {
            throw new LustraException(
                $"{detail.Name} needs {environment.Name}, and a sphere set as {other.Name}. Leave it out."
            );
        }

        var comparison = Comparison.Run(
            first,
            second,
            sky,
            parsed.GetValue(detail) ?? EnvironmentDetail.High,
            parsed.GetValue(threads) ?? 0
        );
        terminal.Warn(comparison.Warnings);
        return comparison;
    }

    private static JsonObject ToJson(Comparison comparison)
    {
        JsonArray angles = comparison.ScoreByAngle.ToJsonArray(angle => new JsonObject
        {
            ["phi"] = angle.Key,
            ["psnr"] = angle.Value,
        });
        var result = new JsonObject { ["psnr"] = comparison.Score, ["angles"] = angles };
        if (comparison.TurnedScore is { } turned)
        {
            result["turnedPsnr"] = turned;
        }

        if (comparison.EnvironmentScore is { } score)
        {
            result["environment"] = new JsonObject { ["psnr"] = score, ["lookUps"] = comparison.LookUps };
        }

        return result;
    }

    private void PrintText(Comparison comparison)
    {
        terminal.Print($"probe score {comparison.Score:F2} dB");
        terminal.PrintTable([
            ["PHI", .. comparison.ScoreByAngle.Keys.Select(phi => $"{phi}")],
            ["dB", .. comparison.ScoreByAngle.Values.Select(score => $"{score:F1}")],
        ]);
        if (comparison.TurnedScore is { } turned)
        {
            terminal.Print($"turned score {turned:F2} dB");
        }

        if (comparison.EnvironmentScore is { } underSky)
        {
            string how = comparison.LookUps is { } count ? $"look-ups: {count}" : "path-traced";
            terminal.Print($"environment score {underSky:F2} dB, {how}");
        }
    }
}
