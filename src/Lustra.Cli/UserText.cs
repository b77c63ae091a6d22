using Fastenshtein;

namespace Lustra.Cli;

/// <summary>Matches, quotes and corrects what a user typed.</summary>
internal static class UserText
{
    /// <summary>In any letter case, and with or without hyphens, underscores and spaces.</summary>
    public static bool Matches(string name, string typed) => Letters(name).SequenceEqual(Letters(typed));

    /// <summary>Cut to a readable length, never inside a character.</summary>
    public static string Excerpt(string text, int maxLength = 60) =>
        text.Length <= maxLength ? text : $"{string.Concat(text.EnumerateRunes().Take(maxLength))}...";

    public static string List(string[] items, int most = 12) =>
        items.Length > most + 1 ? List([.. items[..most], $"{items.Length - most} more"], most)
        : items is [_, .., var last] ? $"{string.Join(", ", items[..^1])} and {last}"
        : string.Concat(items);

    /// <summary>The name with the fewest edits from what was typed. One that contains it counts as close.</summary>
    public static string Nearest(string typed, IEnumerable<string> names)
    {
        string wanted = Excerpt(typed).ToLowerInvariant();
        return names.MinBy(name =>
            name.Contains(wanted, StringComparison.Ordinal) ? 1.5 : Levenshtein.Distance(wanted, name)
        )!;
    }

    private static IEnumerable<char> Letters(string name) => name.ToUpperInvariant().Where(c => !"-_ ".Contains(c));
}
