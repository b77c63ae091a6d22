namespace Lustra.Runtime.Levels;

/// <summary>Sums a grid's cells under a Gaussian of slopes about any normal.</summary>
internal sealed class NormalBlur
{
    // In deviations: how far the sum reaches, and how wide cells may be joined.
    private const float Reach = 3.8f,
        LeastCell = 0.55f;

    // A Gaussian that is narrower than this share of a cell is widened to it, and so interpolates.
    private const float LeastDeviation = 0.55f;
    private const int KernelSteps = 512;

    private readonly float slope,
        longestChord;

    // Beckmann's density of normals, by the square of their chord from the middle one.
    private readonly float[] kernel = new float[KernelSteps];

    // The coarse column and row of each fine one, and the inverse of each coarse cell's stretch.
    private readonly int[] columnOf,
        rowOf;
    private readonly float[] shrink;

    public NormalBlur(NormalGrid fine, float slope)
    {
        NormalGrid grid = Grid = fine.Coarsened(LeastCell * slope);
        this.slope = slope;
        longestChord = (float)Math.Sqrt(2 - (2 / Math.Sqrt(1 + Math.Pow(Reach * slope, 2))));
        for (int step = 0; step < KernelSteps; step++)
        {
            double secantSquared = Math.Pow(1 - (0.5 * longestChord * longestChord * (step + 0.5) / KernelSteps), -2);
            kernel[step] = (float)(Math.Exp((1 - secantSquared) / (2 * slope * slope)) * secantSquared * secantSquared);
        }

        columnOf = Array.ConvertAll(fine.Xs, x => CellOf(grid.XEdges, x));
        rowOf = Array.ConvertAll(fine.Ys, y => CellOf(grid.YEdges, y));
        shrink = [.. grid.Ys.SelectMany(y => grid.Xs.Select(x => 1 / NormalGrid.Stretch(x, y)))];
    }

    /// <summary>Its own cells, which are as wide as the Gaussian allows.</summary>
    public NormalGrid Grid { get; }

    /// <summary>Joins the fine grid's cells into those that <see cref="Sum"/> takes.</summary>
    public Vector4[] Join(Vector4[] fine)
    {
        var cells = new Vector4[shrink.Length];
        int from = 0;
        foreach (int row in rowOf)
        {
            foreach (int column in columnOf)
            {
                cells[column + (Grid.Xs.Length * row)] += fine[from++];
            }
        }

        return cells;
    }

    /// <summary>The cells, weighted about a point of the map. Only the ratios of its parts have a meaning.</summary>
    /// <remarks>
    /// As a normal tilts at right angles to the half vector, its grain turns against the grid's. So in a grain's frame
    /// the half vector moves less than the normal does, by the cosine of their angle.
    /// </remarks>
    public Vector4 Sum(Vector4[] cells, float x, float y, bool hasGrain)
    {
        var (xs, ys) = (Grid.Xs, Grid.Ys);
        float scale = NormalGrid.Stretch(x, y),
            xReach = ReachAt(Grid.XEdges, x, scale, hasGrain ? y / scale : 0),
            yReach = ReachAt(Grid.YEdges, y, scale, hasGrain ? x / scale : 0),
            xRate = KernelSteps * scale / (xReach * xReach),
            yRate = KernelSteps * scale / (yReach * yReach);
        int left = CellOf(Grid.XEdges, x - xReach),
            right = CellOf(Grid.XEdges, x + xReach),
            last = CellOf(Grid.YEdges, y + yReach);
        Vector4 sum = default;
        for (int row = CellOf(Grid.YEdges, y - yReach); row <= last; row++)
        {
            float down = (ys[row] - y) * (ys[row] - y) * yRate;
            for (int column = left, cell = left + (xs.Length * row); column <= right; column++, cell++)
            {
                float step = (((xs[column] - x) * (xs[column] - x) * xRate) + down) * shrink[cell];
                if (step < KernelSteps)
                {
                    sum += cells[cell] * kernel[(int)step];
                }
            }
        }

        return sum;
    }

    private static int CellOf(float[] edges, float at)
    {
        int low = 0;
        for (int high = edges.Length - 2; low < high;)
        {
            int middle = (low + high + 1) / 2;
            (low, high) = edges[middle] <= at ? (middle, high) : (low, middle - 1);
        }

        return low;
    }

    private float ReachAt(float[] edges, float at, float scale, float sineAcross)
    {
        int cell = CellOf(edges, at);
        float least = LeastDeviation * (edges[cell + 1] - edges[cell]) / slope;
        return longestChord * Math.Max(scale * MathF.Sqrt(Math.Max(1 - (sineAcross * sineAcross), 0)), least);
    }
}
