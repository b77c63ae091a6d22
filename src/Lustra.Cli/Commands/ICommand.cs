namespace Lustra.Cli.Commands;

/// <summary>A command's fields add its arguments and flags to the parser, in the order that its help shows.</summary>
internal interface ICommand
{
    string Summary { get; }

    /// <summary>Returns the exit code.</summary>
    int Run(ParseResult parsed);
}
