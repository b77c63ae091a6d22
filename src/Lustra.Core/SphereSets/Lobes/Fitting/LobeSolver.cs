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
internal sealed class LobeSolver : ILeastSquares<double[], double>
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

    private readonly Rgb[] albedos;
    private readonly int threads;
    private readonly LobeUnknowns unknowns;
    private readonly ViewJacobian[] jacobians;
    private readonly SkylineSystem system;
    private readonly Rgb channelWeights;

    private LobeSolver(ViewTarget[] views, Rgb[] albedos, Lobe[] lobes, int threads)
    {
        (this.albedos, this.threads, unknowns) = (albedos, threads, new(lobes));
        jacobians = Array.ConvertAll(views, view => new ViewJacobian(view, unknowns));
        system = SkylineSystem.BlockTridiagonal(ViewAxis.Rows, unknowns.Block, shared: unknowns.Lobes);
        channelWeights = views.Aggregate(default(Rgb), (sum, view) => sum + view.ChannelWeights);
    }

    /// <summary>
    /// Solves for the weights alone, and then takes up to <paramref name="steps"/> steps in everything.
    /// </summary>
    public static Lobe[] Improve(ViewTarget[] views, Rgb[] albedos, Lobe[] lobes, int steps, int threads)
    {
        var solver = new LobeSolver(views, albedos, lobes, threads);
        double[] point = solver.unknowns.Pack(lobes);
        solver.Loss(point);
        solver.Linearize(point);
        point = solver.Step(point, damping: 0, movesLobes: false);
        return solver.unknowns.Unpack(new LevenbergMarquardt(steps).Minimize(solver, point));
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
        return losses.Sum()
            + Penalties(point).Sum(penalty => penalty.Stiffness * penalty.Residual(point) * penalty.Residual(point));
    }

    public void Linearize(double[] point)
    {
        system.Clear();
        Array.ForEach(jacobians, jacobian => jacobian.AddTo(system));
        foreach (Penalty penalty in Penalties(point))
        {
            system.AddDifference(penalty.From, penalty.To, penalty.Residual(point), penalty.Stiffness);
        }
    }

    public double[] Step(double[] point, double damping) => Step(point, damping, movesLobes: true);

    private IEnumerable<Penalty> Penalties(double[] point)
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
                        yield return new(
                            at,
                            null,
                            (Ridge + (point[at] < 0 ? negativeRidge : 0)) * channelWeights[part]
                        );
                    }

                    if (row > 0)
                    {
                        yield return new(
                            at,
                            at - unknowns.Block,
                            part < Channels ? WeightSmoothness * channelWeights[part] : OffsetSmoothness
                        );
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
        double missing = albedos[row][channel];
        for (int lobe = 0; lobe < unknowns.Lobes; lobe++)
        {
            missing -= point[unknowns.At(row, lobe, channel)];
        }

        for (int a = 0; a < unknowns.Lobes; a++)
        {
            damped.Right[unknowns.At(row, a, channel)] += AlbedoWeight * channelWeights[channel] * missing;
            for (int b = 0; b <= a; b++)
            {
                damped[unknowns.At(row, a, channel), unknowns.At(row, b, channel)] += AlbedoWeight * channelWeights[channel];
            }
        }
    }

    /// <summary>
    /// The quadratic penalty <c>stiffness (x_from - x_to)^2</c>, with 0 in place of a missing <c>x_to</c>.
    /// </summary>
    private readonly record struct Penalty(int From, int? To, double Stiffness)
    {
        public double Residual(double[] point) => point[From] - (To is { } to ? point[to] : 0);
    }
}
