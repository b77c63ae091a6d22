using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace Lustra.Files;

// Finding the header, and the columns in it.
internal sealed partial class CsvTable
{
    private const int MaxTitleRows = 100,
        MaxHeaderLength = 1 << 16;

    /// <summary>
    /// Finds the header: the first row with every required column. Each column has one or more names, the usual one
    /// first.
    /// </summary>
    public static CsvTable Open(InputFile file, params string[][] required) =>
        TryOpen(file, required, out string[][] missing) ?? throw NoHeader(file, required, missing);

    /// <summary>In a workbook, the first sheet that has such a header.</summary>
    public static CsvTable? TryOpen(InputFile file, string[][] required, out string[][] missing)
    {
        missing = required;
        foreach (var (_, text) in Sheets(file))
        {
            if (TryOpen(file, text, required, ref missing) is { } table)
            {
                return table;
            }
        }

        return null;
    }

    /// <summary>The texts that may hold a table. A file that is no workbook has one, without a name.</summary>
    public static List<(string Name, string Text)> Sheets(InputFile file) =>
        Workbook.Recognizes(file) ? Workbook.Sheets(file) : [("", TextDecoding.Decode(file.Bytes))];

    /// <summary>Without a header, <paramref name="missing"/> shrinks to what the nearest row lacks.</summary>
    public static CsvTable? TryOpen(InputFile file, string text, string[][] required, ref string[][] missing)
    {
        HashSet<string>[] wanted = Array.ConvertAll(required, names => names.Select(Bare).ToHashSet());
        foreach (char separator in ",;\t| ")
        {
            foreach (var (row, start, length) in TopLines(text).Where(line => line.Length <= MaxHeaderLength))
            {
                string line = CommentMark().Replace(text.Substring(start, length), "");
                foreach (string[] cells in file.Parse("CSV", () => HeaderCells(line, separator)))
                {
                    string[] bare = Array.ConvertAll(cells, Bare);
                    string[][] absent = [.. required.Where((_, i) => !wanted[i].Overlaps(bare))];
                    if (absent.Length > 0)
                    {
                        missing = absent.Length < missing.Length ? absent : missing;
                    }
                    else if (Under(file, text, (row, start, length), separator, cells) is { } table)
                    {
                        return table;
                    }
                }
            }
        }

        return null;
    }

    public static LustraException NoHeader(InputFile file, string[][] required, string[][] missing) =>
        file.Error(
            $"no header row has the column {string.Join(", ", missing.Select(names => names[0]))}. "
                + $"Put a row with {string.Join(",", required.Select(names => names[0]))} above the numbers."
        );

    /// <summary>A name without its case, punctuation and unit, so that "Theta L (deg)" and "theta_l" are one.</summary>
    public static string Bare(string name) =>
        name.AsSpan().ContainsAnyExceptInRange('a', 'z')
            ? string.Concat(
                Unit()
                    .Replace(name.ToLowerInvariant(), "")
                    .Replace("\u03B8", "theta", StringComparison.Ordinal)
                    .Replace("\u03C6", "phi", StringComparison.Ordinal)
                    .Where(char.IsLetterOrDigit)
            )
            : name;

    /// <summary>The column with the first of these names that the header has, or -1.</summary>
    public int Find(params string[] names) => Find(file, Header, names);

    public static int Find(InputFile file, string[] header, string[] names)
    {
        ILookup<string, int> columns = header.Index().ToLookup(cell => Bare(cell.Item), cell => cell.Index);
        return Array.Find(names, name => columns.Contains(Bare(name))) is not { } found ? -1
            : columns[Bare(found)].ToArray() is [var only] ? only
            : throw file.Error(
                $"the header has two columns named {Wording.Excerpt(header[columns[Bare(found)].First()], 30)}. "
                    + $"Remove or rename one."
            );
    }

    private static IEnumerable<(int Row, int Start, int Length)> TopLines(string text, int start = 0)
    {
        for (int row = 0; start < text.Length && row <= MaxTitleRows; row++)
        {
            int length = text.AsSpan(start).IndexOfAny('\r', '\n') is >= 0 and var end ? end : text.Length - start;
            yield return (row, start, length);
            start += length + (text.AsSpan(start + length).StartsWith("\r\n") ? 2 : 1);
        }
    }

    // Where spaces separate the columns, there are several ways to split the line: a unit in brackets belongs to the
    // name before it, and wider gaps may separate names of two words.
    private static string[][] HeaderCells(string line, char separator)
    {
        if (separator == ' ')
        {
            return [[.. SpacedName().Matches(line).Select(name => name.Value)], WideGap().Split(line.Trim())];
        }

        // An unbalanced quote marks a title that runs over several lines, so this line is no header.
        using SepReader reader = OpenText(line.Count('"'.Equals) % 2 == 0 ? line : "", separator);
        return reader.MoveNext() ? [reader.Current[..].ToStringsArray()] : [];
    }

    // Null if the line only mentions the columns, as a sentence does: the rows under it have another width.
    private static CsvTable? Under(
        InputFile file,
        string text,
        (int Row, int Start, int Length) header,
        char separator,
        string[] cells
    )
    {
        string title = text[..header.Start],
            first =
                TopLines(text, header.Start)
                    .Skip(1)
                    .Select(line => text.Substring(line.Start, line.Length))
                    .FirstOrDefault(line => line.TrimStart() is not ['#', ..] && line.Any(char.IsAsciiDigit))
                ?? "";
        string[] words = Gap().Split(first.Trim());
        if (words.Length != cells.Length || (separator != ' ' && first.Split(separator).Length >= cells.Length))
        {
            bool isSentence = separator == ' ' || (text[header.Start] == '#' && !first.Contains(separator));
            return isSentence ? null : new(file, title, text[header.Start..], header.Row, separator, cells);
        }

        string rows = Margins().Replace(text[(header.Start + header.Length)..].ReplaceLineEndings("\n"), "");
        return new(file, title, string.Join('\t', cells) + Gap().Replace(rows, "\t"), header.Row, '\t', cells);
    }

    [GeneratedRegex(
        @"((\([^()]*\)|\[[^\[\]]*\]|[\s_/-](in\s)?(deg(ree)?s?|(m|milli|[u\u00B5\u03BC\uFFFD])?rad(ian)?s?"
            + @"|arc(min|sec)))\s*)+$",
        RegexOptions.RightToLeft
    )]
    private static partial Regex Unit();

    [GeneratedRegex(@"^\s*(#+|%+|//+)\s*([a-z]+:\s*)?", RegexOptions.IgnoreCase)]
    private static partial Regex CommentMark();

    [GeneratedRegex(@"""[^""]*""|([^\s(\[]| ?\([^()]*\)| ?\[[^\[\]]*\])+( nm\b)?")]
    private static partial Regex SpacedName();

    [GeneratedRegex(@"\s{2,}|\t")]
    private static partial Regex WideGap();

    [GeneratedRegex(@"[ \t]+")]
    private static partial Regex Gap();

    // Matches leading and trailing blanks, and whole comment lines.
    [GeneratedRegex(@"^[ \t]*(#.*)?|(?<![ \t])[ \t]+$", RegexOptions.Multiline)]
    private static partial Regex Margins();
}
