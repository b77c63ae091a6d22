using System.Text.RegularExpressions;

namespace Lustra.Measured.Lab;

/// <summary>Rows of a table that are no readings: totals, footers, repeated headers, and marks for a gap.</summary>
internal static partial class StrayRows
{
    /// <summary>In degrees. A zenith may run through the normal either way, but not round and round.</summary>
    public const double MaxZenith = 360;

    public static bool IsSummary(string cell) => Summary().IsMatch(cell);

    public static bool IsGapWord(ReadOnlySpan<char> cell) => GapWord().IsMatch(cell);

    /// <summary>
    /// Has the table skip the rows whose angles are no direction. The zeniths come first among the columns, each with
    /// the degrees in its unit, or 1 if that is not known yet.
    /// </summary>
    public static void Skip(InputFile file, CsvTable csv, int[] columns, double[] units, ReadHints hints)
    {
        List<double>[] angles = csv.Numbers(columns, isGap: _ => true);
        int count = angles[0].Count;
        bool HasNines(int row) => angles.Any(column => IsNines(column[row]));
        bool IsWild(int row) =>
            units.Where((unit, c) => Math.Abs(angles[c][row]) * unit > MaxZenith).Any()
            || (units.Max() >= 1 && HasNines(row));

        int[] worded = [.. Enumerable.Range(0, count).Where(i => angles.Any(column => double.IsNaN(column[i])))],
            wild = [.. Enumerable.Range(0, count).Where(IsWild)];
        HashSet<int> stray = [.. wild];
        if (worded.Length > 0)
        {
            List<string>[] cells = csv.Words(columns);
            int last = Enumerable.Range(0, count).LastOrDefault(i => angles.Any(column => !double.IsNaN(column[i])));
            stray.UnionWith(
                worded.Where(i =>
                    i > last
                    || cells.Any(column => IsSummary(column[i]))
                    || cells.All(column => IsGapWord(column[i]))
                    || CsvTable.Bare(cells[0][i]) == CsvTable.Bare(csv.Header[columns[0]])
                )
            );
        }

        int[] rest = [.. Enumerable.Range(0, count).Where(i => !stray.Contains(i))];
        stray.UnionWith(EndsInTotal(angles[..units.Length], rest) ? [rest[^1]] : []);
        if (stray.Count == 0)
        {
            return;
        }

        List<int> numbers = csv.RowNumbers();
        int[] unexplained = Array.FindAll(wild, i => !HasNines(i));
        if (unexplained.Length > Math.Max(2, count / 20) || stray.Count == count)
        {
            throw file.Error(
                $"row {numbers[unexplained.FirstOrDefault()]} and {Math.Max(unexplained.Length - 1, 0)} more have no "
                    + $"zenith in degrees. Fix them, or name the unit in the heading, as in 'theta_i (mrad)'."
            );
        }

        int[] rows = [.. stray.Order().Select(i => numbers[i])];
        csv.Skip(rows);
        hints.Decide(
            Code.StrayRows,
            $"{(rows.Length > 1 ? "rows" : "row")} {Wording.List(rows.Select(row => $"{row}"), 5)} must be a total, a "
                + $"label or a gap, as the angles there are no direction, and only the rest is read."
        );
    }

    /// <summary>Replaces with NaN what instruments write where they have no number, such as -1 or 9999.</summary>
    public static void BlankPlaceholders(List<double> values, bool isLogarithm)
    {
        const double FillValue = 1e30;
        double largest = values.Where(value => !IsNines(value) && value < FillValue).DefaultIfEmpty().Max();
        bool hasFractions = values.Exists(value => value > 0 && value % 1 != 0);
        for (int i = 0; i < values.Count; i++)
        {
            double value = values[i];
            bool isPlaceholder =
                Math.Abs(value) >= FillValue
                || (IsNines(value) && (value < 0 || value > 5 * largest))
                || (!isLogarithm && hasFractions && value < 0 && value % 1 == 0);
            values[i] = isPlaceholder ? double.NaN : value;
        }
    }

    // 999, -9999, 999.99 and the like.
    private static bool IsNines(double value) =>
        Math.Abs(value) is >= 999 and < 1e9 and var size
        && Math.Round(Math.Pow(10, Math.Ceiling(Math.Log10(size))) - size, 6) is 1 or 0.1 or 0.01 or 0.001;

    private static bool EndsInTotal(List<double>[] zeniths, int[] rows) =>
        rows is [_, _, .., var last]
        && zeniths.All(column =>
            rows[..^1].Sum(i => column[i]) is var sum && Math.Abs(column[last] - sum) <= 0.01 * (1 + Math.Abs(sum))
        )
        && zeniths.Any(column =>
            Math.Abs(column[last]) > (rows.Length < 8 ? 90 : 2 * rows[..^1].Max(i => Math.Abs(column[i])))
        );

    [GeneratedRegex(
        @"^\s*((grand |sub ?)?totals?|sum|mean|average|avg|median|min(imum)?|max(imum)?|st ?d(ev)?|count)\s*[:.]?\s*$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Summary();

    [GeneratedRegex(@"^\s*(-?nan|#?n/?a|null|none|missing|-+)\s*$", RegexOptions.IgnoreCase)]
    private static partial Regex GapWord();
}
