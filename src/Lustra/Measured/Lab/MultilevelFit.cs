namespace Lustra.Measured.Lab;

/// <summary>
/// Scattered interpolation from coarse grids to fine ones, after Lee, Wolberg and Shin (1997). Each level corrects what the last
/// one left, so the result meets the readings, and far from them it is the smooth trend of the coarse levels.
/// </summary>
internal sealed class MultilevelFit
{
    private const int Passes = 6;

    // A node that a reading barely touches should not take all of its error.
    private const float Inertia = 0.02f;

    private readonly (Vector3Wide Place, Wide Turn)[] points;
    private readonly RgbWide[] values;
    private readonly Wide[] weights;

    public MultilevelFit(Reading[] readings, bool isIsotropic, Func<Vector3Wide, Vector3Wide, RgbWide, RgbWide> encode)
    {
        int packets = PacketCount(readings.Length);
        (points, values, weights) = (new (Vector3Wide, Wide)[packets], new RgbWide[packets], new Wide[packets]);
        for (int packet = 0; packet < packets; packet++)
        {
            var (light, view, value) = Reading.Packet(readings, packet, out Mask isReal);
            (points[packet], values[packet], weights[packet]) = (AngleGrid.Locate(light, view, isIsotropic), encode(light, view, value), Where(isReal, Wide.One));
        }
    }

    /// <summary>How much the readings weigh on each node.</summary>
    public AngleGrid Density(int[] sides)
    {
        var density = new AngleGrid(sides);
        for (int i = 0; i < points.Length; i++)
        {
            density.Splat(points[i], new(weights[i]));
        }

        density.JoinSeams();
        return density;
    }

    public Rgb Mean()
    {
        RgbWide sum = default;
        for (int i = 0; i < points.Length; i++)
        {
            sum += values[i] * weights[i];
        }

        return sum.Sum() / weights.Sum(Vector.Sum);
    }

    /// <summary>The mean absolute difference between a grid and the readings.</summary>
    public double Error(AngleGrid grid) =>
        Enumerable.Range(0, points.Length).Sum(i => Vector.Sum(Abs((values[i] - grid.At(points[i])).Mean) * weights[i])) / weights.Sum(Vector.Sum);

    public AngleGrid Refine(AngleGrid grid, IEnumerable<int[]> levels)
    {
        foreach (int[] sides in levels)
        {
            grid = grid.Refined(sides);
            AngleGrid density = Density(sides), pull = new(sides);
            for (int pass = 0; pass < Passes; pass++)
            {
                for (int i = 0; i < points.Length; i++)
                {
                    pull.Splat(points[i], (values[i] - grid.At(points[i])) * weights[i]);
                }

                pull.JoinSeams();
                Vector4[] nodes = grid.Nodes, pulls = pull.Nodes, totals = density.Nodes;
                for (int i = 0; i < nodes.Length; i++)
                {
                    nodes[i] += pulls[i] / (totals[i].X + Inertia);
                    pulls[i] = default;
                }
            }
        }

        return grid;
    }
}
