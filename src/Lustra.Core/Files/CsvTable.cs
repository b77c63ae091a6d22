using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace Lustra.Files;

/// <summary>
/// A table as spreadsheets and instruments save it: a workbook, or text with any separator and line end, with
/// decimal commas, titles above the header, a row of units, empty rows, and columns in any order and case.
/// </summary>
internal sealed partial class CsvTable
{
    private const int SpareCells = 1 << 20;

    private readonly InputFile file;
    private readonly string body;
    private readonly char separator;
    private readonly int titleRows;
    private readonly HashSet<int> skipped = [];
    private readonly string[] units,
        firstRow;

    private CsvTable(InputFile file, string title, string body, int titleRows, char separator, string[] header)
    {
        (this.file, Title, Header) = (file, title, header);
        (this.body, this.titleRows, this.separator) = (body, titleRows, separator);
        (units, firstRow) = Parse(reader =>
        {
            string[] found = [];
            while (reader.MoveNext())
            {
                if (IsBlank(reader.Current.Span))
                {
                    continue;
                }

                string[] cells = reader.Current[..].ToStringsArray();
                if (found.Length > 0 || !IsUnits(cells))
                {
                    return (found, cells);
                }

                found = cells;
                skipped.Add(titleRows + reader.Current.LineNumberFrom);
            }

            return (found, Array.Empty<string>());
        });
    }

    /// <summary>All that stands above the header.</summary>
    public string Title { get; }

    public string[] Header { get; }

    /// <summary>A column's name in lower case, with its unit from the row of units or from its cells.</summary>
    public string Heading(int column) =>
        $"{Header[column]} {units.ElementAtOrDefault(column)}{(IsPercent(column) ? " %" : "")}".ToLowerInvariant();

    /// <summary>The columns, each with one number a row.</summary>
    public List<double>[] Numbers(params int[] columns) => Numbers(columns, isGap: _ => false);

    /// <summary>As above, but a cell that is no number and that <paramref name="isGap"/> accepts becomes NaN.</summary>
    public List<double>[] Numbers(int[] columns, Func<ReadOnlySpan<char>, bool> isGap) =>
        Read(columns, (cell, row, column) =>
            TextNumber.Parse(cell.Trim().TrimEnd(IsPercent(column) ? "%" : "\u00B0\uFFFD"))
            ?? (
                isGap(cell)
                    ? double.NaN
                    : throw file.ErrorInLine(
                row,
                        $"row {row}, column {column + 1} ({Wording.Excerpt(Header[column], 30)}) has "
                            + $"{TextNumber.Quote(cell)} where a number belongs. Fix that cell."
                    )
            )
        );

    public List<string> Words(int column) => Words([column])[0];

    public List<string>[] Words(int[] columns) => Read(columns, (cell, _, _) => cell.ToString());

    /// <summary>The number of each row in the file.</summary>
    public List<int> RowNumbers() => Read([0], (_, row, _) => row)[0];

    /// <summary>Leaves the rows with these numbers out from here on.</summary>
    public void Skip(IEnumerable<int> rowNumbers) => skipped.UnionWith(rowNumbers);

    [GeneratedRegex(@"deg|rad|arc(min|sec)|\u00B0|^\W*\uFFFD\W*$|\b(sr|db)\b|^\W*%", RegexOptions.IgnoreCase)]
    private static partial Regex UnitName();

    // A row of data has a number somewhere; one of units may have "1/sr".
    private static bool IsUnits(string[] cells) =>
        cells.Any(UnitName().IsMatch) && cells.All(cell => TextNumber.Parse(cell.Trim('\u00B0', '\uFFFD')) is null);

    private static SepReader OpenText(string text, char separator) =>
        new SepReaderOptions(new Sep(separator))
        {
            HasHeader = false,
            Unescape = true,
            Trim = SepTrim.All,
            DisableColCountCheck = true,
        }.FromText(text);

    private bool IsPercent(int column) => column < firstRow.Length && firstRow[column].EndsWith('%');

    // Only "# " starts a comment. A bare # would make a spreadsheet's #DIV/0! drop its row in silence.
    private bool IsBlank(ReadOnlySpan<char> row) =>
        row.Trim([separator, ' ', '\t', '"', '\u00A0', '\u001A']) is [] or ['#'] or ['#', ' ' or '#', ..];

    private List<T>[] Read<T>(int[] columns, Func<ReadOnlySpan<char>, int, int, T> convert) =>
        Parse(reader =>
        {
            List<T>[] values = [.. columns.Select(_ => new List<T>())];
            for (long cells = 0; reader.MoveNext();)
            {
                SepReader.Row row = reader.Current;
                int number = titleRows + row.LineNumberFrom;
                bool isLeftOut = IsBlank(row.Span) || skipped.Contains(number);

                // A cell takes at least one byte of the file. Far more cells than bytes means short rows under a huge
                // header, which would waste memory.
                if (!isLeftOut && (cells += columns.Length) > (4L * body.Length) + SpareCells)
                {
                    throw file.Error($"its header names {Header.Length} columns, and its rows have few. Fix it.");
                }

                for (int i = 0; i < columns.Length && !isLeftOut; i++)
                {
                    values[i].Add(convert(columns[i] < row.ColCount ? row[columns[i]].Span : [], number, columns[i]));
                }
            }

            return values;
        });

    private T Parse<T>(Func<SepReader, T> read) => file.Parse("CSV", () =>
        {
            using SepReader reader = OpenText(body, separator);
            reader.MoveNext();
            return read(reader);
        });
}
