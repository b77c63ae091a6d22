using Lustra.Cli.Batches;
using Lustra.SphereSets;

namespace Lustra.Cli.Commands;

internal sealed class BakeCommand
{
    private readonly Command command = new("bake", "Bake materials into sphere sets");
    private readonly Argument<string[]> materials = new("MATERIAL")
    {
        Description = Flags.MaterialsHelp,
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly Option<string> output = Flags.Output(
        "The .ktx2 file; with several materials, a folder for them",
        "NAME.ktx2, or sets"
    );
    private readonly Option<SphereSetLayout?> layout = Flags.Choice<SphereSetLayout>(
        "--layout",
        "How the images are arranged [default: aligned, or anisotropic for a material that needs it]"
    );
    private readonly Option<int?> maxBytes = Flags.Whole(
        "--max-bytes",
        "All but classic: the most that the whole file may take [default: 32768, or 65536 if anisotropic]",
        BakeOptions.LeastBytes
    );
    private readonly Option<float[]> angles = Flags.Value(
        "--angles",
        "A,B,..",
        "Classic: degrees between light and view in each image [default: 0,30,60,90,120,150]",
        text => Array.ConvertAll(text.Split(','), Flags.Number)
    );

    private readonly Option<int?> size = Flags.Whole(
        "--size",
        "Classic: the side of each image [default: 512]",
        BakeOptions.MinSize,
        BakeOptions.MaxSize
    );
    private readonly Option<string> morph = Flags.Word(
        "--morph",
        ["blended", "full", "half"],
        "Classic: the paper's Equation 4, its Equation 2, or half angles [default: blended]"
    );
    private readonly BakePreview preview = new();
    private readonly Option<int?> threads = Flags.Threads();
    private readonly Option<bool> averageAzimuth = Flags.AverageAzimuth();
    private readonly BatchRunner batch;

    private BakeCommand(Terminal terminal)
    {
        command.Add(materials);
        Array.ForEach<Option>(
            [output, layout, maxBytes, angles, size, morph, .. preview.All, threads, averageAzimuth],
            command.Add
        );
        batch = new(command, terminal);
        command.SetAction(Run);
    }

    public static Command Create(Terminal terminal) => new BakeCommand(terminal).command;

    private int Run(ParseResult parsed)
    {
        BakeOptions options = ReadOptions(parsed);
        string[] inputs = parsed.GetRequiredValue(materials);
        using Destination destination = batch.Choose(parsed, parsed.GetValue(output), inputs, ("", ".ktx2"), "sets");
        string target = destination.Path;
        preview.Check(parsed, isOneSet: inputs is [var only] && !new InputSearch(target, ".ktx2").IsMany(only));
        return batch.Run(parsed, inputs, target, ".ktx2", job =>
            Bake(parsed, job, options with { Threads = job.Threads })
        );
    }

    private BakeOptions ReadOptions(ParseResult parsed)
    {
        // Without --layout, the flags that are given choose it.
        Option? classic = Array.Find<Option>([angles, size, morph], flag => parsed.GetResult(flag) is not null);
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
        if (FileNames.Extension(path) != ".ktx2")
        {
            throw new LustraException(
                $"{path}: a sphere set is a .ktx2 file. Give it that extension, or end a folder's name with a slash."
            );
        }

        OutputGuard.CheckWritable(path);
        job.Guard.Writes(preview.Path(parsed));
        Material source = job.LoadMaterial(parsed);
        BakeResult baked;
        using (var progress = new ProgressBar(job.Terminal, "Baking"))
        {
            baked = source.Bake(options, progress);
        }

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
