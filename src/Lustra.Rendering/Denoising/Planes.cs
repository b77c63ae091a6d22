namespace Lustra.Rendering.Denoising;

/// <summary>
/// A planar image of several channels, with a margin. Each scanline stores one row for each channel in turn, so one
/// SIMD load reads a channel of neighbouring pixels.
/// </summary>
internal sealed class Planes
{
    /// <summary>At least the radius of the widest filter, in pixels.</summary>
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

    /// <summary>The stride from one channel of a pixel to the next.</summary>
    public int Row { get; }

    /// <summary>The stride from a pixel to the one below it.</summary>
    public int Line => Row * Count;

    public ref float this[int x, int y, int plane = 0] =>
        ref values[((y + Margin) * Line) + (plane * Row) + x + Margin];

    /// <summary>Replicates the edge pixels one step into the margin, for the patches that overlap it.</summary>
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
