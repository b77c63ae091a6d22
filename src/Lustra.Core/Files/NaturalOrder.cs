using System.Text.RegularExpressions;

namespace Lustra.Files;

/// <summary>Sorts as people number files, with 2 before 10, and the same on every machine.</summary>
internal static partial class NaturalOrder
{
    public static IOrderedEnumerable<string> InNaturalOrder(this IEnumerable<string> names) =>
        names
            .OrderBy(
                name => Digits().Replace(name, digits => digits.Value.PadLeft(20, '0')),
                StringComparer.OrdinalIgnoreCase
            )
            .ThenBy(name => name, StringComparer.Ordinal);

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
