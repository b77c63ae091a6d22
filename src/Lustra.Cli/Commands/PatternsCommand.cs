using Lustra.Capture.Flat;

namespace Lustra.Cli.Commands;

internal sealed class PatternsCommand(Command command, Terminal terminal) : ICommand
{
    private readonly Option<string> output = command.Output("The folder for the patterns and their page", "patterns");
    private readonly Option<bool> overwrite = command.Overwrite();

    public string Summary => "Write the patterns that make a monitor the lamp, for 'capture --flat'";

    public int Run(ParseResult parsed)
    {
        using var destination = new Destination(parsed.GetValue(output), "patterns", "");
        string folder = destination.Path;
        ScreenPatterns.Save(folder, parsed.GetValue(overwrite));
        terminal.Print($"{Path.Combine(folder, "index.html")}: open it to show the {ScreenPatterns.Count} patterns.");
        return Terminal.Done;
    }
}
