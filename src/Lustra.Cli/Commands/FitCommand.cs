using System.Text.Json.Nodes;
using Lustra.Cli.Batches;
using Lustra.Fitting;

namespace Lustra.Cli.Commands;

internal sealed class FitCommand(Command command, Terminal terminal) : ICommand
{
    private readonly Argument<string[]> materials = command.Inputs("MATERIAL", Flags.MaterialsHelp);
    private readonly Option<string> output = command.Output(
        "The .json file; with several materials, a folder for them",
        "NAME-fit.json, or fits"
    );
    private readonly Option<string> model = command.Path(
        "--model",
        "NAME|best",
        "A model, a mix such as lambert+microfacet:distribution=beckmann, or best to rank them all. "
            + "A parameter that is given is held"
    ).AsRequired();
    private readonly Option<int?> lobes = command.Whole(
        "--lobes",
        "How many specular lobes; for best, the most [default: 1]",
        1,
        FitOptions.MaxLobes
    );
    private readonly Option<FitLoss?> loss = command.Choice<FitLoss>(
        "--loss",
        "Tone-mapped image error, log error, or cosine-weighted L2 [default: image]"
    );
    private readonly Option<int?> seed = command.Whole("--seed", "Picks the starting points [default: 0]");
    private readonly Option<bool> json = command.Json();
    private readonly Option<int?> threads = command.Threads();
    private readonly BatchRunner batch = new(command, terminal);

    public string Summary => "Fit an analytic model to materials";

    public int Run(ParseResult parsed)
    {
        var options = new FitOptions
        {
            Model = parsed.GetRequiredValue(model),
            Lobes = parsed.GetValue(lobes) ?? 1,
            Loss = parsed.GetValue(loss) ?? FitLoss.Image,
            Seed = parsed.GetValue(seed) ?? 0,
        };
        options.Validate();
        string[] inputs = parsed.GetRequiredValue(materials);
        string? named = parsed.GetValue(output);
        using Destination destination = batch.Choose(parsed, named, inputs, ("-fit", ".json"), "fits");
        var work = new Batch(job => FitOne(parsed, job, options), parsed.GetValue(threads) ?? 0);
        return batch.Run(parsed, inputs, destination.Path, ".json", work with { IsJson = parsed.GetValue(json) });
    }

    private Outcome FitOne(ParseResult parsed, Job job, FitOptions options)
    {
        var (path, terminal) = (job.Output, job.Terminal);
        FileErrors.CheckWritable(
            path,
            ".json",
            "a fit is a .json file. Give it that extension, or end a folder's name with a slash."
        );
        Material source = job.LoadMaterial();
        IReadOnlyList<FitResult> fits = terminal.Showing("Fitting", progress =>
            Fitter.Rank(source, options with { Threads = job.Threads }, progress)
        );
        fits[0].Material.Save(path);
        terminal.Warn(fits[0].Warnings);
        var sparse = fits[0].SparseScore;
        if (parsed.GetValue(json) && !job.IsInBatch)
        {
            terminal.Print(
                new JsonObject
                {
                    ["output"] = path,
                    ["psnr"] = ScoreOf(fits[0]),
                    ["heldBackReadings"] = sparse?.Readings,
                    ["coverage"] = sparse?.Coverage,
                    ["fits"] = fits.ToJsonArray(Describe),
                }
            );
        }
        else if (fits.Count > 1 && !job.IsInBatch)
        {
            terminal.PrintTable([
                [sparse is null ? "score (dB)" : "held back (dB)", "error", "parameters", "lobes", "model"],
                .. fits.Select(fit =>
                    (string[])[$"{ScoreOf(fit):F2}", $"{fit.Error:G3}", $"{fit.Parameters}", $"{fit.Lobes}", fit.Model]
                ),
            ]);
        }

        return new(
            $"{fits[0].Model}, {fits[0].Parameters} parameters, {ScoreText.Of(fits[0].Score, sparse)}",
            sparse is null ? fits[0].Score : null
        );
    }

    private static double? ScoreOf(FitResult fit) => double.IsNaN(fit.Score) ? null : fit.Score;

    private static JsonObject Describe(FitResult fit) =>
        new()
        {
            ["model"] = fit.Model,
            ["lobes"] = fit.Lobes,
            ["parameters"] = fit.Parameters,
            ["error"] = Math.Min(fit.Error, double.MaxValue),
            ["psnr"] = ScoreOf(fit),
        };
}
