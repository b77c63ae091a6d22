namespace Lustra.Numerics;

/// <summary>
/// A stack of piecewise-constant 2D distributions on the unit square, for importance sampling. Each lane picks its own
/// layer of the stack.
/// </summary>
internal sealed class Histogram2D
{
    private readonly int width,
        height;

    // The conditional and marginal CDFs: one of width + 1 for each row, and one over the rows for each layer.
    private readonly float[] conditionalCdfs,
        marginalCdfs;

    /// <summary>Takes non-negative weights, row by row and layer by layer. A layer of zeros is uniform.</summary>
    public Histogram2D(ReadOnlySpan<float> weights, int width, int height)
    {
        (this.width, this.height) = (width, height);
        float[] rowTotals = new float[weights.Length / width];
        conditionalCdfs = new float[(width + 1) * rowTotals.Length];
        marginalCdfs = new float[(height + 1) * (rowTotals.Length / height)];
        for (int row = 0; row < rowTotals.Length; row++)
        {
            rowTotals[row] = Accumulate(
                weights.Slice(row * width, width),
                conditionalCdfs.AsSpan(row * (width + 1), width + 1)
            );
        }

        for (int layer = 0; layer < rowTotals.Length / height; layer++)
        {
            Accumulate(rowTotals.AsSpan(layer * height, height), marginalCdfs.AsSpan(layer * (height + 1), height + 1));
        }
    }

    public Vector2Wide Sample(in Vector2Wide random, out Wide pdf, WideInt layer = default)
    {
        Wide y = InvertCdf(
            marginalCdfs,
            layer * (height + 1),
            height,
            random.Y,
            out WideInt row,
            out Wide rowProbability
        );
        Wide x = InvertCdf(
            conditionalCdfs,
            ((layer * height) + row) * (width + 1),
            width,
            random.X,
            out _,
            out Wide columnProbability
        );
        pdf = rowProbability * columnProbability * (width * height);
        return new(x, y);
    }

    public Wide Pdf(in Vector2Wide point, WideInt layer = default)
    {
        WideInt y = ToIndex(point.Y * height, height - 1),
            row = (layer * (height + 1)) + y;
        WideInt cell = (((layer * height) + y) * (width + 1)) + ToIndex(point.X * width, width - 1);
        return (Gather(marginalCdfs, row + WideInt.One) - Gather(marginalCdfs, row))
            * (Gather(conditionalCdfs, cell + WideInt.One) - Gather(conditionalCdfs, cell))
            * (width * height);
    }

    private static float Accumulate(ReadOnlySpan<float> weights, Span<float> cdf)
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
            cdf[i + 1] = (float)(total > 0 ? running / total : (i + 1.0) / weights.Length);
        }

        return (float)total;
    }

    // A binary search. All lanes take their steps together, so their cache misses overlap.
    private static Wide InvertCdf(
        float[] cdf,
        WideInt first,
        int bins,
        Wide random,
        out WideInt bin,
        out Wide probability
    )
    {
        // Keeps a sample off the edges of its bin, so that Pdf finds the same bin in spite of rounding.
        const float Inset = 1e-3f;
        WideInt found = first;
        for (int count = bins; count > 1; count -= count >> 1)
        {
            WideInt half = new(count >> 1);
            found += half & ~(random < Gather(cdf, found + half));
        }

        Wide low = Gather(cdf, found);
        (bin, probability) = (found - first, Gather(cdf, found + WideInt.One) - low);
        return (ToWide(bin) + Inset + ((random - low) / Max(probability, Tiny) * (1 - (2 * Inset)))) / bins;
    }
}
