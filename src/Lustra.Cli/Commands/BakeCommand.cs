using Lustra.Cli.Batches;
using Lustra.SphereSets;

namespace Lustra.Cli.Commands;

internal sealed class BakeCommand(Command command, Terminal terminal) : ICommand
{
    private readonly Argument<string[]> materials = command.Inputs("MATERIAL", Flags.MaterialsHelp);
    private readonly Option<string> output = command.Output(
        "The .ktx2 file; with several materials, a folder for them",
        "NAME.ktx2, or sets"
    );
    private readonly Option<SphereSetLayout?> layout = command.Choice<SphereSetLayout>(
        "--layout",
        "How the images are arranged [default: aligned, or anisotropic for a material that needs it]"
    );
    private readonly Option<int?> maxBytes = command.Whole(
        "--max-bytes",
        "All but classic: the most that the whole file may take [default: 49152, or 65536 if anisotropic]",
        BakeOptions.LeastBytes
    );
    private readonly Option<float[]> angles = command.Value(
        "--angles",
        "A,B,..",
        "Classic: degrees between light and view in each image [default: 0,30,60,90,120,150]",
        text => Array.ConvertAll(text.Split(','), Flags.Number)
    );

    private readonly Option<int?> size = command.Whole(
        "--size",
        "Classic: the side of each image [default: 512]",
        BakeOptions.MinSize,
        BakeOptions.MaxSize
    );
    private readonly Option<string> morph = command.Word(
        "--morph",
        ["blended", "full", "half"],
        "Classic: the paper's Equation 4, its Equation 2, or half angles [default: blended]"
    );
    private readonly BakePreview preview = new(command);
    private readonly Option<int?> threads = command.Threads();
    private readonly Option<bool> averageAzimuth = command.AverageAzimuth();
    private readonly BatchRunner batch = new(command, terminal);

    public string Summary => "Bake materials into sphere sets";

    public int Run(ParseResult parsed)
    {
        BakeOptions options = ReadOptions(parsed);
        string[] inputs = parsed.GetRequiredValue(materials);
        using Destination destination = batch.Choose(parsed, parsed.GetValue(output), inputs, ("", ".ktx2"), "sets");
        string target = destination.Path;
        preview.Check(parsed, isOneSet: inputs is [var only] && !new InputSearch(target, ".ktx2").IsMany(only));
        var work = new Batch(job => Bake(parsed, job, options), parsed.GetValue(threads) ?? 0);
        return batch.Run(parsed, inputs, target, ".ktx2", work);
    }

    private BakeOptions ReadOptions(ParseResult parsed)
    {
        // Without --layout, the flags that are given choose it.
        Option? classic = parsed.Given(angles, size, morph).FirstOrDefault();
        var options = new BakeOptions
        {
            Layout = parsed.GetValue(layout) ?? (classic is null ? SphereSetLayout.Aligned : SphereSetLayout.Classic),
        };
        if (options.Layout != SphereSetLayout.Classic && classic is not null)
        {
            throw new LustraException(
                $"{classic.Name} belongs to the classic layout. Size an aligned set with {maxBytes.Name}."
            );
        }

        if (options.Layout == SphereSetLayout.Classic && parsed.GetResult(maxBytes) is not null)
        {
            throw new LustraException(
                $"{maxBytes.Name} belongs to the aligned layout. Size a classic set with {size.Name} and {angles.Name}."
            );
        }

        options = options with
        {
            AverageAzimuth = parsed.GetValue(averageAzimuth),
            Angles = parsed.GetResult(angles) is null ? options.Angles : parsed.GetRequiredValue(angles),
            Size = parsed.GetValue(size) ?? options.Size,
            Morph = parsed.GetValue(morph) ?? options.Morph,
        };
        options = parsed.GetValue(maxBytes) is { } budget ? options with { MaxBytes = budget } : options;
        options.Validate();
        return options;
    }

    private Outcome Bake(ParseResult parsed, Job job, BakeOptions options)
    {
        string path = job.Output;
        FileErrors.CheckWritable(
            path,
            ".ktx2",
            "a sphere set is a .ktx2 file. Give it that extension, or end a folder's name with a slash."
        );
        job.Guard.Writes(preview.Path(parsed));
        Material source = job.LoadMaterial();
        BakeResult baked = job.Terminal.Showing("Baking", progress =>
            source.Bake(options with { Threads = job.Threads }, progress)
        );
        baked.Set.Save(path);
        job.Terminal.Warn(baked.Warnings);
        string rival = preview.Draw(parsed, job, source, baked);
        string turned = baked.TurnedScore is { } score ? $", turned score {score:F2} dB" : "";
        string scored = ScoreText.Of(baked.Score, baked.SparseScore);
        return new(
            $"{baked.Set.FileBytes} bytes, {baked.Set.Dimensions}, {scored}{rival}{turned}",
            baked.SparseScore is null ? baked.Score : null,
            baked.TurnedScore
        );
    }
}
