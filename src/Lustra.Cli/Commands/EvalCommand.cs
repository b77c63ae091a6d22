namespace Lustra.Cli.Commands;

internal sealed class EvalCommand(Command command, Terminal terminal) : ICommand
{
    private const int BlockRows = 4096;
    private const string Piped = "-",
        PipedName = "standard input";

    private readonly Argument<string> material = command.Input(
        "MATERIAL",
        $"{Flags.MaterialHelp}; or - for standard input"
    );
    private readonly Argument<string> directions = command.Input(
        "DIRECTIONS",
        "CSV with the columns theta_l, phi_l, theta_v and phi_v, in degrees; or - for standard input"
    );
    private readonly Option<string> lookup = command.Word(
        "--lookup",
        ["linear", "nearest", "floor"],
        "Interpolate a MERL table, or read one cell of it [default: linear]"
    );
    private readonly Option<int?> threads = command.Threads();

    public string Summary => "Print the BRDF, without the cosine, for each row of a table";

    public int Run(ParseResult parsed)
    {
        LoadOptions options = parsed.ReadLoadOptions() with { MerlLookup = parsed.GetValue(lookup) ?? "linear" };
        var (text, path) = (parsed.GetRequiredValue(material), parsed.GetRequiredValue(directions));
        if (text == Piped && path == Piped)
        {
            throw new LustraException(
                "Standard input can hold the material or the directions, and not both. Name a file for one."
            );
        }

        using Stream input = Console.OpenStandardInput();
        Material loaded = text == Piped
            ? Material.Load(input, PipedName, options with { Folder = "." })
            : Material.Load(MaterialFolders.One(parsed, material), options);
        terminal.Warn(loaded.Warnings, $"{(text == Piped ? PipedName : text)}: ");
        var (lights, views, warnings) = path == Piped
            ? Directions.Load(input, options.CsvAngles)
            : Directions.Load(path, options.CsvAngles);
        terminal.Warn(warnings, $"{(path == Piped ? PipedName : path)}: ");
        var values = new Rgb[lights.Length];
        Cores.For((values.Length + BlockRows - 1) / BlockRows, parsed.GetValue(threads) ?? 0, block =>
        {
            Range rows = (block * BlockRows)..Math.Min((block + 1) * BlockRows, values.Length);
            loaded.Brdf.Evaluate(lights.AsSpan(rows), views.AsSpan(rows), values.AsSpan(rows));
        });
        terminal.Print("r,g,b");
        foreach (Rgb value in values)
        {
            terminal.Out.WriteLine($"{value.R},{value.G},{value.B}");
        }

        return Terminal.Done;
    }
}
