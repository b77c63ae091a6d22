using System.Globalization;
using System.Text;
using Lustra.Imaging;
using SixLabors.Fonts;
using SixLabors.Fonts.Unicode;

namespace Lustra.Reports;

/// <summary>Text in the machine's own fonts, which SixLabors.Fonts shapes and this fills.</summary>
internal static class SystemFont
{
    private const float CapHeight = 0.7f,
        LayoutSize = 100;

    // Lines through each row of pixels.
    private const int Scans = 4;

    private static readonly string[] Preferred = ["DejaVu Sans", "Noto Sans", "Segoe UI", "Helvetica Neue", "Arial"];

    /// <summary>As <see cref="StrokeFont.Draw"/>, unless the fonts lack one of the characters.</summary>
    public static bool TryDraw(Image image, string text, Vector2 center, float height, float maxWidth, Rgb color)
    {
        if (Outline(text) is not [_, ..] edges)
        {
            return false;
        }

        Vector2 low = edges.Aggregate(new Vector2(float.MaxValue), (least, edge) => Vector2.Min(least, edge.From)),
            high = edges.Aggregate(new Vector2(float.MinValue), (most, edge) => Vector2.Max(most, edge.From));
        float scale = MathF.Min(height / (CapHeight * LayoutSize), maxWidth / (high.X - low.X));
        Vector2 Place(Vector2 point) => center + ((point - ((low + high) / 2)) * scale);

        Fill(
            image,
            edges.ConvertAll(edge => new Edge(Place(edge.From), Place(edge.To))),
            Place(low),
            Place(high),
            color
        );
        return true;
    }

    private static List<Edge>? Outline(string text)
    {
        try
        {
            FontFamily[] all =
            [
                .. SystemFonts
                    .Families.OrderBy(family => (uint)Array.IndexOf(Preferred, family.Name))
                    .ThenBy(family => family.Name, StringComparer.Ordinal),
            ];
            List<FontFamily> used = [];
            foreach (
                Rune rune in text.EnumerateRunes()
                    .Where(rune => Rune.GetUnicodeCategory(rune) != UnicodeCategory.Format)
            )
            {
                if (!used.Exists(family => Has(family, rune)))
                {
                    int found = Array.FindIndex(all, family => Has(family, rune));
                    if (found < 0)
                    {
                        return null;
                    }

                    used.Add(all[found]);
                }
            }

            var pen = new Pen();
            TextRenderer.RenderTextTo(
                pen,
                text,
                new(used[0].CreateFont(LayoutSize)) { FallbackFontFamilies = used[1..] }
            );
            return pen.Edges;
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            // Whatever is wrong with an installed font, the picture is still wanted.
            return null;
        }
    }

    private static bool Has(FontFamily family, Rune rune)
    {
        try
        {
            return family.CreateFont(LayoutSize).TryGetGlyphs(new CodePoint(rune.Value), out var glyphs)
                && glyphs[0].GlyphMetrics.GlyphType != GlyphType.Fallback;
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            return false;
        }
    }

    // By the non-zero winding rule: each crossing adds its sign to all that lies to its right.
    private static void Fill(Image image, List<Edge> edges, Vector2 low, Vector2 high, Rgb color)
    {
        int left = Math.Max((int)low.X, 0),
            width = Math.Min((int)high.X + 1, image.Width) - left;
        for (int y = Math.Max((int)low.Y, 0); y < Math.Min(high.Y + 1, image.Height) && width > 0; y++)
        {
            float[] winding = new float[width];
            for (int scan = 0; scan < Scans; scan++)
            {
                float line = y + ((scan + 0.5f) / Scans);
                foreach (var (from, to) in edges.Where(edge => edge.From.Y <= line != edge.To.Y <= line))
                {
                    float crossing = float.Lerp(from.X, to.X, (line - from.Y) / (to.Y - from.Y)) - left;
                    for (int x = Math.Max((int)crossing, 0); x < width; x++)
                    {
                        winding[x] += MathF.CopySign(MathF.Min(x + 1 - crossing, 1), to.Y - from.Y) / Scans;
                    }
                }
            }

            for (int x = 0; x < width; x++)
            {
                float cover = MathF.Min(MathF.Abs(winding[x]), 1);
                image.Row(y)[left + x] = Vector4.Lerp(image.Row(y)[left + x], color.ToVector4(1), cover * cover);
            }
        }
    }

    private sealed record Edge(Vector2 From, Vector2 To);

    /// <summary>Flattens the glyphs' curves into edges.</summary>
    private sealed class Pen : IGlyphRenderer
    {
        private const int Steps = 6;

        private Vector2 start,
            place;

        public List<Edge> Edges { get; } = [];

        public void MoveTo(Vector2 point) => start = place = point;

        public void LineTo(Vector2 point)
        {
            Edges.Add(new(place, point));
            place = point;
        }

        public void QuadraticBezierTo(Vector2 secondControlPoint, Vector2 point) =>
            CubicBezierTo(
                Vector2.Lerp(place, secondControlPoint, 2f / 3),
                Vector2.Lerp(point, secondControlPoint, 2f / 3),
                point
            );

        public void CubicBezierTo(Vector2 secondControlPoint, Vector2 thirdControlPoint, Vector2 point)
        {
            Vector2 from = place;
            for (int step = 1; step <= Steps; step++)
            {
                float t = (float)step / Steps,
                    s = 1 - t;
                LineTo(
                    (from * s * s * s)
                        + (3 * s * t * ((secondControlPoint * s) + (thirdControlPoint * t)))
                        + (point * t * t * t)
                );
            }
        }

        public void EndFigure() => LineTo(start);

        public bool BeginGlyph(in FontRectangle bounds, in GlyphRendererParameters parameters) => true;

        public TextDecorations EnabledDecorations() => TextDecorations.None;

        public void BeginFigure() { }

        public void EndGlyph() { }

        public void BeginText(in FontRectangle bounds) { }

        public void EndText() { }

        public void SetDecoration(TextDecorations textDecorations, Vector2 start, Vector2 end, float thickness) { }
    }
}
