using System.Globalization;

namespace Lustra.Files;

/// <summary>Numbers as people type them.</summary>
internal static class TextNumber
{
    /// <summary>A finite number, with a point or a comma for decimals; otherwise null.</summary>
    public static double? Parse(ReadOnlySpan<char> text)
    {
        Span<char> plain = stackalloc char[Math.Min(text.Length, 128)];
        if (!text.TryCopyTo(plain))
        {
            return null;
        }

        plain.Replace(',', '.');
        plain.Replace('\u2212', '-');
        return ParseStrictly(plain);
    }

    /// <summary>A finite number as a program writes it, with a point for decimals; otherwise null.</summary>
    public static double? ParseStrictly(ReadOnlySpan<char> text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double x) && double.IsFinite(x)
            ? x
            : null;

    /// <summary>What stood in a number's place, for a message.</summary>
    public static string Quote(ReadOnlySpan<char> text) =>
        text.IsWhiteSpace() ? "nothing" : $"'{Wording.Excerpt(text.ToString(), 30)}'";
}
