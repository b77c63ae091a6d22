using Lustra.Capture.Flat;

namespace Lustra.Cli.Commands;

internal static class PatternsCommand
{
    public static Command Create(Terminal terminal)
    {
        Option<string> output = Flags.Output("The folder for the patterns and their page", "patterns");
        Option<bool> overwrite = Flags.Overwrite();
        var command = new Command("patterns", "Write the patterns that make a monitor the lamp, for 'capture --flat'")
        {
            output,
            overwrite,
        };
        command.SetAction(parsed =>
        {
            using var destination = new Destination(parsed.GetValue(output), "patterns", "");
            string folder = destination.Path;
            ScreenPatterns.Save(folder, parsed.GetValue(overwrite));
            terminal.Print(
                $"{Path.Combine(folder, "index.html")}: open it to show the {ScreenPatterns.Count} patterns."
            );
        });
        return command;
    }
}
