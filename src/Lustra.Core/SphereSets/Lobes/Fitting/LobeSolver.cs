using static Lustra.SphereSets.Lobes.Fitting.LobeUnknowns;

namespace Lustra.SphereSets.Lobes.Fitting;

/// <summary>
/// Refines the weights w, offsets o and levels of some lobes at all rows of the table together, to minimise
/// <code>
///   E = sum over views of the loss in JacobianColumns  +  ridge sum w^2
///     + smoothness sum (w[row] - w[row - 1])^2  +  smoothness sum (o[row] - o[row - 1])^2,
/// </code>
/// while the weights at each row sum to the albedo. <see cref="ViewJacobian"/> states the derivatives. The views lie
/// between the rows, so the loss includes the error of interpolating the table.
/// </summary>
internal sealed class LobeSolver(ViewTarget[] views, Rgb[] albedos, LobeUnknowns unknowns, int threads)
    : ILeastSquares<double[], double>
{
    // The weights of the penalties, relative to the loss from an error of 1 in the albedo. Ridge (Tikhonov) keeps lobes
    // from cancelling each other in a way that only one engine's kernels would allow. NegativeRidge is for a negative
    // lobe 0.1 radians wide, and grows fast for sharper ones, which would draw dark rings about lamps. The smoothness
    // terms keep lobes from swerving between rows.
    private const double Ridge = 3e-5,
        NegativeRidge = 0.2,
        WeightSmoothness = 1e-4,
        OffsetSmoothness = 1e-5;

    // Penalty weights far above the loss's own curvature: one enforces the albedo, and one pins an unknown.
    private const double AlbedoWeight = 1e3,
        Pinned = 1e12;

    private const double MaxLevelStep = 0.5,
        MaxOffset = 6;

    private readonly ViewJacobian[] jacobians = Array.ConvertAll(views, view => new ViewJacobian(view, unknowns));
    private readonly Rgb channelWeights = views.Aggregate(default(Rgb), (sum, view) => sum + view.ChannelWeights);
    private readonly SkylineSystem system =
        SkylineSystem.BlockTridiagonal(ViewAxis.Rows, unknowns.Block, shared: unknowns.Lobes);

    /// <summary>
    /// Solves for the weights alone, and then takes up to <paramref name="steps"/> steps in everything.
    /// </summary>
    public static (Lobe[] Lobes, double Loss) Improve(
        ViewTarget[] views,
        Rgb[] albedos,
        Lobe[] lobes,
        int steps,
        int threads
    )
    {
        var unknowns = new LobeUnknowns(lobes);
        var solver = new LobeSolver(views, albedos, unknowns, threads);
        double[] point = unknowns.Pack(lobes);
        solver.Loss(point);
        solver.Linearize(point);
        point = solver.Step(point, damping: 0, movesLobes: false);
        point = new LevenbergMarquardt(steps).Minimize(solver, point);
        return (unknowns.Unpack(point), solver.Loss(point));
    }

    /// <summary>The weight of the ridge on a negative lobe at this level of the prefilter, at each row.</summary>
    public static double NegativeRidgeAt(float level) => NegativeRidge * Math.Pow(0.1 / Prefilter.Width(level), 4);

    public double Loss(double[] point)
    {
        Lobe[] lobes = unknowns.Unpack(point);
        KernelResponse[] kernels = Array.ConvertAll(lobes, lobe => new KernelResponse(lobe.Roughness));
        double[] losses = new double[jacobians.Length];
        Workers.For(
            jacobians.Length,
            threads,
            () => ViewJacobian.CreateColumns(unknowns),
            (view, columns) => losses[view] = jacobians[view].Linearize(lobes, kernels, columns)
        );
        return losses.Sum() + Penalties(point).Sum(penalty => penalty.Weight * penalty.Residual * penalty.Residual);
    }

    public void Linearize(double[] point)
    {
        system.Clear();
        Array.ForEach(jacobians, jacobian => jacobian.AddTo(system));
        foreach (var (a, b, residual, weight) in Penalties(point))
        {
            system.AddDifference(a, b, residual, weight);
        }
    }

    public double[] Step(double[] point, double damping) => Step(point, damping, movesLobes: true);

    // Each is weight (x_a - x_b)^2, with 0 in place of a missing x_b.
    private IEnumerable<(int A, int? B, double Residual, double Weight)> Penalties(double[] point)
    {
        for (int lobe = 0; lobe < unknowns.Lobes; lobe++)
        {
            double negativeRidge = NegativeRidgeAt((float)point[unknowns.Level(lobe)]);
            for (int part = 0; part < unknowns.Parts(lobe); part++)
            {
                for (int row = 0; row < ViewAxis.Rows; row++)
                {
                    int at = unknowns.At(row, lobe, part);
                    if (part < Channels)
                    {
                        double ridge = Ridge + (point[at] < 0 ? negativeRidge : 0);
                        yield return (at, null, point[at], ridge * channelWeights[part]);
                    }

                    if (row > 0)
                    {
                        double weight = part < Channels ? WeightSmoothness * channelWeights[part] : OffsetSmoothness;
                        yield return (at, at - unknowns.Block, point[at] - point[at - unknowns.Block], weight);
                    }
                }
            }
        }
    }

    private double[] Step(double[] point, double damping, bool movesLobes)
    {
        // The floor is for unknowns that have no effect, such as the direction of a lobe without weight.
        SkylineSystem damped = system.Damped(i => damping * (system[i, i] + 1e-7));
        for (int lobe = 0; lobe < unknowns.Lobes; lobe++)
        {
            int level = unknowns.Level(lobe);
            bool isAtEnd = damped.Right[level] > 0 ? point[level] >= Prefilter.Levels - 1 : point[level] <= 0;
            damped[level, level] += movesLobes && !isAtEnd ? 0 : Pinned;

            // The first row never moves. Head-on, an offset has no plane to lie in, and would show as a pinch.
            foreach (int at in Offsets(lobe, rows: movesLobes ? 1 : ViewAxis.Rows))
            {
                damped[at, at] += Pinned;
            }
        }

        for (int i = 0; i < ViewAxis.Rows * Channels; i++)
        {
            ConstrainAlbedo(damped, point, row: i / Channels, channel: i % Channels);
        }

        return damped.Solve() is { } step ? Move(point, step) : point;
    }

    private double[] Move(double[] point, double[] step)
    {
        double[] moved = [.. point.Zip(step, (value, change) => value + change)];
        for (int lobe = 0; lobe < unknowns.Lobes; lobe++)
        {
            int level = unknowns.Level(lobe);
            moved[level] = Math.Clamp(
                point[level] + Math.Clamp(step[level], -MaxLevelStep, MaxLevelStep),
                0,
                Prefilter.Levels - 1
            );
            foreach (int at in Offsets(lobe, ViewAxis.Rows))
            {
                moved[at] = Math.Clamp(moved[at], -MaxOffset, MaxOffset);
            }
        }

        return moved;
    }

    private IEnumerable<int> Offsets(int lobe, int rows) =>
        Enumerable
            .Range(0, rows)
            .SelectMany(row => Enumerable.Range(unknowns.At(row, lobe, Channels), unknowns.Parts(lobe) - Channels));

    private void ConstrainAlbedo(SkylineSystem damped, double[] point, int row, int channel)
    {
        double missing = albedos[row][channel],
            weight = AlbedoWeight * channelWeights[channel];
        for (int lobe = 0; lobe < unknowns.Lobes; lobe++)
        {
            missing -= point[unknowns.At(row, lobe, channel)];
        }

        for (int a = 0; a < unknowns.Lobes; a++)
        {
            damped.Right[unknowns.At(row, a, channel)] += weight * missing;
            for (int b = 0; b <= a; b++)
            {
                damped[unknowns.At(row, a, channel), unknowns.At(row, b, channel)] += weight;
            }
        }
    }
}
