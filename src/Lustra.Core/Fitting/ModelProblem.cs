using Lustra.Reflectance.Models;

namespace Lustra.Fitting;

/// <summary>A point of a model's space, and its loss in each channel.</summary>
internal readonly record struct Candidate(double[] Point, Rgb Losses)
{
    public double Loss => (double)Losses.R + Losses.G + Losses.B;
}

/// <summary>
/// Fits a model's free parameters x, each scaled to lie from 0 to 1, to minimise
/// <code>
///   E(x) = sum over samples and channels of r^2  +  k sum over views and channels of max(e, 0)^2,
/// </code>
/// with the residuals r of <see cref="FitSamples"/> and the excess albedos e of <see cref="EnergyPenalty"/>. The
/// Jacobian is by forward differences, <c>dr/dx_i = (r(x + h_i) - r(x)) / h_i</c>. Each channel of a colour parameter
/// moves only that channel's residuals, so one evaluation gives all three of its columns. An instance holds scratch
/// space, for one thread.
/// </summary>
internal sealed class ModelProblem(ModelSpace space, FitSamples samples, EnergyPenalty? energy)
    : ILeastSquares<Candidate, double>
{
    // k, as a share of the loss of a black model.
    private const float PenaltyWeight = 0.1f;

    // In strides (see Scale.Stride), as all steps are, so that one damping suits every parameter.
    private const double DifferenceStep = 2e-3;

    // The linearisation is not trusted beyond this.
    private const double MaxMove = 3;

    private readonly Wide[][] jacobian = [.. space.Unknowns.Select(_ => new Wide[3 * samples.PacketCount])];
    private readonly RgbWide[][] lobes =
    [
        .. Enumerable.Range(0, space.LobeCount).Select(_ => new RgbWide[samples.PacketCount]),
    ];
    private readonly double[] strides =
    [
        .. space.Unknowns.SelectMany(unknown => Enumerable.Repeat(unknown.Scale.Stride, unknown.Count)),
    ];
    private readonly Wide[] residuals = new Wide[3 * samples.PacketCount];
    private readonly SkylineSystem system = new(space.Size);

    // The weight, Jacobian and residuals of the energy penalty.
    private readonly float penaltyWeight = PenaltyWeight * samples.LossOfBlack;
    private readonly Rgb[][] excessJacobian = [.. space.Unknowns.Select(_ => new Rgb[energy?.Rows ?? 0])];
    private readonly Rgb[] excess = new Rgb[energy?.Rows ?? 0];

    public Candidate Run(double[] point, int steps)
    {
        var solver = new LevenbergMarquardt(int.MaxValue, FirstDamping: 0.01, Shrink: 0.2)
        {
            MaxAccepted = steps,
            MinDamping = 1e-8,
            MinGain = 2e-5,
            MaxSlowSteps = 3,
        };
        Candidate start = Evaluate(point);
        return double.IsFinite(start.Loss) && point.Length > 0 ? solver.Minimize(this, start) : start;
    }

    public double Loss(Candidate candidate) => candidate.Loss;

    public void Linearize(Candidate candidate)
    {
        double[] point = candidate.Point;
        double[] steps = Array.ConvertAll(point, value => value > 0.5 ? -DifferenceStep : DifferenceStep);
        system.Clear();
        int count = samples.PacketCount;
        if (lobes.Length > 0)
        {
            samples.CacheLobes((Sum)space.Build(point), lobes);
        }

        for (int i = 0; i < jacobian.Length; i++)
        {
            FreeParameter unknown = space.Unknowns[i];
            double[] moved = [.. point];
            for (int value = unknown.First; value < unknown.First + unknown.Count; value++)
            {
                moved[value] += steps[value] * strides[value];
            }

            Brdf model = space.Build(moved);
            for (int row = 0; row < excess.Length; row++)
            {
                excessJacobian[i][row] = excess[row].Max > 0 ? energy!.Excess(model, row) - excess[row] : default;
            }

            if (lobes.Length > 0)
            {
                samples.Residuals((Sum)model, space.LobeOf(unknown), lobes, jacobian[i]);
            }
            else
            {
                samples.Residuals(model, jacobian[i]);
            }

            for (int j = 0; j < residuals.Length; j++)
            {
                jacobian[i][j] -= residuals[j];
            }

            for (int channel = 0; channel < 3; channel++)
            {
                int row = unknown.First + (channel % unknown.Count);
                ReadOnlySpan<Wide> own = jacobian[i].AsSpan(channel * count, count);
                system.Right[row] -=
                    (Dot(own, residuals.AsSpan(channel * count, count)) + Dot(excessJacobian[i], excess, channel))
                    / steps[row];
                for (int j = 0; j <= i; j++)
                {
                    int column = space.Unknowns[j].First + (channel % space.Unknowns[j].Count);
                    double fromPenalty = Dot(excessJacobian[i], excessJacobian[j], channel);
                    system[row, column] +=
                        (Dot(own, jacobian[j].AsSpan(channel * count, count)) + fromPenalty)
                        / (steps[row] * steps[column]);
                }
            }
        }
    }

    public Candidate Step(Candidate from, double damping)
    {
        // A value on a bound that is pushed outward is pinned, or the others' steps would assume that it moves.
        double[] point = from.Point;
        double floor = (1e-4 * point.Select((_, i) => system[i, i]).Max()) + 1e-30;
        bool IsPinned(int i) => system.Right[i] < 0 ? point[i] <= 0 : point[i] >= 1;
        double Moved(double step, int i) =>
            Math.Clamp(point[i] + (Math.Clamp(step, -MaxMove, MaxMove) * strides[i]), 0, 1);

        return system.Damped(i => IsPinned(i) ? 1e30 : damping * (system[i, i] + floor)).Solve() is { } steps
            ? Evaluate([.. steps.Select(Moved)])
            : from;
    }

    private static double Dot(ReadOnlySpan<Wide> a, ReadOnlySpan<Wide> b)
    {
        Wide sum = default;
        for (int i = 0; i < a.Length; i++)
        {
            sum = MultiplyAdd(a[i], b[i], sum);
        }

        return Vector.Sum(sum) is var total && float.IsFinite(total) ? total : 0;
    }

    // Also fills in the residuals and the excesses.
    private Candidate Evaluate(double[] point)
    {
        Brdf model = space.Build(point);
        Rgb losses = samples.Residuals(model, residuals);
        for (int row = 0; row < excess.Length; row++)
        {
            excess[row] = energy!.Excess(model, row);
            losses += excess[row].Map(static channel => channel > 0 ? channel * channel : 0) * penaltyWeight;
        }

        return new(point, losses);
    }

    // The weighted dot product over the penalty's rows that are violated in this channel.
    private double Dot(Rgb[] a, Rgb[] b, int channel)
    {
        double sum = 0;
        for (int row = 0; row < excess.Length; row++)
        {
            sum += excess[row][channel] > 0 ? a[row][channel] * b[row][channel] : 0;
        }

        return penaltyWeight * sum;
    }
}
