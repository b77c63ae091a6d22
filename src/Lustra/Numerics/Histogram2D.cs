namespace Lustra.Numerics;

/// <summary>Piecewise-constant densities on the unit square, all of one size, that can be sampled. Each lane picks its own layer.</summary>
internal sealed class Histogram2D
{
    private readonly int width,
        height;

    // Running sums from 0 to 1: one run of width + 1 for each row, and one run over the rows for each layer.
    private readonly float[] columnSums,
        rowSums;

    /// <summary>Takes non-negative weights, row by row and layer by layer. A layer of zeros is uniform.</summary>
    public Histogram2D(ReadOnlySpan<float> weights, int width, int height)
    {
        (this.width, this.height) = (width, height);
        float[] rowTotals = new float[weights.Length / width];
        columnSums = new float[(width + 1) * rowTotals.Length];
        rowSums = new float[(height + 1) * (rowTotals.Length / height)];
        for (int row = 0; row < rowTotals.Length; row++)
        {
            rowTotals[row] = Accumulate(weights.Slice(row * width, width), columnSums.AsSpan(row * (width + 1), width + 1));
        }

        for (int layer = 0; layer < rowTotals.Length / height; layer++)
        {
            Accumulate(rowTotals.AsSpan(layer * height, height), rowSums.AsSpan(layer * (height + 1), height + 1));
        }
    }

    public Vector2Wide Sample(in Vector2Wide random, out Wide density, WideInt layer = default)
    {
        Wide y = Invert(rowSums, layer * (height + 1), height, random.Y, out WideInt row, out Wide rowChance);
        Wide x = Invert(columnSums, ((layer * height) + row) * (width + 1), width, random.X, out _, out Wide columnChance);
        density = rowChance * columnChance * (width * height);
        return new(x, y);
    }

    public Wide Density(in Vector2Wide point, WideInt layer = default)
    {
        WideInt y = ToIndex(point.Y * height, height - 1),
            row = (layer * (height + 1)) + y;
        WideInt cell = (((layer * height) + y) * (width + 1)) + ToIndex(point.X * width, width - 1);
        return (Gather(rowSums, row + WideInt.One) - Gather(rowSums, row))
            * (Gather(columnSums, cell + WideInt.One) - Gather(columnSums, cell))
            * (width * height);
    }

    private static float Accumulate(ReadOnlySpan<float> weights, Span<float> sums)
    {
        double total = 0,
            running = 0;
        foreach (float weight in weights)
        {
            total += weight;
        }

        for (int i = 0; i < weights.Length; i++)
        {
            running += weights[i];
            sums[i + 1] = (float)(total > 0 ? running / total : (i + 1.0) / weights.Length);
        }

        return (float)total;
    }

    // All lanes search in step, so their cache misses overlap.
    private static Wide Invert(float[] sums, WideInt first, int bins, Wide random, out WideInt bin, out Wide chance)
    {
        // Stays clear of the bin's walls, so that rounding on the way back to Density finds the same bin.
        const float Wall = 1e-3f;
        WideInt found = first;
        for (int count = bins; count > 1; count -= count >> 1)
        {
            WideInt half = new(count >> 1);
            found += half & ~(random < Gather(sums, found + half));
        }

        Wide low = Gather(sums, found);
        (bin, chance) = (found - first, Gather(sums, found + WideInt.One) - low);
        return (ToWide(bin) + Wall + ((random - low) / Max(chance, Tiny) * (1 - (2 * Wall)))) / bins;
    }
}
