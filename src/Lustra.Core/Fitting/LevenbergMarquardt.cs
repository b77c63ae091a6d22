using Lustra.Reflectance;
using Lustra.Reflectance.Models;
using DenseMatrix = MathNet.Numerics.LinearAlgebra.Double.DenseMatrix;
using DenseVector = MathNet.Numerics.LinearAlgebra.Double.DenseVector;

namespace Lustra.Fitting;

/// <summary>A point of a model's space, and its loss in each channel.</summary>
internal readonly record struct Candidate(double[] Point, Rgb Losses)
{
    public double Loss => (double)Losses.R + Losses.G + Losses.B;
}

/// <summary>
/// Levenberg-Marquardt within the unit cube: each step solves <c>(J^T J + lambda diag(J^T J)) step = -J^T r</c>, with
/// the Jacobian J of the residuals r by forward differences. A colour touches only its own channel, so one difference
/// serves all three of its values. An instance holds scratch space, for one thread.
/// </summary>
internal sealed class LevenbergMarquardt(ModelSpace space, FitSamples samples, EnergyPenalty? energy = null)
{
    // The weight of a squared excess of energy, as a share of the loss of black.
    private const float Stiffness = 0.1f;

    private const double DifferenceStep = 2e-3,
        MinGain = 2e-5;

    // In strides. A longer move leaves the trust region of the linearisation.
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
    private Wide[] residuals = new Wide[3 * samples.PacketCount],
        trial = new Wide[3 * samples.PacketCount];

    // The same for the rows of the penalty.
    private readonly float stiffness = Stiffness * samples.LossOfBlack;
    private readonly Rgb[][] slopes = [.. space.Unknowns.Select(_ => new Rgb[energy?.Rows ?? 0])];
    private Rgb[] excess = new Rgb[energy?.Rows ?? 0],
        trialExcess = new Rgb[energy?.Rows ?? 0];

    public Candidate Run(double[] point, int iterations)
    {
        Candidate best = Judge(point, residuals, excess);
        double damping = 1e-2;
        for (
            int iteration = 0, slow = 0;
            iteration < iterations && slow < 3 && double.IsFinite(best.Loss) && point.Length > 0;
            iteration++
        )
        {
            var (hessian, gradient) = Linearize(best.Point);
            double before = best.Loss;
            for (int attempt = 0; attempt < 8 && best.Loss == before; attempt++)
            {
                Candidate next = Judge(Move(best.Point, hessian, gradient, damping), trial, trialExcess);
                damping = next.Loss < before ? Math.Max(damping / 5, 1e-8) : damping * 6;
                if (next.Loss < before)
                {
                    (best, residuals, trial) = (next, trial, residuals);
                    (excess, trialExcess) = (trialExcess, excess);
                }
            }

            slow =
                best.Loss == before ? int.MaxValue
                : before - best.Loss < MinGain * before ? slow + 1
                : 0;
        }

        return best;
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

    private Candidate Judge(double[] point, Wide[] errors, Rgb[] excesses)
    {
        Brdf model = space.Build(point);
        Rgb losses = samples.Residuals(model, errors);
        for (int row = 0; row < excesses.Length; row++)
        {
            excesses[row] = energy!.Excess(model, row);
            losses += excesses[row].Map(static channel => channel > 0 ? channel * channel : 0) * stiffness;
        }

        return new(point, losses);
    }

    // Over the rows of the penalty that are violated in this channel.
    private double Dot(Rgb[] a, Rgb[] b, int channel)
    {
        double sum = 0;
        for (int row = 0; row < excess.Length; row++)
        {
            sum += excess[row][channel] > 0 ? a[row][channel] * b[row][channel] : 0;
        }

        return stiffness * sum;
    }

    // In strides, so that one damping suits all parameters.
    private (DenseMatrix Hessian, DenseVector Gradient) Linearize(double[] point)
    {
        double[] steps = Array.ConvertAll(point, value => value > 0.5 ? -DifferenceStep : DifferenceStep);
        var (hessian, gradient) = (new DenseMatrix(point.Length), new DenseVector(point.Length));
        int count = samples.PacketCount;
        if (lobes.Length > 0)
        {
            samples.Record((Sum)space.Build(point), lobes);
        }

        for (int i = 0; i < jacobian.Length; i++)
        {
            Unknown unknown = space.Unknowns[i];
            double[] moved = [.. point];
            for (int value = unknown.First; value < unknown.First + unknown.Count; value++)
            {
                moved[value] += steps[value] * strides[value];
            }

            Brdf model = space.Build(moved);
            for (int row = 0; row < excess.Length; row++)
            {
                slopes[i][row] = excess[row].Max > 0 ? energy!.Excess(model, row) - excess[row] : default;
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
                gradient[row] +=
                    (Dot(own, residuals.AsSpan(channel * count, count)) + Dot(slopes[i], excess, channel)) / steps[row];
                for (int j = 0; j <= i; j++)
                {
                    int column = space.Unknowns[j].First + (channel % space.Unknowns[j].Count);
                    hessian[column, row] = hessian[row, column] +=
                        (Dot(own, jacobian[j].AsSpan(channel * count, count)) + Dot(slopes[i], slopes[j], channel))
                        / (steps[row] * steps[column]);
                }
            }
        }

        return (hessian, gradient);
    }

    private double[] Move(double[] point, DenseMatrix hessian, DenseVector gradient, double damping)
    {
        var system = (DenseMatrix)hessian.Clone();
        double floor = (1e-4 * hessian.Diagonal().Maximum()) + 1e-30;
        for (int i = 0; i < point.Length; i++)
        {
            // A value on a bound that is pushed outward stays put, or the others would count on its move.
            bool isPinned = gradient[i] > 0 ? point[i] <= 0 : point[i] >= 1;
            system[i, i] += isPinned ? 1e30 : damping * (hessian[i, i] + floor);
        }

        var move = system.LU().Solve(gradient);
        return
        [
            .. point.Select((value, i) =>
                double.IsFinite(move[i])
                    ? Math.Clamp(value - (Math.Clamp(move[i], -MaxMove, MaxMove) * strides[i]), 0, 1)
                    : value
            ),
        ];
    }
}
