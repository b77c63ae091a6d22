using Lustra.Reports;

namespace Lustra.Cli.Commands;

internal sealed class PlotCommand(Command command, Terminal terminal) : ICommand
{
    private const int MaxAngles = 16;

    private readonly Argument<string[]> materials = command.Inputs("MATERIAL", Flags.MaterialHelp);
    private readonly Option<PlotKind?> kind = command.Choice<PlotKind>(
        "--kind",
        "The first four are curves, and the rest pictures [default: polar]"
    );
    private readonly Option<string> output = command.Output(
        "For curves .svg, or .csv for the numbers alone; for pictures .png, .jpg or .exr",
        "NAME-plot.svg or .png"
    );
    private readonly Option<float[]> angles = command.Value(
        "--angles",
        "A,B,..",
        "What is held: the light's angle for polar and lobe, theta_d for theta-h, theta_h for theta-d, PHI for spheres",
        text =>
            text.Split(',') is { Length: <= MaxAngles } parts
                ? Array.ConvertAll(parts, Flags.Number)
                : throw new FormatException($"at most {MaxAngles} angles")
    );
    private readonly Option<bool> log = command.Switch("--log", "Use a logarithmic scale");
    private readonly Option<bool> cosine = command.Switch("--cosine", "Multiply by the light's cosine");
    private readonly Option<string> channel = command.Word(
        "--channel",
        ["rgb", "luminance", "red", "green", "blue"],
        "What a curve shows [default: rgb for one or two curves, else luminance]"
    );
    private readonly Option<string> csv = command.Path("--csv", "PATH", "Also write the curves' numbers");
    private readonly Option<int?> threads = command.Threads();

    public string Summary => "Plot materials, over each other or side by side";

    public int Run(ParseResult parsed)
    {
        var options = new PlotOptions
        {
            Kind = parsed.GetValue(kind) ?? PlotKind.Polar,
            Angles = parsed.GetResult(angles) is null ? null : parsed.GetValue(angles),
            IsLogarithmic = parsed.GetValue(log),
            WithCosine = parsed.GetValue(cosine),
            Channel = parsed.GetValue(channel),
            Threads = parsed.GetValue(threads) ?? 0,
        };
        using var destination = Destination.After(
            parsed.GetValue(output),
            parsed.GetRequiredValue(materials)[0],
            options.IsPicture ? ".png" : ".svg",
            "-plot"
        );
        var (path, table) = (destination.Path, parsed.GetValue(csv));
        options.Validate();
        if (table is not null && options.IsPicture)
        {
            throw new LustraException($"{csv.Name} writes curves, and this kind of plot is a picture. Leave it out.");
        }

        Plot.CheckWritable(path, options);
        OutputGuard.CheckWritable(table ?? path);
        string[] texts = MaterialFolders.Expand(parsed, parsed.GetRequiredValue(materials));
        OutputGuard guard = new OutputGuard().Writes(path, table).Reads(texts);
        Material[] all = parsed.LoadMaterials(texts, terminal);
        guard.Reads(all.SelectMany(material => material.Files));

        // Materials of one name are told apart by the text that named them.
        var plot = Plot.Create(
            all.Zip(texts, (one, text) => all.Count(other => other.Name == one.Name) > 1 ? new(one.Brdf, text) : one),
            options
        );
        terminal.Warn(plot.Warnings);
        plot.Save(path);
        destination.Tell(terminal);
        if (table is not null)
        {
            OutputGuard.Write(table, plot.ToCsv());
        }

        return Terminal.Done;
    }
}
