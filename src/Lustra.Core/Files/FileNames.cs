using System.Text.RegularExpressions;

namespace Lustra.Files;

/// <summary>How Lustra reads paths. A final <c>.gz</c> is no part of a file's extension or stem.</summary>
public static partial class FileNames
{
    /// <summary>Whether the name ends in <c>.gz</c>.</summary>
    public static bool IsZipped(string path) => path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);

    /// <summary>In lower case, with its point.</summary>
    public static string Extension(string path) => Path.GetExtension(Unzipped(path)).ToLowerInvariant();

    /// <summary>The file's name without its extension.</summary>
    public static string Stem(string path) => Path.GetFileNameWithoutExtension(Unzipped(path));

    /// <summary>Whether two paths lead to one file, folder or place for a new one, by whatever links.</summary>
    public static bool AreSame(string first, string second) =>
        OutputFile.IsName(first) && OutputFile.IsName(second) && FileIdentity.Of(first) == FileIdentity.Of(second);

    /// <summary>Whether this is a plain file with bytes in it, and no device or pipe.</summary>
    public static bool HasContent(string path)
    {
        try
        {
            return File.Exists(path)
                && (File.ResolveLinkTarget(path, returnFinalTarget: true) as FileInfo ?? new(path))
                    is { Exists: true, Length: > 0 };
        }
        catch (IOException)
        {
            // Links that lead in a circle.
            return false;
        }
    }

    /// <summary>Sorts as people number files, with 2 before 10, and the same on every machine.</summary>
    public static IOrderedEnumerable<string> InNaturalOrder(this IEnumerable<string> names) =>
        names
            .OrderBy(
                name => Digits().Replace(name, digits => digits.Value.PadLeft(20, '0')),
                StringComparer.OrdinalIgnoreCase
            )
            .ThenBy(name => name, StringComparer.Ordinal);

    private static string Unzipped(string path) => IsZipped(path) ? path[..^3] : path;

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
