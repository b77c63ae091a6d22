using System.Text.Json.Nodes;
using Lustra.Analysis;
using Lustra.Imaging;
using Lustra.Materials;

namespace Lustra.Cli.Commands;

internal static class CompareCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string> reference = new("REFERENCE") { Description = "The material taken as true" };
        Argument<string> other = new("OTHER") { Description = "The material to score" };
        Option<string> output = Flags.Output("Also draw a sheet of both and their error", isRequired: false);
        Option<bool> json = Flags.Json();
        Option<int?> threads = Flags.Threads();
        var command = new Command("compare", "Score one material against another") { reference, other, output, json, threads };
        var display = new DisplayFlags(command);
        command.SetAction(parsed =>
        {
            string? sheet = parsed.GetValue(output);
            if (sheet is not null)
            {
                ImageFile.CheckWritable(sheet);
            }

            Material first = parsed.LoadMaterial(parsed.GetRequiredValue(reference), terminal),
                second = parsed.LoadMaterial(parsed.GetRequiredValue(other), terminal);
            int threadCount = parsed.GetValue(threads) ?? 0;
            double[] errors = ProbeScore.ErrorByAngle(first.Brdf, second.Brdf, threadCount);
            if (sheet is not null)
            {
                display.Write(
                    parsed,
                    sheet,
                    ComparisonSheet.Draw((first.Brdf, first.Source.Label), (second.Brdf, second.Source.Label), errors, threadCount)
                );
            }

            Report(terminal, errors, parsed.GetValue(json));
        });
        return command;
    }

    private static void Report(Terminal terminal, double[] errors, bool asJson)
    {
        double score = ScoreCurve.Decibels(errors.Average());
        if (asJson)
        {
            IEnumerable<JsonNode> angles = ProbeScore.Angles.Zip(errors, (phi, error) =>
                new JsonObject { ["phi"] = phi, ["psnr"] = ScoreCurve.Decibels(error) }
            );
            terminal.Print(new JsonObject { ["psnr"] = score, ["angles"] = new JsonArray([.. angles]) });
            return;
        }

        terminal.Print($"probe score {score:F2} dB");
        terminal.PrintTable([
            ["PHI", .. ProbeScore.Angles.Select(phi => $"{phi}")],
            ["dB", .. errors.Select(error => $"{ScoreCurve.Decibels(error):F1}")],
        ]);
    }
}
