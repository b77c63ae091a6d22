using System.Globalization;

namespace Lustra.Capture.Flat.Lamps;

/// <summary>
/// The orders in which people commonly write the rows of a file of lights, by design or by mistake. Each gives the row
/// of every photograph, and says whether the file states it. The first is always a stated one.
/// </summary>
internal static class RowOrders
{
    /// <summary>Every shift, the reverse, and the names sorted as numbers and as text.</summary>
    /// <param name="names">One for each row.</param>
    /// <param name="present">The rows that have photographs; null for all.</param>
    public static (int[] Rows, bool IsStated)[] Of(string[] names, int[]? present = null)
    {
        int[] rows = [.. Enumerable.Range(0, names.Length)];
        string[] natural = [.. names.InNaturalOrder()];
        int[] byNumber = [.. rows.OrderBy(row => Array.IndexOf(natural, names[row]))],
            byText = [.. rows.OrderBy(row => names[row], StringComparer.Ordinal)];
        int[] Inverse(int[] order) => Array.ConvertAll(rows, row => Array.IndexOf(order, row));

        int[][] orders =
        [
            .. rows.Select(shift => Array.ConvertAll(rows, row => (row + shift) % rows.Length)),
            [.. rows.Reverse()],
            byNumber,
            byText,
            Inverse(byNumber),
            Inverse(byText),
        ];
        return [.. orders.Select((order, i) => (Array.ConvertAll(present ?? rows, row => order[row]), i == 0))];
    }

    /// <summary>
    /// For more rows than photographs, and no names. Any run of rows may be the spare one, unless gaps in the
    /// photographs' numbers or the file's count say which are meant.
    /// </summary>
    public static (int[] Rows, bool IsStated)[] WithSpares(string[] paths, int rows, bool areFirstMeant)
    {
        int[] numbers = [.. paths.Select(NumberOf).OfType<int>().Distinct()];
        bool isNumbered = numbers.Length == paths.Length && numbers.Max() - numbers.Min() == rows - 1;
        var runs =
            from gap in Enumerable.Range(0, paths.Length + 1).Reverse()
            let order = paths.Select((_, i) => i < gap ? i : i + rows - paths.Length)
            select (order.ToArray(), !isNumbered && (!areFirstMeant || gap == paths.Length));
        return isNumbered ? [(Array.ConvertAll(numbers, number => number - numbers.Min()), true), .. runs] : [.. runs];
    }

    /// <summary>The number at the end of a file's name.</summary>
    public static int? NumberOf(string path)
    {
        ReadOnlySpan<char> stem = FileNames.Stem(path),
            digits = stem[(stem.LastIndexOfAnyExceptInRange('0', '9') + 1)..];
        return int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : null;
    }
}
