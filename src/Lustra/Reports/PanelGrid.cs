namespace Lustra.Reports;

/// <summary>Pictures of one size, laid out in rows, each with an optional caption under it.</summary>
public sealed class PanelGrid
{
    private const int CaptionHeight = 30,
        MaxCaptionLength = 48;

    internal static readonly Rgb Paper = new(0.018f),
        Ink = new(0.8f);

    private readonly int columns,
        width,
        height,
        rowHeight;
    private readonly List<LustraWarning> warnings = [];

    /// <summary>Makes room for <paramref name="count"/> pictures of one width and height.</summary>
    /// <exception cref="LustraException">The whole would be too large for an image.</exception>
    public PanelGrid(int count, int columns, int width, int height, bool hasCaptions, bool hasAlpha)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(Math.Min(count, columns));
        (this.columns, this.width, this.height) = (Math.Min(columns, count), width, height);
        rowHeight = height + (hasCaptions ? CaptionHeight : 0);
        long rows = (count + this.columns - 1) / this.columns;
        Image = Image.SizeProblem((long)this.columns * width, rows * rowHeight) is { } problem
            ? throw new LustraException(
                Code.TooLarge,
                $"Cannot lay out {count} pictures: {problem}. Use a smaller size."
            )
            : new(this.columns * width, (int)rows * rowHeight, hasAlpha);
        Array.Fill(Image.Data, hasAlpha ? default : (hasCaptions ? Paper : default).ToVector4(1));
    }

    /// <summary>An opaque sheet with captions.</summary>
    internal PanelGrid(int count, int columns, int width, int height)
        : this(count, columns, width, height, hasCaptions: true, hasAlpha: false) { }

    /// <summary>The whole sheet.</summary>
    public Image Image { get; }

    /// <summary>A warning for each caption that the machine's fonts could not show.</summary>
    public IReadOnlyList<LustraWarning> Warnings => warnings;

    /// <summary>Draws a picture and its caption into the cell with this row-major index.</summary>
    public void Place(int index, Image panel, string caption)
    {
        ArgumentNullException.ThrowIfNull(panel);
        if (panel.Width > width || panel.Height > height)
        {
            throw new ArgumentException($"The picture must be at most {width} x {height}.", nameof(panel));
        }

        int left = index % columns * width,
            top = index / columns * rowHeight;
        Image.Draw(panel, left, top);
        for (int y = height; y < rowHeight; y++)
        {
            Image.Row(top + y).Slice(left, width).Fill(Paper.ToVector4(1));
        }

        if (rowHeight > height)
        {
            Vector2 center = new(left + (width / 2f), top + height + (CaptionHeight / 2f));
            caption = Wording.Excerpt(caption, MaxCaptionLength);
            if (!CaptionText.Draw(Image, caption, center, height: 11, maxWidth: 0.94f * width, Ink))
            {
                warnings.Add(
                    new(
                        Code.CaptionSpelledOut,
                        $"no font on this machine has every character of '{caption}', so the caption gives their "
                            + $"code points. Install a font such as Noto Sans, or give another label."
                    )
                );
            }
        }
    }
}
