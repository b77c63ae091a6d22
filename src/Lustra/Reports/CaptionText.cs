using System.Globalization;
using Lustra.Imaging;

namespace Lustra.Reports;

/// <summary>
/// One line of a user's text in a picture. Latin letters need no font, other scripts take one of the machine's, and a
/// character that none has is spelled out as its code point.
/// </summary>
internal static class CaptionText
{
    /// <summary>As <see cref="StrokeFont.Draw"/>. Returns whether every character is shown as itself.</summary>
    public static bool Draw(Image image, string text, Vector2 center, float height, float maxWidth, Rgb color)
    {
        text = StrokeFont.Composed(text);
        bool isPlain = text.All(StrokeFont.Has);
        if (!isPlain && SystemFont.TryDraw(image, text, center, height, maxWidth, color))
        {
            return true;
        }

        StrokeFont.Draw(image, isPlain ? text : SpelledOut(text), center, height, maxWidth, color);
        return isPlain;
    }

    public static string SpelledOut(string text) =>
        string.Concat(
            text.EnumerateRunes()
                .Select(rune =>
                    rune.IsBmp && StrokeFont.Has((char)rune.Value)
                        ? rune.ToString()
                        : string.Create(CultureInfo.InvariantCulture, $"<U+{rune.Value:X4}>")
                )
        );
}
