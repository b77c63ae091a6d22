using System.CommandLine.Help;
using System.Globalization;
using Lustra.Cli.Commands;

namespace Lustra.Cli;

internal static class Program
{
    private static readonly Entry[] Commands =
    [
        new("bake", (command, terminal) => new BakeCommand(command, terminal)),
        new("render", (command, terminal) => new RenderCommand(command, terminal)),
        new("compare", (command, terminal) => new CompareCommand(command, terminal)),
        new("eval", (command, terminal) => new EvalCommand(command, terminal)),
        new("info", (command, terminal) => new InfoCommand(command, terminal)),
        new("convert", (command, terminal) => new ConvertCommand(command, terminal)),
        new("check", (command, terminal) => new CheckCommand(command, terminal)),
        new("fit", (command, terminal) => new FitCommand(command, terminal)),
        new("plot", (command, terminal) => new PlotCommand(command, terminal)),
        new("capture", (command, terminal) => new CaptureCommand(command, terminal), HasMaterial: false),
        new("markers", (command, terminal) => new MarkersCommand(command, terminal), HasMaterial: false),
        new("patterns", (command, terminal) => new PatternsCommand(command, terminal), HasMaterial: false),
        new("microgeometry", (command, terminal) => new MicrogeometryCommand(command, terminal), HasMaterial: false),
        new("export", (command, terminal) => new ExportCommand(command, terminal)),
        new("view", (command, terminal) => new ViewCommand(command, terminal)),
        new("models", (command, terminal) => new ModelsCommand(command, terminal), HasMaterial: false),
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
        foreach (var (name, define, hasMaterial) in named.Length > 0 ? named : Commands)
        {
            var command = new Command(name);
            ICommand defined = define(command, terminal);
            command.Description = defined.Summary;
            command.SetAction(defined.Run);
            root.Add(hasMaterial ? command.WithMaterialFlags() : command);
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
        static bool IsFlag(string word) => word.StartsWith("--", StringComparison.Ordinal) && !Path.Exists(word);
        if (loose.Concat(parsed.UnmatchedTokens).FirstOrDefault(IsFlag) is { } flag)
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

    private sealed record Entry(string Name, Func<Command, Terminal, ICommand> Define, bool HasMaterial = true);
}
