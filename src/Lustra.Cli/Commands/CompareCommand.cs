using System.Text.Json.Nodes;
using Lustra.Cli.Options;
using Lustra.Imaging;
using Lustra.Materials;
using Lustra.Rendering;
using Lustra.Reports;
using Lustra.Runtime;
using Lustra.SphereSets;

namespace Lustra.Cli.Commands;

internal sealed class CompareCommand
{
    private readonly Command command = new("compare", "Score one material against another");
    private readonly Argument<string> reference = new("REFERENCE") { Description = "The material taken as true" };
    private readonly Argument<string> other = new("OTHER") { Description = "The material to score" };
    private readonly Option<string> output = Flags.Output("Also draw a sheet of both and their error");
    private readonly Option<string> environment = Flags.Path(
        "--env",
        "IMAGE",
        "Also score under this environment, and draw the sheet there. A set as OTHER is shaded as in real time"
    );
    private readonly Option<EnvironmentDetail?> detail = Flags.Detail("For a set under --env");
    private readonly Option<bool> json = Flags.Json();
    private readonly Option<int?> threads = Flags.Threads();
    private readonly DisplayFlags display;
    private readonly Terminal terminal;

    private CompareCommand(Terminal terminal)
    {
        this.terminal = terminal;
        command.Add(reference);
        command.Add(other);
        Array.ForEach<Option>(
            [output, environment, .. AssetFlags.ForEnvironment(), detail, json, threads],
            command.Add
        );
        display = new(command);
        command.SetAction(Run);
    }

    public static Command Create(Terminal terminal) => new CompareCommand(terminal).command;

    private void Run(ParseResult parsed)
    {
        string? sheet = parsed.GetValue(output);
        if (sheet is not null)
        {
            Image.CheckWritable(sheet);
        }

        Material[] both = parsed.LoadMaterials(
            [parsed.GetRequiredValue(reference), parsed.GetRequiredValue(other)],
            terminal
        );
        var (first, second) = (both[0], both[1]);
        EnvironmentMap? sky = parsed.LoadEnvironment(parsed.GetValue(environment), terminal);
        if (parsed.GetValue(detail) is not null && (sky is null || second.Brdf is not SphereSet))
        {
            throw new LustraException(
                $"{detail.Name} needs {environment.Name}, and a sphere set as {other.Name}. Leave it out."
            );
        }

        var comparison = Comparison.Run(
            first,
            second,
            new()
            {
                Environment = sky,
                Detail = parsed.GetValue(detail) ?? EnvironmentDetail.High,
                Threads = parsed.GetValue(threads) ?? 0,
            }
        );
        terminal.Warn(comparison.Warnings);
        if (sheet is not null)
        {
            display.Write(parsed, sheet, comparison.DrawSheet());
        }

        (parsed.GetValue(json) ? PrintJson : (Action<Comparison>)PrintText)(comparison);
    }

    private void PrintJson(Comparison comparison)
    {
        IEnumerable<JsonNode> angles = comparison.ScoreByAngle.Select(angle => new JsonObject
        {
            ["phi"] = angle.Key,
            ["psnr"] = angle.Value,
        });
        var result = new JsonObject { ["psnr"] = comparison.Score, ["angles"] = new JsonArray([.. angles]) };
        if (comparison.TurnedScore is { } turned)
        {
            result["turnedPsnr"] = turned;
        }

        if (comparison.EnvironmentScore is { } score)
        {
            result["environment"] = new JsonObject { ["psnr"] = score, ["lookUps"] = comparison.LookUps };
        }

        terminal.Print(result);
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
