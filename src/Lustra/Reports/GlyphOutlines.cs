using SixLabors.Fonts;

namespace Lustra.Reports;

/// <summary>
/// Flattens the curves that SixLabors.Fonts lays out, and rasterises them. Its own rasteriser, ImageSharp.Drawing, is
/// not under a free licence.
/// </summary>
internal sealed class GlyphOutlines : IGlyphRenderer
{
    // Line segments per Bezier curve, and scanlines per row of pixels.
    private const int Steps = 6,
        Scans = 8;

    private readonly List<(Vector2 From, Vector2 To)> edges = [];
    private Vector2 start,
        place;

    /// <summary>Draws the outlines with their origin at a point, scaled down further if they are too wide.</summary>
    public void Fill(Image image, Vector2 origin, float scale, float maxWidth, Rgb color)
    {
        Vector2 reach = edges.Aggregate(Vector2.Zero, (most, edge) => Vector2.Max(most, Vector2.Abs(edge.From)));
        scale = float.MinNumber(scale, maxWidth / (2 * reach.X));
        Vector2 low = Vector2.Max(origin - (reach * scale), Vector2.Zero),
            high = Vector2.Min(origin + (reach * scale) + Vector2.One, new(image.Width, image.Height));
        for (int y = (int)low.Y; y < high.Y; y++)
        {
            // The non-zero winding rule: an edge that crosses a scanline adds its sign to all that lies to its right.
            // Summing these steps along the row gives each pixel's coverage.
            float[] steps = new float[image.Width + 2];
            for (int scan = 0; scan < Scans; scan++)
            {
                float line = (y + ((scan + 0.5f) / Scans) - origin.Y) / scale;
                foreach (var (from, to) in edges)
                {
                    if (from.Y <= line != to.Y <= line)
                    {
                        float crossing = float.Lerp(from.X, to.X, (line - from.Y) / (to.Y - from.Y)),
                            x = Math.Clamp(origin.X + (crossing * scale), 0, image.Width),
                            sign = MathF.CopySign(1f / Scans, to.Y - from.Y);
                        steps[(int)x] += sign * (1 - (x % 1));
                        steps[(int)x + 1] += sign * (x % 1);
                    }
                }
            }

            float winding = 0;
            for (int x = (int)low.X; x < high.X; x++)
            {
                // The square roughly cancels the sRGB encoding, which would make light text look bold.
                float coverage = MathF.Min(MathF.Abs(winding += steps[x]), 1);
                image.Row(y)[x] = Vector4.Lerp(image.Row(y)[x], color.ToVector4(1), coverage * coverage);
            }
        }
    }

    public void MoveTo(Vector2 point) => start = place = point;

    public void LineTo(Vector2 point)
    {
        edges.Add((place, point));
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
