using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace Lustra.Files;

/// <summary>
/// A table from CSV as spreadsheets save it: any encoding, separator and line end, decimal commas, titles above the
/// header, a row of units, empty rows, and columns in any order and case.
/// </summary>
internal sealed partial class CsvTable
{
    private const int MaxTitleRows = 100,
        MaxHeaderLength = 1 << 16;

    private readonly InputFile file;
    private readonly string body;
    private readonly char separator;
    private readonly int titleRows;

    private CsvTable(InputFile file, string text, int start, int titleRows, char separator, string[] header)
    {
        (this.file, body, Title, this.titleRows, this.separator, Header) = (
            file,
            text[start..],
            text[..start],
            titleRows,
            separator,
            header
        );
        Units = Parse(reader =>
        {
            while (reader.MoveNext())
            {
                if (!IsBlank(reader.Current.Span))
                {
                    return IsUnits(reader.Current.Span) ? reader.Current[..].ToStringsArray() : [];
                }
            }

            return [];
        });
    }

    /// <summary>All that stands above the header.</summary>
    public string Title { get; }

    public string[] Header { get; }

    private string[] Units { get; }

    /// <summary>
    /// Finds the header: the first row with every required column. Each column has one or more names, the usual one
    /// first.
    /// </summary>
    public static CsvTable Open(InputFile file, params string[][] required) =>
        TryOpen(file, required, out string[][] missing)
        ?? throw file.Error(
            $"no header row has the column {string.Join(", ", missing.Select(names => names[0]))}. "
                + $"Put a row with {string.Join(",", required.Select(names => names[0]))} above the numbers."
        );

    public static CsvTable? TryOpen(InputFile file, string[][] required, out string[][] missing)
    {
        string text = TextDecoding.Decode(file.Bytes);
        missing = required;
        for (int start = 0, row = 0; start < text.Length && row <= MaxTitleRows; row++)
        {
            int length = text.AsSpan(start).IndexOfAny('\r', '\n') is >= 0 and var end ? end : text.Length - start;
            foreach (char separator in length <= MaxHeaderLength ? ",;\t|" : "")
            {
                string[] cells = file.Parse("CSV", () => HeaderCells(text.Substring(start, length), separator)),
                    bare = Array.ConvertAll(cells, Bare);
                string[][] absent = [.. required.Where(names => !names.Select(Bare).Intersect(bare).Any())];
                if (absent.Length == 0)
                {
                    return new(file, text, start, row, separator, cells);
                }

                missing = absent.Length < missing.Length ? absent : missing;
            }

            start += length + (text.AsSpan(start + length).StartsWith("\r\n") ? 2 : 1);
        }

        return null;
    }

    /// <summary>A name without its case, punctuation and unit, so that "Theta L (deg)" and "theta_l" are one.</summary>
    public static string Bare(string name) =>
        string.Concat(
            Unit()
                .Replace(name.ToLowerInvariant(), "")
                .Replace("\u03B8", "theta", StringComparison.Ordinal)
                .Replace("\u03C6", "phi", StringComparison.Ordinal)
                .Where(char.IsLetterOrDigit)
        );

    /// <summary>The column with the first of these names that the header has, or -1.</summary>
    public int Find(params string[] names) => Find(file, Header, names);

    public static int Find(InputFile file, string[] header, string[] names)
    {
        string[] bare = Array.ConvertAll(header, Bare);
        return Array.Find(names, name => bare.Contains(Bare(name))) is not { } found ? -1
            : bare.Count(Bare(found).Equals) > 1
                ? throw file.Error($"the header has two columns named {found}. Remove or rename one.")
            : Array.IndexOf(bare, Bare(found));
    }

    /// <summary>A column's name with its cell in the row of units, in lower case.</summary>
    public string Heading(int column) => $"{Header[column]} {Units.ElementAtOrDefault(column)}".ToLowerInvariant();

    /// <summary>The columns, each with one number a row.</summary>
    public List<double>[] Numbers(params int[] columns) =>
        Read(columns, (cell, row, column) =>
            TextNumber.Parse(cell.Trim().TrimEnd('\u00B0'))
            ?? throw file.Error(
                $"row {row}, column {column + 1} ({Wording.Excerpt(Header[column], 30)}) has {TextNumber.Quote(cell)} "
                    + "where a number belongs. Mend that cell."
            )
        );

    public List<string> Words(int column) => Words([column])[0];

    public List<string>[] Words(int[] columns) => Read(columns, (cell, _, _) => cell.ToString());

    [GeneratedRegex(@"\([^)]*\)\s*$|\[[^\]]*\]\s*$|[\s_/-]+(in\s+)?(deg(ree)?s?|rad(ian)?s?)\s*$")]
    private static partial Regex Unit();

    [GeneratedRegex(@"deg|rad|\u00B0", RegexOptions.IgnoreCase)]
    private static partial Regex AngleUnit();

    // A row of data has a number somewhere; one of units may have "1/sr".
    private bool IsUnits(ReadOnlySpan<char> row) =>
        AngleUnit().IsMatch(row)
        && !row.ToString().Split(separator).Any(cell => TextNumber.Parse(cell.Trim('"', ' ', '\u00B0')) is not null);

    private static SepReader OpenText(string text, char separator) =>
        new SepReaderOptions(new Sep(separator))
        {
            HasHeader = false,
            Unescape = true,
            Trim = SepTrim.All,
            DisableColCountCheck = true,
        }.FromText(text);

    private static string[] HeaderCells(string line, char separator)
    {
        // An odd quote belongs to a title that runs over several lines.
        using SepReader reader = OpenText(line.Count('"'.Equals) % 2 == 0 ? line : "", separator);
        return reader.MoveNext() ? reader.Current[..].ToStringsArray() : [];
    }

    // A comment needs its space, or a spreadsheet's #DIV/0! would silently drop a row.
    private bool IsBlank(ReadOnlySpan<char> row) =>
        row.Trim([separator, ' ', '\t', '"', '\u00A0', '\u001A']) is [] or ['#'] or ['#', ' ', ..];

    private List<T>[] Read<T>(int[] columns, Func<ReadOnlySpan<char>, int, int, T> convert) =>
        Parse(reader =>
        {
            List<T>[] values = [.. columns.Select(_ => new List<T>())];
            for (bool awaitsUnits = Units.Length > 0; reader.MoveNext();)
            {
                SepReader.Row row = reader.Current;
                bool isBlank = IsBlank(row.Span);
                for (int i = 0; i < columns.Length && !isBlank && !awaitsUnits; i++)
                {
                    values[i]
                        .Add(
                            convert(
                                columns[i] < row.ColCount ? row[columns[i]].Span : [],
                                titleRows + row.LineNumberFrom,
                                columns[i]
                            )
                        );
                }

                awaitsUnits &= isBlank;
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
