using System.Globalization;
using nietras.SeparatedValues;

namespace Lustra.Files;

/// <summary>
/// Columns of numbers from CSV as spreadsheets save it: any encoding, separator and line end, decimal commas, titles above the
/// header, empty rows, and columns in any order and case.
/// </summary>
internal static class CsvTable
{
    private const int MaxTitleRows = 100;

    /// <summary>The named columns, in the order asked for, each with one number a row.</summary>
    public static List<double>[] Read(InputFile file, params string[] names)
    {
        string text = TextDecoding.Decode(file.Bytes);
        var (start, titleRows, separator, columns) = FindHeader(file, text, names);
        List<double>[] values = [.. names.Select(_ => new List<double>())];
        using SepReader reader = Open(text[start..], separator);
        return file.Parse("CSV", () =>
        {
            reader.MoveNext();
            while (reader.MoveNext())
            {
                SepReader.Row row = reader.Current;
                if (HoldsNoData(row.Span.Trim([separator, ' ', '\t', '"', '\u00A0', '\u001A']), isFirst: values[0].Count == 0))
                {
                    continue;
                }

                for (int i = 0; i < columns.Length; i++)
                {
                    ReadOnlySpan<char> cell = columns[i] < row.ColCount ? row[columns[i]].Span : [];
                    values[i]
                        .Add(
                            Number(cell)
                                ?? throw file.Error(
                                    $"row {titleRows + row.LineNumberFrom}, column {columns[i] + 1} ({names[i]}) has "
                                        + $"{(cell.IsWhiteSpace() ? "nothing" : $"'{Wording.Excerpt(cell.ToString(), 30)}'")} where a number belongs. Mend that cell."
                                )
                        );
                }
            }

            return values;
        });
    }

    // A comment needs its space, or a spreadsheet's #DIV/0! would silently drop a row. A row of units may follow the header.
    private static bool HoldsNoData(ReadOnlySpan<char> row, bool isFirst) =>
        row is [] or ['#'] or ['#', ' ', ..]
        || (
            isFirst
            && !row.ContainsAnyInRange('0', '9')
            && (row.Contains("deg", StringComparison.OrdinalIgnoreCase) || row.Contains('\u00B0'))
        );

    private static SepReader Open(string text, char separator) =>
        new SepReaderOptions(new Sep(separator))
        {
            HasHeader = false,
            Unescape = true,
            Trim = SepTrim.All,
            DisableColCountCheck = true,
        }.FromText(text);

    private static (int Start, int TitleRows, char Separator, int[] Columns) FindHeader(InputFile file, string text, string[] names)
    {
        string[] missing = names;
        for (int start = 0, row = 0; start < text.Length && row <= MaxTitleRows; row++)
        {
            int length = text.AsSpan(start).IndexOfAny('\r', '\n') is >= 0 and var end ? end : text.Length - start;
            foreach (char separator in ",;\t|")
            {
                string[] cells = HeaderCells(text.Substring(start, length), separator);
                string[] absent = [.. names.Where(name => !cells.Contains(Bare(name)))];
                if (absent.Length == 0)
                {
                    return Array.Find(names, name => cells.Count(Bare(name).Equals) > 1) is { } twice
                        ? throw file.Error($"the header has two columns named {twice}. Remove or rename one.")
                        : (start, row, separator, Array.ConvertAll(names, name => Array.IndexOf(cells, Bare(name))));
                }

                missing = absent.Length < missing.Length ? absent : missing;
            }

            start += length + (text.AsSpan(start + length).StartsWith("\r\n") ? 2 : 1);
        }

        throw file.Error(
            $"no header row has the column {string.Join(", ", missing)}. Put a row with {string.Join(",", names)} above the numbers."
        );
    }

    private static string[] HeaderCells(string line, char separator)
    {
        // An odd quote belongs to a title that runs over several lines.
        using SepReader reader = Open(line.Count('"'.Equals) % 2 == 0 ? line : "", separator);
        return reader.MoveNext() ? Array.ConvertAll(reader.Current[..].ToStringsArray(), Bare) : [];
    }

    // "Theta L (deg)" and "theta_l" are one name.
    private static string Bare(string name) =>
        string.Concat(
            name.ToLowerInvariant()
                .Replace("(deg)", "", StringComparison.Ordinal)
                .Replace("[deg]", "", StringComparison.Ordinal)
                .Where(char.IsLetterOrDigit)
        );

    private static double? Number(ReadOnlySpan<char> cell)
    {
        cell = cell.Trim().TrimEnd('\u00B0');
        Span<char> plain = stackalloc char[Math.Min(cell.Length, 128)];
        if (!cell.TryCopyTo(plain))
        {
            return null;
        }

        plain.Replace(',', '.');
        plain.Replace('\u2212', '-');
        return double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : null;
    }
}
