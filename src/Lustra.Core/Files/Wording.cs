using System.Globalization;
using Fastenshtein;

namespace Lustra.Files;

/// <summary>Pieces of messages that quote or correct what a user wrote.</summary>
internal static class Wording
{
    /// <summary>A user's text on one line, without control characters, cut to a readable length.</summary>
    public static string Excerpt(string text, int maxLength = 60)
    {
        int kept = text.Length <= maxLength ? text.Length : maxLength - (char.IsLowSurrogate(text[maxLength]) ? 1 : 0);
        string line = string.Concat(text[..kept].Select(c => char.IsControl(c) ? ' ' : c))
            .Replace("\uFFFD", "<not UTF-8>", StringComparison.Ordinal);
        return kept < text.Length ? line + "..." : line;
    }

    /// <summary>"a, b and c"; past <paramref name="most"/> items, the rest are counted.</summary>
    public static string List(IEnumerable<string> items, int most = 12)
    {
        string[] all = [.. items];
        all = all.Length > most + 1 ? [.. all[..most], $"{all.Length - most} more"] : all;
        return all is [_, .., var last] ? $"{string.Join(", ", all[..^1])} and {last}" : string.Concat(all);
    }

    public static string Number(double value) =>
        value
            .ToString("G7", CultureInfo.InvariantCulture)
            .Replace("E+", "e", StringComparison.Ordinal)
            .Replace('E', 'e');

    /// <summary>The first of <see cref="ByNearness"/>.</summary>
    public static string Nearest(string typed, IEnumerable<string> candidates) => ByNearness(typed, candidates).First();

    /// <summary>By the edits from <paramref name="typed"/>; a candidate that contains it wins a tie.</summary>
    public static IEnumerable<string> ByNearness(string typed, IEnumerable<string> candidates)
    {
        string wanted = Excerpt(typed).ToLowerInvariant();
        return
            from candidate in candidates
            let name = candidate.ToLowerInvariant()
            let edits = Levenshtein.Distance(wanted, name)
            orderby name.Contains(wanted, StringComparison.Ordinal) ? Math.Min(edits, 2) - 0.5 : edits
            select candidate;
    }

    /// <summary>What is wrong with a value outside its range, NaN included, or else null.</summary>
    public static string? OutOfRange(string what, float value, float min, float max) =>
        value >= min && value <= max
            ? null
            : $"{what} is {Number(value)}, but must be from {Number(min)} to {Number(max)}";
}
