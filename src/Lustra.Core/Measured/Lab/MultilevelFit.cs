namespace Lustra.Measured.Lab;

/// <summary>
/// Scattered interpolation as a spline under tension: the grid that meets the readings with the least bending. It is
/// solved from coarse grids to fine ones, so that far from any reading it is the smooth trend of the coarse ones.
/// </summary>
/// <param name="points">Where the readings lie.</param>
/// <param name="values">What they say.</param>
/// <param name="weights">How much each counts; about 1.</param>
/// <param name="bending">How much a squared second difference between nodes counts against that.</param>
internal sealed class MultilevelFit(
    (Vector3Wide Place, Wide Turn)[] points,
    RgbWide[] values,
    RgbWide[] weights,
    float bending
)
{
    // Tension levels the trend off, where bending alone would carry a slope on for ever.
    private const float Tension = 0.1f;

    // Many grid lines meet at the tip of a peak, where a single reading must constrain them all.
    private const float TipWeight = 30;

    // Fine grids start from the coarser solution, so they need few iterations. The effort is nodes times iterations.
    private const int MinIterations = 8,
        MaxIterations = 40,
        Effort = 4_000_000;

    /// <summary>A fit with so little smoothing that it passes through the readings.</summary>
    public static MultilevelFit Through(
        Reading[] readings,
        AngleAxes axes,
        Func<Vector3Wide, Vector3Wide, RgbWide, RgbWide> encode,
        float stiffness = 1
    )
    {
        int packets = PacketCount(readings.Length);
        var (points, values, weights) = (new (Vector3Wide, Wide)[packets], new RgbWide[packets], new RgbWide[packets]);
        for (int packet = 0; packet < packets; packet++)
        {
            var (light, view, value) = Reading.Packet(readings, packet, out Mask isReal);
            (points[packet], values[packet]) = (axes.Locate(light, view), encode(light, view, value));
            Vector3Wide place = points[packet].Item1;
            Mask isOnTip = (place.X < 1e-4f) | (axes.RetroKnee is null ? default : place.Z < 1e-3f);
            weights[packet] = new(Where(isReal, Select(isOnTip, new Wide(TipWeight), Wide.One)));
        }

        return new(points, values, weights, stiffness * (axes.IsIsotropic ? 0.003f : 0.0001f));
    }

    private float TotalWeight => weights.Sum(weight => Vector.Sum(weight.Mean));

    /// <summary>The readings' weights, splatted onto the nodes.</summary>
    public AngleGrid NodeWeights(int[] sides)
    {
        var density = new AngleGrid(sides);
        for (int i = 0; i < points.Length; i++)
        {
            density.Splat(points[i], weights[i]);
        }

        density.JoinSeams();
        return density;
    }

    public Rgb Mean() =>
        values.Zip(weights).Aggregate(default(RgbWide), (sum, at) => sum + (at.First * at.Second)).Sum() / TotalWeight;

    /// <summary>The mean absolute difference between a grid and the readings.</summary>
    public double Error(AngleGrid grid) =>
        Enumerable
            .Range(0, points.Length)
            .Sum(i => Vector.Sum(Abs((values[i] - grid.At(points[i])).Mean) * weights[i].Mean)) / TotalWeight;

    public AngleGrid Refine(AngleGrid grid, IEnumerable<int[]> levels)
    {
        foreach (int[] sides in levels)
        {
            Solve(grid = grid.Refined(sides), sides);
        }

        return grid;
    }

    // Conjugate gradients, preconditioned with the density of readings.
    private void Solve(AngleGrid grid, int[] sides)
    {
        var gradient = new AngleGrid(sides);
        Apply(grid, gradient, aboutReadings: true);
        var solver = new ConjugateGradients(
            Array.ConvertAll(NodeWeights(sides).Nodes, density => (0.3f * density) + new Vector4(20 * bending)),
            (direction, product) => Apply(new(sides, direction), new(sides, product), aboutReadings: false)
        );
        int iterations = Math.Clamp(Effort / grid.Nodes.Length, MinIterations, MaxIterations);
        solver.Solve(grid.Nodes, Array.ConvertAll(gradient.Nodes, slope => -slope), iterations);
    }

    // The gradient of the loss at a grid. With the readings taken as zero it is the Hessian times the grid, which
    // conjugate gradients need.
    private void Apply(AngleGrid grid, AngleGrid result, bool aboutReadings)
    {
        Array.Clear(result.Nodes);
        for (int i = 0; i < points.Length; i++)
        {
            result.Splat(points[i], (grid.At(points[i]) - (aboutReadings ? values[i] : default)) * weights[i]);
        }

        grid.AddStiffness(result.Nodes, bending, Tension * bending);
        result.JoinSeams();
    }
}
