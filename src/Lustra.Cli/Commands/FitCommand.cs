using System.Text.Json.Nodes;
using Lustra.Cli.Batches;
using Lustra.Fitting;

namespace Lustra.Cli.Commands;

internal sealed class FitCommand
{
    private readonly Command command = new("fit", "Fit an analytic model to materials");
    private readonly Argument<string[]> materials = new("MATERIAL")
    {
        Description = Flags.MaterialsHelp,
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly Option<string> output = Flags.Output(
        "The .json file; with several materials, a folder for them",
        "NAME-fit.json, or fits"
    );
    private readonly Option<string> model = new("--model")
    {
        Description =
            "A model, a mix such as lambert+microfacet:distribution=beckmann, or best to rank them all. "
            + "A parameter that is given is held",
        HelpName = "NAME|best",
        Required = true,
    };
    private readonly Option<int?> lobes = Flags.Whole(
        "--lobes",
        "How many specular lobes; for best, the most [default: 1]",
        1,
        FitOptions.MaxLobes
    );
    private readonly Option<FitLoss?> loss = Flags.Choice<FitLoss>(
        "--loss",
        "Tone-mapped image error, log error, or cosine-weighted L2 [default: image]"
    );
    private readonly Option<int?> seed = Flags.Whole("--seed", "Picks the starting points [default: 0]");
    private readonly Option<bool> json = Flags.Json();
    private readonly Option<int?> threads = Flags.Threads();
    private readonly BatchRunner batch;

    private FitCommand(Terminal terminal)
    {
        command.Add(materials);
        Array.ForEach<Option>([output, model, lobes, loss, seed, json, threads], command.Add);
        batch = new(command, terminal);
        command.SetAction(Run);
    }

    public static Command Create(Terminal terminal) => new FitCommand(terminal).command;

    private int Run(ParseResult parsed)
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
        using Destination destination = batch.Choose(
            parsed,
            parsed.GetValue(output),
            inputs,
            ("-fit", ".json"),
            "fits"
        );
        return batch.Run(
            parsed,
            inputs,
            destination.Path,
            ".json",
            job => FitOne(parsed, job, options with { Threads = job.Threads }),
            parsed.GetValue(json)
        );
    }

    private Outcome FitOne(ParseResult parsed, Job job, FitOptions options)
    {
        var (path, terminal) = (job.Output, job.Terminal);
        OutputGuard.CheckWritable(
            FileNames.Extension(path) == ".json"
                ? path
                : throw new LustraException(
                    $"{path}: a fit is a .json file. Give it that extension, or end a folder's name with a slash."
                )
        );
        Material source = job.LoadMaterial(parsed);
        IReadOnlyList<FitResult> fits;
        using (var progress = new ProgressBar(terminal, "Fitting"))
        {
            fits = Fitter.Rank(source, options, progress);
        }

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
                    ["fits"] = new JsonArray([.. fits.Select(Describe)]),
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
