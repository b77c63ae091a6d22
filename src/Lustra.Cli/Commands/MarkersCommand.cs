using Lustra.Capture.Flat;

namespace Lustra.Cli.Commands;

internal static class MarkersCommand
{
    public static Command Create(Terminal terminal)
    {
        Option<string> output = Flags.Output("The .svg file", "markers.svg");
        Option<string> paper = Flags.Word("--paper", ["a4", "letter"], "The printer's paper [default: a4]");
        var command = new Command("markers", "Write the sheet to print and lay a sample on, for 'capture --flat'")
        {
            output,
            paper,
        };
        command.SetAction(parsed =>
        {
            using var destination = new Destination(parsed.GetValue(output), "markers", ".svg");
            string path = destination.Path;
            OutputGuard.Write(
                FileNames.Extension(path) == ".svg"
                    ? path
                    : throw new LustraException($"{path}: the sheet is an .svg file. Give it that extension."),
                MarkerSheet.ToSvg(isLetter: parsed.GetValue(paper) == "letter")
            );
            terminal.Print($"{path}: print it from a browser, on matte white paper.");
        });
        return command;
    }
}
