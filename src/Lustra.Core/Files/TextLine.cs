namespace Lustra.Files;

/// <summary>A line of a text file that is not empty, trimmed, with its number for messages.</summary>
internal readonly record struct TextLine(InputFile File, int Number, string Text)
{
    private const int StartBytes = 1 << 16;

    public bool IsComment => Text[0] == '#';

    public static IEnumerable<TextLine> Of(InputFile file) => Of(file, file.Bytes.Length);

    /// <summary>The first lines, for telling formats apart. The last may be cut.</summary>
    public static IEnumerable<TextLine> AtStartOf(InputFile file) => Of(file, StartBytes);

    /// <summary>
    /// Commas separate words only on a line that also has a point, or has nothing else between its words.
    /// </summary>
    public string[] Words() =>
        Text.Split(
            Text.Contains('.') || !Text.AsSpan().ContainsAny(" \t;") || Text.Contains(", ", StringComparison.Ordinal)
                ? [' ', '\t', ';', ',']
                : [' ', '\t', ';'],
            StringSplitOptions.RemoveEmptyEntries
        );

    public bool Begins(string keyword) => Text.StartsWith(keyword, StringComparison.OrdinalIgnoreCase);

    public bool Mentions(string words) => Text.Contains(words, StringComparison.OrdinalIgnoreCase);

    public double[] Numbers() => Array.ConvertAll(Words(), NumberFrom);

    public double[] Numbers(int count, string meaning) =>
        Numbers() is var numbers && numbers.Length == count
            ? numbers
            : throw Error($"has {numbers.Length} numbers, and needs {count}: {meaning}");

    public double NumberFrom(string word) =>
        TextNumber.Parse(word) ?? throw Error($"has {TextNumber.Quote(word)} where a number belongs");

    public LustraException Error(string problem) =>
        File.ErrorInLine(Number, $"line {Number} {problem}. Fix that line, or export the file again.");

    private static IEnumerable<TextLine> Of(InputFile file, int bytes)
    {
        using StreamReader reader = TextDecoding.Open(file.Bytes, bytes);
        for (int number = 1; reader.ReadLine() is { } line; number++)
        {
            if (line.Trim().Trim('\u001A', '\uFEFF') is { Length: > 0 } text)
            {
                yield return new(file, number, text);
            }
        }
    }
}
