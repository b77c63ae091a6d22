using Lustra.Capture.Flat;

namespace Lustra.Cli.Commands;

internal sealed class MarkersCommand(Command command, Terminal terminal) : ICommand
{
    private readonly Option<string> output = command.Output("The .svg file", "markers.svg");
    private readonly Option<string> paper = command.Word(
        "--paper",
        ["a4", "letter"],
        "The printer's paper [default: a4]"
    );

    public string Summary => "Write the sheet to print and lay a sample on, for 'capture --flat'";

    public int Run(ParseResult parsed)
    {
        using var destination = new Destination(parsed.GetValue(output), "markers", ".svg");
        string path = destination.Path;
        FileErrors.CheckWritable(path, ".svg", "the sheet is an .svg file. Give it that extension.");
        OutputGuard.Write(path, MarkerSheet.ToSvg(isLetter: parsed.GetValue(paper) == "letter"));
        terminal.Print($"{path}: print it from a browser, on matte white paper.");
        return Terminal.Done;
    }
}
