namespace Lustra.Measured;

/// <summary>
/// An RGL file's ndf or sigma: numbers on the unit square, bilinear between nodes that reach its edges. It keeps the
/// four corners of a cell side by side, for one load. With a <see cref="Volume"/>, evaluation takes over 10% longer.
/// </summary>
internal sealed class ScalarGrid
{
    private readonly int width,
        height;

    // The four corners of each cell.
    private readonly Vector4[] cells;

    public ScalarGrid(float[] values, int width, int height)
    {
        (this.width, this.height, cells) = (width, height, new Vector4[values.Length - width - 1]);
        for (int i = 0; i < cells.Length; i++)
        {
            cells[i] = new(values[i], values[i + 1], values[i + width], values[i + width + 1]);
        }

        VariesInY = !values.AsSpan(width).SequenceEqual(values.AsSpan(..^width));
    }

    public bool VariesInY { get; }

    [MethodImpl(AggressiveInlining)]
    public Wide At(in Vector2Wide point)
    {
        var (column, across) = ToCell(point.X * (width - 1), width);
        var (row, up) = ToCell(point.Y * (height - 1), height);
        QuadWide corners = QuadWide.Gather(cells, column + (row * width));
        return Lerp(Lerp(corners.X, corners.Y, across), Lerp(corners.Z, corners.W, across), up);
    }
}
