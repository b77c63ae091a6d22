namespace Lustra.Numerics;

/// <summary>A piecewise-constant density on the unit square that can be sampled.</summary>
internal sealed class Histogram2D
{
    private readonly int width, height;

    // Running sums from 0 to 1: one run of width + 1 for each row, and one over the rows.
    private readonly float[] columnSums, rowSums;

    /// <summary>Takes non-negative weights, row by row. If all are zero the density is uniform.</summary>
    public Histogram2D(ReadOnlySpan<float> weights, int width, int height)
    {
        (this.width, this.height) = (width, height);
        columnSums = new float[(width + 1) * height];
        rowSums = new float[height + 1];
        float[] rowTotals = new float[height];
        for (int y = 0; y < height; y++)
        {
            rowTotals[y] = Accumulate(weights.Slice(y * width, width), columnSums.AsSpan(y * (width + 1), width + 1));
        }

        Total = Accumulate(rowTotals, rowSums);
    }

    /// <summary>The sum of the weights.</summary>
    public float Total { get; }

    public Vector2 Sample(Vector2 random)
    {
        float y = Invert(rowSums, random.Y, out int row);
        return new(Invert(columnSums.AsSpan(row * (width + 1), width + 1), random.X, out _), y);
    }

    public float Density(Vector2 point)
    {
        int x = Math.Clamp((int)(point.X * width), 0, width - 1), y = Math.Clamp((int)(point.Y * height), 0, height - 1);
        int cell = (y * (width + 1)) + x;
        return (rowSums[y + 1] - rowSums[y]) * (columnSums[cell + 1] - columnSums[cell]) * width * height;
    }

    private static float Accumulate(ReadOnlySpan<float> weights, Span<float> sums)
    {
        double total = 0, running = 0;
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

    private static float Invert(ReadOnlySpan<float> sums, float random, out int bin)
    {
        // Stays clear of the bin's walls, so that rounding on the way back to Density finds the same bin.
        const float Wall = 1e-3f;
        bin = 0;
        for (int count = sums.Length - 1; count > 1;)
        {
            int half = count >> 1;
            bin += half & -Unsafe.BitCast<bool, byte>(sums[bin + half] <= random);
            count -= half;
        }

        float within = (random - sums[bin]) / MathF.Max(sums[bin + 1] - sums[bin], Tiny);
        return (bin + Wall + (within * (1 - (2 * Wall)))) / (sums.Length - 1);
    }
}
