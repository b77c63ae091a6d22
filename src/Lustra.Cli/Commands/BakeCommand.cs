using Lustra.Analysis;
using Lustra.Files;
using Lustra.Imaging;
using Lustra.Materials;
using Lustra.Reflectance;
using Lustra.Rendering;
using Lustra.SphereSets;

namespace Lustra.Cli.Commands;

internal sealed class BakeCommand
{
    private readonly Command command = new("bake", "Bake materials into sphere sets");
    private readonly Argument<string[]> materials = new("MATERIAL") { Description = Flags.MaterialHelp, Arity = ArgumentArity.OneOrMore };
    private readonly Option<string> output = Flags.Output("The .ktx2 file; with several materials, a folder for them");
    private readonly Option<SphereSetLayout?> layout = Flags.Choice<SphereSetLayout>(
        "--layout",
        "How the images are arranged [default: aligned]"
    );
    private readonly Option<int?> maxBytes = Flags.Whole(
        "--max-bytes",
        "Aligned: the most that the whole file may take [default: 32768]",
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
        ClassicSet.MinSize,
        ClassicSet.MaxSize
    );
    private readonly Option<ClassicMorph?> morph = Flags.Choice<ClassicMorph>(
        "--morph",
        "Classic: the paper's Equation 4, its Equation 2, or half angles [default: blended]"
    );
    private readonly Option<string> preview = new("--preview")
    {
        Description = "Also render the baked set in the studio",
        HelpName = "IMAGE",
    };
    private readonly Option<int?> threads = Flags.Threads();
    private readonly AzimuthFlag azimuth;
    private readonly Terminal terminal;

    private BakeCommand(Terminal terminal)
    {
        this.terminal = terminal;
        command.Add(materials);
        Array.ForEach<Option>([output, layout, maxBytes, angles, size, morph, preview, threads], command.Add);
        azimuth = new(command, terminal);
        command.SetAction(Run);
    }

    public static Command Create(Terminal terminal) => new BakeCommand(terminal).command;

    private int Run(ParseResult parsed)
    {
        BakeOptions options = ReadOptions(parsed);
        string[] inputs = parsed.GetRequiredValue(materials);
        string target = parsed.GetRequiredValue(output);
        if (parsed.GetValue(preview) is { } picture)
        {
            ImageFile.CheckWritable(
                inputs.Length == 1
                    ? picture
                    : throw new LustraException($"{preview.Name} shows one set. Show several with 'lustra render'.")
            );
        }

        if (inputs.Length > 1 || Directory.Exists(target) || Path.EndsInDirectorySeparator(target))
        {
            return Batch.Run(terminal, inputs, target, ".ktx2", (input, path) => Bake(parsed, input, path, options));
        }

        Bake(parsed, inputs[0], target, options);
        return Terminal.Done;
    }

    private BakeOptions ReadOptions(ParseResult parsed)
    {
        Option? classicOnly = Array.Find<Option>([angles, size, morph], option => parsed.GetResult(option) is not null);
        if (classicOnly is not null && parsed.GetValue(layout) == SphereSetLayout.Aligned)
        {
            throw new LustraException($"{classicOnly.Name} belongs to the classic layout. Size an aligned set with {maxBytes.Name}.");
        }

        BakeOptions options = new()
        {
            Layout = parsed.GetValue(layout) ?? (classicOnly is null ? SphereSetLayout.Aligned : SphereSetLayout.Classic),
        };
        if (options.Layout == SphereSetLayout.Classic && parsed.GetValue(maxBytes) is not null)
        {
            throw new LustraException(
                $"{maxBytes.Name} belongs to the aligned layout. Size a classic set with {size.Name} and {angles.Name}."
            );
        }

        options = options with
        {
            MaxBytes = parsed.GetValue(maxBytes) ?? options.MaxBytes,
            Angles = parsed.GetResult(angles) is null ? options.Angles : parsed.GetRequiredValue(angles),
            Size = parsed.GetValue(size) ?? options.Size,
            Morph = parsed.GetValue(morph) ?? options.Morph,
            Threads = parsed.GetValue(threads) ?? 0,
        };
        options.Validate();
        return options;
    }

    private void Bake(ParseResult parsed, string input, string path, BakeOptions options)
    {
        if (FileNames.Extension(path) != ".ktx2")
        {
            throw new LustraException(
                $"{path}: a sphere set is a .ktx2 file. Give it that extension, or end a folder's name with a slash."
            );
        }

        OutputFile.CheckWritable(path);
        Material material = parsed.LoadMaterial(input, terminal);
        Brdf source = azimuth.Isotropic(parsed, material, "a sphere set");
        SphereSet set = SphereSet.Bake(source, options with { Origin = material.Source.Label });
        double score = ProbeScore.Measure(source, set, options.Threads);
        set.Save(path);
        terminal.Print($"{path}: {set.FileBytes} bytes, {set.Dimensions}, probe score {score:F2} dB");
        if (parsed.GetValue(preview) is { } picture)
        {
            using var progress = new ProgressBar(terminal, "Rendering");
            Renderer.Render(new(set, material.Name), new() { Threads = options.Threads }, progress).Save(picture);
        }
    }
}
