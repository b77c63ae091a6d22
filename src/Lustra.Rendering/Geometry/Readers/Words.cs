using System.Buffers.Text;
using System.Text;

namespace Lustra.Geometry.Readers;

/// <summary>
/// Splits text into lines and words without copying. Any line end serves, and a backslash continues a line.
/// </summary>
internal ref struct Words(InputFile file, ReadOnlySpan<byte> text)
{
    private readonly ReadOnlySpan<byte> text = text;

    public int Position { get; private set; }

    public int Line { get; private set; } = 1;

    public readonly bool AtEnd => Position >= text.Length;

    public static bool Matches(ReadOnlySpan<byte> word, ReadOnlySpan<byte> expected) =>
        Ascii.EqualsIgnoreCase(word, expected);

    /// <summary>The next word on this line; empty at its end, or at a comment.</summary>
    public ReadOnlySpan<byte> Next()
    {
        for (; !AtEnd && text[Position] is <= (byte)' ' and not (byte)'\n' and not (byte)'\r' or (byte)'\\'; Position++)
        {
            if (text[Position] == '\\')
            {
                NextLine();
                Position--;
            }
        }

        int start = Position,
            end = start;
        while (end < text.Length && text[end] is > (byte)' ' and not (byte)'#' and not (byte)'\\')
        {
            end++;
        }

        Position = end;
        return text[start..end];
    }

    /// <summary>The next word on any line; empty only at the end of the text.</summary>
    public ReadOnlySpan<byte> NextOnAnyLine()
    {
        ReadOnlySpan<byte> word;
        while ((word = Next()).IsEmpty && !AtEnd)
        {
            NextLine();
        }

        return word;
    }

    public void NextLine()
    {
        int length = text[Position..].IndexOfAny((byte)'\n', (byte)'\r');
        Position =
            length < 0 ? text.Length : Position + length + (text[(Position + length)..].StartsWith("\r\n"u8) ? 2 : 1);
        Line++;
    }

    /// <summary>What is left of this line, as a name that may hold any character.</summary>
    public readonly string Rest()
    {
        ReadOnlySpan<byte> rest = text[Position..];
        int length = rest.IndexOfAny((byte)'\n', (byte)'\r');
        return Encoding.UTF8.GetString(length < 0 ? rest : rest[..length]).Trim();
    }

    public double NextNumber() => Number(Next());

    /// <summary>
    /// Also accepts C libraries' spellings of NaN and infinity: nan, -nan(ind), 1.#QNAN, -1.#IND and inf.
    /// </summary>
    public double NextNumberOrNaN()
    {
        ReadOnlySpan<byte> word = Next(),
            bare = word.TrimStart("+-"u8);
        bool isWindows =
            bare.SequenceEqual("1."u8) && text[Position..] is [(byte)'#', (byte)'I' or (byte)'Q' or (byte)'S', ..];
        while (isWindows && !AtEnd && text[Position] > ' ')
        {
            Position++;
        }

        return isWindows || (bare.Length >= 3 && (Matches(bare[..3], "nan"u8) || Matches(bare[..3], "inf"u8)))
            ? double.NaN
            : Number(word);
    }

    /// <summary>Whether this line has no more words.</summary>
    public readonly bool IsLineOver => this is var rest && rest.Next().IsEmpty;

    public readonly double Number(ReadOnlySpan<byte> word)
    {
        if (Utf8Parser.TryParse(word, out double value, out int used) && used == word.Length)
        {
            return value;
        }

        // Some exporters write numbers in their user's locale.
        return word.Contains((byte)',')
            ? Number([.. word.ToArray().Select(c => c == ',' ? (byte)'.' : c)])
            : throw (
                word.IsEmpty && AtEnd
                    ? file.Truncated($"line {Line}")
                    : Error($"has {Quote(word)} where a number belongs")
            );
    }

    public readonly LustraException Error(string problem) =>
        file.ErrorInLine(Line, $"line {Line} {problem}. Fix it, or export the mesh again.");

    public static string Quote(ReadOnlySpan<byte> word) =>
        word.IsEmpty ? "nothing" : $"'{Wording.Excerpt(Encoding.UTF8.GetString(word), 30)}'";
}
