using System.Text.RegularExpressions;

namespace Lustra.Measured.Lab;

/// <summary>
/// The columns of a table that are neither angles nor values. One may name a sample or a polarisation, so they decide
/// which rows belong together.
/// </summary>
internal sealed partial class OtherColumns(Measurement measurement, LabColumns table, int[] columns)
{
    private const int MaxNamed = 6;

    // The share by which two readings of one sample may differ.
    private const double Repeatability = 0.1;

    private readonly List<string>[] cells = columns.Length > 0 ? table.Words(columns) : [];

    /// <summary>The rows that add up to each reading, and the weight of each.</summary>
    /// <param name="rows">Those that have a value.</param>
    /// <param name="place">The angles and the wavelength of a row.</param>
    /// <param name="brightness">The size of each row's value.</param>
    public IEnumerable<(int[] Rows, double Weight)> Readings<T>(int[] rows, Func<int, T> place, double[] brightness)
    {
        if (measurement.Hints.TakesAllRows)
        {
            return Singly(rows);
        }

        (int Column, string Value)[] conditions = Conditions();
        rows = Array.FindAll(rows, i => conditions.All(c => Same(cells[c.Column][i], c.Value)));
        if (rows.Length == 0 && conditions.Length > 0)
        {
            throw measurement.File.Error(
                Code.BadOption,
                $"no row matches {LoadOption.Rows}; the first has {Condition(conditions[0].Column, 0)}. Check it."
            );
        }

        int[] unknown =
        [
            .. Enumerable
                .Range(0, columns.Length)
                .Except(conditions.Select(condition => condition.Column))
                .Where(column => rows.Any(i => cells[column][i].Length > 0)),
        ];
        rows = WithoutSummaries(rows, unknown);
        string? Letters(int column, int row) => Polarisations.Letters(Name(column), cells[column][row]);
        int[] polarised = Array.FindAll(unknown, c => rows.All(i => Letters(c, i) is not null));
        string Kind(int row) => string.Concat(polarised.Select(c => Letters(c, row)));

        ReviewKinds(rows, [.. unknown.Except(polarised)], i => (place(i), Kind(i)), brightness);
        HashSet<string> present = [.. rows.Select(Kind)];
        if (present.Count <= 1)
        {
            return Singly(rows);
        }

        int telling = polarised.First(c => Kinds(c, rows) > 1);
        var (kinds, factor) = Polarisations.Unpolarised(present) ?? throw SeveralKinds(telling, rows);
        measurement.Hints.Decide(
            Code.PolarisationsAveraged,
            $"it has several polarisations, and unpolarised light is taken from its rows of {Wording.List(kinds)}. "
                + $"Choose one with {LoadOption.Rows} {Condition(telling, rows[0])}."
        );
        return from twins in rows.Where(i => kinds.Contains(Kind(i))).GroupBy(place)
               select (twins.ToArray(), (double)factor / twins.Count());
    }

    private static IEnumerable<(int[], double)> Singly(int[] rows) => rows.Select(i => (new[] { i }, 1.0));

    private static bool Same(string cell, string other) =>
        cell.Equals(other, StringComparison.OrdinalIgnoreCase)
        || (TextNumber.Parse(cell) is { } number && number == TextNumber.Parse(other));

    [GeneratedRegex("^(sample|specimen|material|coating|paint)(name|id|no|number)?$")]
    private static partial Regex SampleName();

    [GeneratedRegex("^(rep|repeat|repetition|replicate|run|trial)(id|no|number)?$")]
    private static partial Regex RepeatName();

    // A label such as "Mean" on one row alone, and that among the last.
    private int[] WithoutSummaries(int[] rows, int[] unknown)
    {
        int end = rows.Length;
        while (
            end > 2
            && unknown.Any(c =>
                cells[c][rows[end - 1]] is var label
                && StrayRows.IsSummary(label)
                && cells[c].IndexOf(label) == rows[end - 1]
            )
        )
        {
            end--;
        }

        if (end < rows.Length)
        {
            measurement.Hints.Decide(
                Code.StrayRows,
                $"its last {rows.Length - end} rows are labelled as totals or means, and are left out. "
                    + $"{LoadOption.Rows} {ReadHints.AllRows} reads them."
            );
        }

        return rows[..end];
    }

    // Rows with the same angles are repeats if their values agree. Otherwise they belong to different samples, which
    // must not be mixed.
    private void ReviewKinds<T>(int[] rows, int[] unknown, Func<int, T> place, double[] brightness)
    {
        int[][] twins = [.. rows.GroupBy(place).Where(group => group.Skip(1).Any()).Select(group => group.ToArray())];
        int[] telling =
        [
            .. unknown
                .Where(c => twins.Any(group => group.Any(i => !Same(cells[c][i], cells[c][group[0]]))))
                .OrderBy(c => Kinds(c, rows)),
        ];
        foreach (int c in unknown.Where(c => SampleName().IsMatch(CsvTable.Bare(Name(c)))))
        {
            // A column with a new value in nearly every row is a row number, and not a sample's name.
            if (Kinds(c, rows) is > 1 and var kinds && (2 * kinds <= rows.Length || kinds == twins.Length + 1))
            {
                throw SeveralKinds(c, rows);
            }
        }

        // All scans pass through the normal, so a few repeated angles are to be expected.
        double spread = twins
            .Select(group => 1 - (group.Min(i => brightness[i]) / group.Max(i => brightness[i])))
            .Where(double.IsFinite)
            .Median();
        int twinned = twins.Sum(group => group.Length);
        if (telling is [var first, ..])
        {
            bool isRepeat = spread <= Repeatability || RepeatName().IsMatch(CsvTable.Bare(Name(first)));
            if (!isRepeat && 4 * twinned > rows.Length)
            {
                throw SeveralKinds(first, rows);
            }
        }
        else if (spread > 3 * Repeatability && 2 * twinned > rows.Length)
        {
            throw measurement.File.Error(
                Code.Ambiguous,
                $"most of its angles come more than once, with other values, as if it held several measurements. "
                    + $"Give each a file of its own, or merge them with {LoadOption.Rows} {ReadHints.AllRows}."
            );
        }

        if (unknown.Length > 0)
        {
            string names = Wording.List(unknown.Select(c => table.Quote(columns[c])), MaxNamed);
            measurement.Hints.Decide(
                Code.UnknownColumns,
                $"Lustra has no use for {names}, and reads the rows as one sample"
                    + (
                        telling.Length == 0
                            ? (Phrase)", as no two of the same angles differ there."
                            : $", with those of the same angles as repeats. {LoadOption.Rows} "
                                + $"{Condition(telling[0], rows[0])} reads only some."
                    )
            );
        }
    }

    private LustraException SeveralKinds(int column, int[] rows) =>
        measurement.File.Error(
            Code.Ambiguous,
            $"it holds {Kinds(column, rows)} kinds of rows, which differ in {table.Quote(columns[column])}: "
                + $"{Wording.List(rows.Select(i => cells[column][i]).Distinct().Select(Shortened), 5)}"
                + $". Choose one with {LoadOption.Rows} {Condition(column, rows[0])}, or merge them with "
                + $"{LoadOption.Rows} {ReadHints.AllRows}."
        );

    private static string Shortened(string cell) => Wording.Excerpt(cell, 20);

    private int Kinds(int column, int[] rows) =>
        rows.Select(i => cells[column][i]).Where(cell => cell != "").Distinct(StringComparer.OrdinalIgnoreCase).Count();

    private string Name(int column) => table.Names[columns[column]];

    private string Condition(int column, int row) =>
        $"'{Wording.Excerpt(Name(column), 30)}={Wording.Excerpt(cells[column].ElementAtOrDefault(row) ?? "", 30)}'";

    private (int, string)[] Conditions() =>
        Array.ConvertAll(columns.Length > 0 ? measurement.Hints.RowConditions() : [], condition =>
            condition.Split('=', 2, StringSplitOptions.TrimEntries) is [var name, var value]
            && Array.FindIndex(columns, c => CsvTable.Bare(table.Names[c]) == CsvTable.Bare(name)) is >= 0 and var found
                ? (found, value)
                : throw measurement.File.Error(
                    Code.BadOption,
                    $"{LoadOption.Rows} has '{Wording.Excerpt(condition, 30)}', which names none of the columns "
                        + $"besides angles and values. Write it as {Condition(0, 0)}."
                )
        );
}
