using System.Globalization;
using System.Text;
using SixLabors.Fonts;
using SixLabors.Fonts.Unicode;

namespace Lustra.Reports;

/// <summary>
/// One line of text in a picture. Latin, Greek and Cyrillic use the embedded Roboto, and so look the same on every
/// machine. Other scripts use an installed font, and a character that none has is spelled out as its code point.
/// </summary>
internal static class CaptionText
{
    // Text is laid out at this many units to the em, and then scaled. Roboto's capitals are 0.71 em tall.
    private const float Em = 100,
        CapHeight = 0.71f * Em;

    private static readonly FontFamily Roboto = new FontCollection().Add(
        typeof(CaptionText).Assembly.GetManifestResourceStream("Roboto-Regular.ttf")!,
        CultureInfo.InvariantCulture
    );

    private static readonly string[] Preferred = ["DejaVu Sans", "Noto Sans", "Segoe UI", "Helvetica Neue", "Arial"];

    /// <summary>
    /// Draws about a centre, with capitals of the given height, or smaller if the line would pass
    /// <paramref name="maxWidth"/>. Returns whether every character is shown as itself.
    /// </summary>
    public static bool Draw(Image image, string text, Vector2 center, float height, float maxWidth, Rgb color)
    {
        (GlyphOutlines Outlines, bool IsWhole) line;
        try
        {
            line = LayOut(text, Installed());
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            // A broken installed font must not fail the picture, so fall back to Roboto alone.
            line = LayOut(text, []);
        }

        line.Outlines.Fill(image, center, height / CapHeight, maxWidth, color);
        return line.IsWhole;
    }

    // An iterator, so that the machine's fonts are read only when Roboto lacks a character.
    private static IEnumerable<FontFamily> Installed()
    {
        foreach (
            FontFamily family in SystemFonts
                .Families.OrderBy(family => (uint)Array.IndexOf(Preferred, family.Name))
                .ThenBy(family => family.Name, StringComparer.Ordinal)
        )
        {
            yield return family;
        }
    }

    private static (GlyphOutlines, bool IsWhole) LayOut(string text, IEnumerable<FontFamily> installed)
    {
        List<FontFamily> used = [Roboto];
        string shown = "";
        foreach (Rune rune in text.EnumerateRunes())
        {
            bool IsCovered() =>
                Rune.GetUnicodeCategory(rune) == UnicodeCategory.Format || used.Exists(family => Has(family, rune));

            used.AddRange(IsCovered() ? [] : installed.Where(family => Has(family, rune)).Take(1));
            shown += IsCovered() ? $"{rune}" : FormattableString.Invariant($"<U+{rune.Value:X4}>");
        }

        var options = new TextOptions(Roboto.CreateFont(Em))
        {
            FallbackFontFamilies = used[1..],
            HorizontalAlignment = HorizontalAlignment.Center,
            VerticalAlignment = VerticalAlignment.Center,
        };
        var outlines = new GlyphOutlines();
        TextRenderer.RenderTextTo(outlines, shown, options);
        return (outlines, shown == text);
    }

    private static bool Has(FontFamily family, Rune rune)
    {
        try
        {
            return family.CreateFont(Em).TryGetGlyphs(new CodePoint(rune.Value), out var glyphs)
                && glyphs[0].GlyphMetrics.GlyphType != GlyphType.Fallback;
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            // An installed font that the library cannot parse is passed over.
            return false;
        }
    }
}
