namespace Lustra.Rendering.Denoising;

/// <summary>
/// Some numbers for each pixel, with a margin about the image. Each number has a row of its own, so a vector reads
/// neighbouring pixels, and the rows of one line of the image follow each other.
/// </summary>
internal sealed class Planes
{
    /// <summary>As far as any filter reaches.</summary>
    public const int Margin = 16;

    private readonly float[] values;

    public Planes(int width, int height, int count)
    {
        (Width, Height, Count, Row) = (width, height, count, (PacketCount(width) * Lanes) + (2 * Margin));
        values = new float[Row * count * (height + (2 * Margin))];
    }

    public int Width { get; }

    public int Height { get; }

    public int Count { get; }

    /// <summary>From one number of a pixel to its next.</summary>
    public int Row { get; }

    /// <summary>From a pixel to the one below it.</summary>
    public int Line => Row * Count;

    public ref float this[int x, int y, int plane = 0] =>
        ref values[((y + Margin) * Line) + (plane * Row) + x + Margin];

    /// <summary>Repeats the outermost pixels once, so that a patch on the border is whole.</summary>
    public void ExtendBorder()
    {
        for (int row = 0; row < Count * Height; row++)
        {
            (this[-1, 0, row], this[Width, 0, row]) = (this[0, 0, row], this[Width - 1, 0, row]);
        }

        Array.Copy(values, Margin * Line, values, (Margin - 1) * Line, Line);
        Array.Copy(values, (Margin + Height - 1) * Line, values, (Margin + Height) * Line, Line);
    }
}
