using Lustra.Cli.Batches;

namespace Lustra.Cli.Options;

/// <summary>What a folder of materials, or a pattern, means to the commands that are no batch.</summary>
internal static class MaterialFolders
{
    /// <summary>The most that a command holds in memory at once: a MERL table takes 17 MB.</summary>
    private const int MaxAtOnce = 128;

    /// <summary>The materials that the text stands for, or null if it stands for itself.</summary>
    public static string[]? Within(ParseResult parsed, string text)
    {
        if (text == "-" && !Path.Exists(text))
        {
            throw new LustraException(
                "'-' stands for standard input, which only 'lustra eval' reads. Name a file or a pipe, such as "
                    + "/dev/stdin."
            );
        }

        // A choice among maps says that the folder is one material. So does finding no other: its reader knows why.
        var search = new InputSearch(target: "", extension: "");
        return !search.IsMany(text) ? null
            : !Directory.Exists(text) ? [.. search.Expand(text)]
            : parsed.ReadLoadOptions().Maps is null && search.Find(text) is [_, ..] found ? found
            : null;
    }

    /// <summary>For a command that shows several materials together.</summary>
    public static string[] Expand(ParseResult parsed, string[] texts) =>
        [
            .. texts.SelectMany(text =>
                Within(parsed, text) switch
                {
                    null => [text],
                    { Length: <= MaxAtOnce } found => found,
                    var found => throw new LustraException(
                        $"{text}: there are {found.Length} materials, and at most {MaxAtOnce} are opened at once. "
                            + "Name fewer, as with a pattern."
                    ),
                }
            ),
        ];

    /// <summary>For a command that takes one.</summary>
    public static string One(ParseResult parsed, Argument<string> argument)
    {
        string text = parsed.GetRequiredValue(argument);
        return Within(parsed, text) switch
        {
            null => text,
            [var only] => only,
            var found => throw new LustraException(
                $"{text}: there are {found.Length} materials ({UserText.List(found, 3)}), and "
                    + $"'lustra {parsed.CommandResult.Command.Name}' takes one. Name one of them."
            ),
        };
    }
}
