namespace Lustra.Capture.Flat.Relief;

/// <summary>Heights over a grid, in widths of a pixel.</summary>
/// <param name="Heights">Top row first.</param>
/// <param name="RowPitch">The distance between rows, in widths of a pixel.</param>
/// <param name="Tiles">Whether each edge goes on at the opposite one.</param>
internal sealed record HeightField(Raster Heights, float RowPitch, bool Tiles)
{
    /// <summary>
    /// The level surface whose slopes are nearest to these, by least squares. That is Poisson's equation, which
    /// Hartley's transform diagonalises on a tile (Frankot and Chellappa 1988), and the cosine transform with free
    /// edges (Simchony, Chellappa and Shao 1990).
    /// </summary>
    /// <param name="width">The number of columns.</param>
    /// <param name="height">The number of rows.</param>
    /// <param name="slopeAt">The rise to the right and down the picture, at a pixel's index.</param>
    /// <param name="rowPitch">The distance between rows, in widths of a pixel.</param>
    /// <param name="tiles">Whether each edge goes on at the opposite one.</param>
    /// <param name="threads">How many threads to use; 0 is one a core.</param>
    public static HeightField Integrate(
        int width,
        int height,
        Func<int, Vector2> slopeAt,
        float rowPitch,
        bool tiles,
        int threads
    )
    {
        Raster field = Divergence(width, height, slopeAt, rowPitch, tiles, threads);
        void Transform(Func<int, RealTransform> free)
        {
            Func<int, RealTransform> make = tiles ? RealTransform.Hartley : free;
            make(width).Apply(field, isAcross: true, threads);
            make(height).Apply(field, isAcross: false, threads);
        }

        float[] Eigenvalues(int count, float pitch) =>
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(k => (float)Math.Pow(2 * double.SinPi(k / (tiles ? 1.0 : 2.0) / count) / pitch, 2)),
            ];

        Transform(RealTransform.Cosine);
        var (across, down) = (Eigenvalues(width, 1), Eigenvalues(height, rowPitch));
        Workers.For(height, threads, y =>
        {
            for (int x = 0; x < width; x++)
            {
                field[x, y] *= x + y == 0 ? 0 : -1 / ((across[x] + down[y]) * width * height);
            }
        });
        Transform(RealTransform.InverseCosine);
        return new(field, rowPitch, tiles);
    }

    // The slope between two pixels is the mean of theirs. Without the mean of all, a sample that lay askew is level.
    private static Raster Divergence(
        int width,
        int height,
        Func<int, Vector2> slopeAt,
        float rowPitch,
        bool tiles,
        int threads
    )
    {
        Vector2 Sum(Vector2 sum, Vector2 next) => sum + next;
        Vector2 mean =
            Workers.Map(height, threads, y => Enumerable.Range(y * width, width).Select(slopeAt).Aggregate(Sum))
                .Aggregate(Sum) / (width * height);
        var divergence = new Raster(width, height);
        Workers.For(height, threads, y =>
        {
            for (int x = 0; x < width; x++)
            {
                // Nothing crosses a free edge, as if the slope beyond it were the opposite.
                Vector2 At(int column, int row) =>
                    (uint)column < width && (uint)row < height ? slopeAt((row * width) + column) - mean
                    : tiles ? slopeAt(((row + height) % height * width) + ((column + width) % width)) - mean
                    : mean - slopeAt((y * width) + x);

                float down = (At(x, y + 1).Y - At(x, y - 1).Y) / rowPitch;
                divergence[x, y] = (At(x + 1, y).X - At(x - 1, y).X + down) / 2;
            }
        });
        return divergence;
    }
}
