using System.CommandLine.Help;
using System.Globalization;
using Lustra.Cli.Commands;

namespace Lustra.Cli;

internal static class Program
{
    private static readonly Entry[] Commands =
    [
        new("bake", terminal => BakeCommand.Create(terminal).WithMaterialFlags()),
        new("render", terminal => RenderCommand.Create(terminal).WithMaterialFlags()),
        new("compare", terminal => CompareCommand.Create(terminal).WithMaterialFlags()),
        new("eval", terminal => EvalCommand.Create(terminal).WithMaterialFlags()),
        new("info", terminal => InfoCommand.Create(terminal).WithMaterialFlags()),
        new("convert", terminal => ConvertCommand.Create(terminal).WithMaterialFlags()),
        new("check", terminal => CheckCommand.Create(terminal).WithMaterialFlags()),
        new("fit", terminal => FitCommand.Create(terminal).WithMaterialFlags()),
        new("plot", terminal => PlotCommand.Create(terminal).WithMaterialFlags()),
        new("capture", terminal => CaptureCommand.Create(terminal)),
        new("markers", terminal => MarkersCommand.Create(terminal)),
        new("patterns", terminal => PatternsCommand.Create(terminal)),
        new("microgeometry", terminal => MicrogeometryCommand.Create(terminal)),
        new("export", terminal => ExportCommand.Create(terminal).WithMaterialFlags()),
        new("view", terminal => ViewCommand.Create(terminal).WithMaterialFlags()),
        new("models", terminal => ModelsCommand.Create(terminal)),
    ];

    public static IEnumerable<string> CommandNames => Commands.Select(command => command.Name);

    public static int Main(string[] args) => Run(args, Terminal.OfProcess());

    public static int Run(string[] args, Terminal terminal)
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        using StatusLine? status = terminal.IsInteractive ? new(terminal.Error) : null;
        terminal = status is null ? terminal : terminal.With(status);
        ParseResult parsed = Parse(args, terminal);
        try
        {
            if (parsed.Action is not HelpAction && UsageProblem(parsed) is { } problem)
            {
                string command =
                    parsed.CommandResult == parsed.RootCommandResult ? "" : $"{parsed.CommandResult.Command.Name} ";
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
            if (parsed.Action is HelpAction)
            {
                HelpExamples.Print(terminal, parsed.CommandResult.Command.Name);
            }

            terminal.Out.Flush();
            return code;
        }
        catch (LustraException e)
        {
            return terminal.Fail(e.Diagnostic.WithFlags());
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

    public static ParseResult Parse(string[] args, Terminal terminal)
    {
        var root = new Command(
            "lustra",
            "Turns measured materials into small sphere sets, and inspects, compares and renders them."
        )
        {
            new HelpOption(),
            new VersionOption(),
        };

        // Building a command takes longer than some take to run, so the others are built only to be listed.
        var named = Array.FindAll(Commands, command => args.Length > 0 && command.Name == args[0]);
        foreach (var (_, create) in named.Length > 0 ? named : Commands)
        {
            root.Add(create(terminal));
        }

        // Without response files, a path may begin with '@'.
        return root.Parse(
            args is [] ? ["--help"] : args,
            new() { ResponseFileTokenReplacer = null, EnablePosixBundling = false }
        );
    }

    // The parser would take a misspelt option for one more MATERIAL, and then report something else.
    public static string? UsageProblem(ParseResult parsed)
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
            return $"There is no option '{UserText.Excerpt(flag)}'. "
                + $"Did you mean '{UserText.Nearest(flag, command.Options.Select(option => option.Name))}'?";
        }

        return command.Subcommands.Count > 0 && parsed.UnmatchedTokens is [var word, ..]
                ? $"There is no command '{UserText.Excerpt(word)}'. "
                    + $"Did you mean '{UserText.Nearest(word, command.Subcommands.Select(sub => sub.Name))}'?"
            : parsed.Errors is [var error, ..] ? UserText.Excerpt(error.Message, 300)
            : null;
    }

    private sealed record Entry(string Name, Func<Terminal, Command> Create);
}
