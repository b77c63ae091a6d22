using Lustra.Files;

namespace Lustra.Measured.Lab;

/// <summary>
/// The columns of a table that are neither angles nor values. One may name a sample or a polarisation, so rows that
/// differ there are never merged.
/// </summary>
internal sealed class OtherColumns(Measurement measurement, LabColumns table, int[] columns)
{
    private const int MaxNamed = 6;

    private readonly List<string>[] cells = columns.Length > 0 ? table.Words(columns) : [];

    /// <summary>The rows that the user chose; of those with the same <paramref name="place"/>, only one kind.</summary>
    public IEnumerable<int> RowsToRead<T>(int count, Func<int, T> place)
    {
        (int Column, string Value)[] conditions = Conditions();
        int[] rows = [.. Enumerable.Range(0, count).Where(i => conditions.All(c => Same(cells[c.Column][i], c.Value)))];
        if (rows.Length == 0 && conditions.Length > 0)
        {
            throw measurement.File.Error(
                $"no row matches {OptionNames.Rows}; the first has {Condition(conditions[0].Column, 0)}. Check it."
            );
        }

        int[] unknown =
        [
            .. Enumerable
                .Range(0, columns.Length)
                .Except(conditions.Select(condition => condition.Column))
                .Where(column => cells[column].Any(cell => cell.Length > 0)),
        ];
        if (unknown.Length == 0)
        {
            return rows;
        }

        // The column with the fewest values among those that tell rows apart is the likeliest to name a kind.
        IGrouping<T, int>[] repeated = [.. rows.GroupBy(place).Where(group => group.Skip(1).Any())];
        int[] telling =
        [
            .. unknown
                .Where(c => repeated.Any(group => group.Any(i => !Same(cells[c][i], cells[c][group.First()]))))
                .OrderBy(c => cells[c].Distinct().Count()),
        ];
        HashSet<int> left =
        [
            .. from twins in telling.Length > 0 ? repeated : []
            let kept = twins.FirstOrDefault(i => Same(cells[telling[0]][i], cells[telling[0]][rows[0]]), twins.First())
            from i in twins
            where telling.Any(c => !Same(cells[c][i], cells[c][kept]))
            select i,
        ];
        string names =
            string.Join(", ", unknown.Take(MaxNamed).Select(c => table.Quote(columns[c])))
            + (unknown.Length > MaxNamed ? $" and {unknown.Length - MaxNamed} more" : "");
        measurement.Hints.Warn(
            "unknown-columns",
            $"Lustra does not understand {names}, which it leaves out."
                + (
                    left.Count == 0
                        ? ""
                        : $" Some rows have the same angles and differ in {table.Quote(columns[telling[0]])}; the "
                            + $"first kind is read, and {left.Count} rows are not. Choose with {OptionNames.Rows} "
                            + $"{Condition(telling[0], left.Min())}."
                )
        );
        return rows.Where(i => !left.Contains(i));
    }

    private static bool Same(string cell, string other) =>
        cell.Equals(other, StringComparison.OrdinalIgnoreCase)
        || (TextNumber.Parse(cell) is { } number && number == TextNumber.Parse(other));

    private string Condition(int column, int row) =>
        $"'{Wording.Excerpt(table.Names[columns[column]], 30)}="
        + $"{Wording.Excerpt(cells[column].ElementAtOrDefault(row) ?? "", 30)}'";

    private (int, string)[] Conditions() =>
        Array.ConvertAll(columns.Length > 0 ? measurement.Hints.Rows?.Split(';') ?? [] : [], condition =>
            condition.Split('=', 2, StringSplitOptions.TrimEntries) is [var name, var value]
            && Array.FindIndex(columns, c => CsvTable.Bare(table.Names[c]) == CsvTable.Bare(name)) is >= 0 and var found
                ? (found, value)
                : throw measurement.File.Error(
                    $"{OptionNames.Rows} has '{Wording.Excerpt(condition, 30)}', which names none of the columns "
                        + $"besides angles and values. Write it as {Condition(0, 0)}."
                )
        );
}
