using Lustra.Training;

namespace Lustra.SphereSets.Solving;

/// <summary>
/// Minimises the objective that <see cref="TexelFit"/> states by Gauss-Newton steps, for one grid and one set of
/// axes.
/// </summary>
internal sealed class TexelSolver
{
    private const float EnergyWeight = 0.02f,
        Smoothness = 0.002f,
        SmoothnessFloor = 1e-13f;

    /// <summary>Keeps derivatives finite at black. Its fourth power is far below anything visible.</summary>
    public const float MinRoot = 1e-3f;

    private readonly int[][] ties;
    private readonly TrainingPacket[] samples;
    private readonly NormalEquations[] parts;
    private readonly int threads;

    /// <summary>
    /// Makes a first fit. The samples are summed in a fixed number of parts, so the result ignores the thread count.
    /// </summary>
    public TexelSolver(SlabShape grid, ITexelAxes axes, TrainingPacket[] samples, int partCount, int threads)
    {
        (Grid, Axes, this.samples, this.threads) = (grid, axes, samples, threads);
        (Texels, ties) = (new(grid.Stack), axes.Ties(grid));
        parts = [.. Enumerable.Range(0, partCount).Select(_ => new NormalEquations(grid))];
        NormalEquations system = Linearize(atSource: true);

        // Start from the weighted mean of the samples about each node.
        Vector4[] totals = new Vector4[grid.Count];
        Array.Fill(Texels.Nodes, Vector4.One);
        system.Multiply(Texels.Nodes, totals);
        NodeVectors.Divide(system.Right, totals, Texels.Nodes);
        TexelStep.Join(ties, Texels.Nodes);
        Solve(system, [], iterations: 8);
    }

    public SlabShape Grid { get; }

    public ITexelAxes Axes { get; }

    public Volume Texels { get; }

    /// <summary>
    /// The loss of a quick fit on samples that it has not seen, so that no layout wins by overfitting.
    /// </summary>
    public static float ValidationLoss(SlabShape grid, ITexelAxes axes, TrainingPacket[] fitted, TrainingPacket[] held)
    {
        var solver = new TexelSolver(grid, axes, fitted, partCount: 1, threads: 1);
        solver.Step([], iterations: 8);
        return solver.Loss(held);
    }

    public void Step(IReadOnlyList<SparseRow> rows, int iterations) =>
        Solve(Linearize(atSource: false), rows, iterations);

    /// <summary>The loss on any samples, as a mean over pixels and channels.</summary>
    public float Loss(TrainingPacket[] packets) =>
        Workers.Map(parts.Length, threads, part => LossOf(Part(packets, part))).Sum();

    private float LossOf(ReadOnlySpan<TrainingPacket> packets)
    {
        Wide sum = default;
        foreach (ref readonly TrainingPacket packet in packets)
        {
            SlabCell cell = Axes.Locate(Grid, packet.Light, packet.View);
            RgbWide pixel =
                TexelMath.FourthPower(Grid.Sample(Texels, ref cell))
                * Axes.Gain(packet.Light.Z, packet.View.Z)
                * (Pi * packet.Light.Z);
            RgbWide tone = ScoreCurve.Apply(pixel) - packet.Mapped;
            RgbWide energy = new(
                Sqrt(pixel.R) - Sqrt(packet.Pixel.R),
                Sqrt(pixel.G) - Sqrt(packet.Pixel.G),
                Sqrt(pixel.B) - Sqrt(packet.Pixel.B)
            );
            sum += ((tone * tone) + (energy * energy * EnergyWeight)).Mean * packet.Weight;
        }

        return Vector.Sum(sum);
    }

    // The Gauss-Newton model of one sample's loss in one channel, as a parabola in the filtered texel t. With the pixel
    // p = exposure t^4, the residuals T(p) - T(s) and sqrt(p) - sqrt(s) have the derivatives 4 (dT / d log p) / t and 2
    // sqrt(p) / t. It returns the curvature, and that times the t at the minimum.
    [MethodImpl(AggressiveInlining)]
    private static (Wide Weight, Wide Weighted) Parabola(
        Wide root,
        Wide exposure,
        Wide pixel,
        Wide mapped,
        bool atSource
    )
    {
        Wide wanted = Sqrt(Sqrt(pixel / exposure));
        root = Max(atSource ? wanted : root, MinRoot);
        Wide value = Square(Square(root)) * exposure,
            tone = ScoreCurve.Apply(value),
            amplitude = Sqrt(value),
            inverse = 1 / root;
        Wide toneDerivative = 4 * ScoreCurve.LogDerivative(value, tone) * inverse,
            energyDerivative = 2 * amplitude * inverse;
        Wide gradient =
            (toneDerivative * (tone - mapped)) + (EnergyWeight * energyDerivative * (amplitude - Sqrt(pixel)));

        // Where the tone curve is flat a Gauss-Newton step would overshoot, so it may not pass the source's own value.
        Wide curvature = Max(
            Square(toneDerivative) + (EnergyWeight * Square(energyDerivative)),
            Abs(gradient) / (Abs(root - wanted) + MinRoot)
        );
        return (curvature, (curvature * root) - gradient);
    }

    private void Solve(NormalEquations system, IReadOnlyList<SparseRow> rows, int iterations)
    {
        system.AddSmoothness(Smoothness, SmoothnessFloor);
        TexelStep.Solve(system, rows, ties, Texels.Nodes, iterations, threads);
    }

    private ReadOnlySpan<TrainingPacket> Part(TrainingPacket[] packets, int part) =>
        packets.AsSpan((packets.Length * part / parts.Length)..(packets.Length * (part + 1) / parts.Length));

    private NormalEquations Linearize(bool atSource)
    {
        Workers.For(parts.Length, threads, part =>
        {
            parts[part].Clear();
            Accumulate(Part(samples, part), parts[part], atSource);
        });
        foreach (NormalEquations part in parts.AsSpan(1))
        {
            parts[0].Add(part);
        }

        return parts[0];
    }

    private void Accumulate(ReadOnlySpan<TrainingPacket> packets, NormalEquations system, bool atSource)
    {
        foreach (ref readonly TrainingPacket packet in packets)
        {
            SlabCell cell = Axes.Locate(Grid, packet.Light, packet.View);
            RgbWide root = atSource ? default : Grid.Sample(Texels, ref cell),
                weight,
                weighted;
            Wide exposure = Pi * packet.Light.Z * Axes.Gain(packet.Light.Z, packet.View.Z);
            (weight.R, weighted.R) = Parabola(root.R, exposure, packet.Pixel.R, packet.Mapped.R, atSource);
            (weight.G, weighted.G) = Parabola(root.G, exposure, packet.Pixel.G, packet.Mapped.G, atSource);
            (weight.B, weighted.B) = Parabola(root.B, exposure, packet.Pixel.B, packet.Mapped.B, atSource);
            system.Add(ref cell, weight * packet.Weight, weighted * packet.Weight);
        }
    }
}
