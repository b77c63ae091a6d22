using System.CommandLine.Help;
using System.Globalization;
using Lustra.Cli.Commands;
using Lustra.Files;

namespace Lustra.Cli;

internal static class Program
{
    public static int Main(string[] args) => Run(args, Terminal.OfProcess());

    public static int Run(string[] args, Terminal terminal)
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        var root = new Command("lustra", "Turns measured materials into small sphere sets, and inspects, compares and renders them.")
        {
            new HelpOption(),
            new VersionOption(),
            BakeCommand.Create(terminal).WithMaterialFlags(),
            RenderCommand.Create(terminal).WithMaterialFlags(),
            CompareCommand.Create(terminal).WithMaterialFlags(),
            EvalCommand.Create(terminal).WithMaterialFlags(),
            InfoCommand.Create(terminal).WithMaterialFlags(),
            ConvertCommand.Create(terminal).WithMaterialFlags(),
            CheckCommand.Create(terminal).WithMaterialFlags(),
            FitCommand.Create(terminal).WithMaterialFlags(),
            PlotCommand.Create(terminal).WithMaterialFlags(),
            CaptureCommand.Create(terminal),
            ExportCommand.Create(terminal).WithMaterialFlags(),
            ViewCommand.Create(terminal).WithMaterialFlags(),
            ModelsCommand.Create(terminal),
        };

        // Without response files, a path may begin with '@'.
        ParseResult parsed = root.Parse(
            args is [] ? ["--help"] : args,
            new() { ResponseFileTokenReplacer = null, EnablePosixBundling = false }
        );
        try
        {
            if (parsed.Action is not HelpAction && UsageProblem(parsed) is { } problem)
            {
                string command = parsed.CommandResult.Command == root ? "" : $"{parsed.CommandResult.Command.Name} ";
                return terminal.Fail($"{problem} See 'lustra {command}--help'.");
            }

            int code = parsed.Invoke(
                new()
                {
                    Output = terminal.Out,
                    Error = terminal.Error,
                    EnableDefaultExceptionHandler = false,
                    ProcessTerminationTimeout = null,
                }
            );
            terminal.Out.Flush();
            return code;
        }
        catch (LustraException e)
        {
            return terminal.Fail(e.Message);
        }
        catch (OutOfMemoryException)
        {
            return terminal.Fail("There is not enough memory for this. Use a smaller image, mesh or set.");
        }
        catch (IOException e)
        {
            return terminal.Fail($"Standard output cannot be written ({e.Message.TrimEnd('.')}).");
        }
    }

    // The parser would take a misspelt option for one more MATERIAL, and then report something else.
    private static string? UsageProblem(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        IEnumerable<string> loose = command
            .Arguments.SelectMany(argument => parsed.GetResult(argument)?.Tokens ?? [])
            .Select(token => token.Value);
        if (
            loose
                .Concat(parsed.UnmatchedTokens)
                .FirstOrDefault(word => word.StartsWith("--", StringComparison.Ordinal) && !Path.Exists(word)) is
            { } flag
        )
        {
            return $"There is no option '{Wording.Excerpt(flag)}'. Did you mean '{Wording.Nearest(flag, command.Options.Select(option => option.Name))}'?";
        }

        return command.Subcommands.Count > 0 && parsed.UnmatchedTokens is [var word, ..]
                ? $"There is no command '{Wording.Excerpt(word)}'. Did you mean '{Wording.Nearest(word, command.Subcommands.Select(sub => sub.Name))}'?"
            : parsed.Errors is [var error, ..] ? Wording.Excerpt(error.Message, 300)
            : null;
    }
}
