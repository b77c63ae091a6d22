using Lustra.Capture.Flat.Rigs;
using MathNet.Numerics.LinearAlgebra;

namespace Lustra.Capture.Flat.Solver;

/// <summary>
/// The normal equations that one class's pixels give for what they share: the class's mean, and after it the rig's
/// unknowns. With A for a pixel's own unknowns, B for their coupling to the shared ones and C for those, each pixel
/// adds the Schur complement <c>C - B^T A^-1 B</c>. So a step in what is shared allows for how every pixel will follow
/// it.
/// </summary>
internal sealed class ClassEvidence
{
    private const int Own = Texel.Count;

    private readonly (Rig Rig, RgbWide[] Gains)[] variants;
    private readonly int size;
    private readonly Wide[] hessian,
        right;
    private readonly Wide[][] derivatives;
    private readonly Texel[] couplings;
    private TexelMatrix scatter;
    private Texel departures,
        determined;
    private Wide squares,
        degreesOfFreedom;

    /// <param name="variants">
    /// For finite differences: the rig with each unknown moved in turn, and last as it is. Empty if the rig is fixed.
    /// </param>
    public ClassEvidence((Rig Rig, RgbWide[] Gains)[] variants)
    {
        (this.variants, size) = (variants, Own + Math.Max(variants.Length - 1, 0));
        (hessian, right, couplings) = (new Wide[size * size], new Wide[size], new Texel[size]);
        derivatives = Array.ConvertAll(variants, variant => new Wide[3 * variant.Rig.Count]);
    }

    public int Pixels { get; private set; }

    /// <summary>The variance of a residual, corrected for the degrees of freedom that the fit took.</summary>
    public float Noise => Vector.Sum(squares) / MathF.Max(Vector.Sum(degreesOfFreedom), 0.1f * Pixels);

    public Matrix<double> Hessian =>
        Matrix<double>.Build.Dense(size, size, (i, j) =>
            Vector.Sum(hessian[(Math.Max(i, j) * size) + Math.Min(i, j)])
        );

    public double[] Right => Array.ConvertAll(right, sum => (double)Vector.Sum(sum));

    /// <summary>
    /// An entry of the class's covariance by expectation maximisation: the mean of the members' squared departures from
    /// the prior's mean, plus their posterior covariance.
    /// </summary>
    public float Scatter(int entry) => Vector.Sum(scatter[entry]) / Pixels;

    /// <summary>From 0 to 1: how far the photographs, and not the prior, determine an unknown in a member.</summary>
    public float Determined(int unknown) => Math.Clamp(Vector.Sum(determined[unknown]) / Pixels, 0, 1);

    /// <summary>
    /// A factor on an unknown's standard deviation, which speeds up expectation maximisation where each pixel
    /// constrains it weakly. It is the members' squared departures over the fraction of the unknown that the
    /// photographs determine (MacKay 1992).
    /// </summary>
    public float Acceleration(int unknown)
    {
        float share = Determined(unknown),
            ratio = ((Vector.Sum(departures[unknown]) / Pixels) + 0.01f) / (share + 0.01f);
        return MathF.Pow(Math.Clamp(ratio, 0.25f, 4), 0.5f * (1 - share));
    }

    /// <summary>Adds the packet that the fit has loaded.</summary>
    public void Add(TexelProblem fit, in Texel texel, in TexelPrior prior)
    {
        Equations equations = fit.Linearize(texel, prior);
        TexelMatrix factor = equations.Factor(texel, default);
        Texel offset = texel - prior.Mean,
            priorGradient = prior.Precision.Times(offset);
        AddSpread(fit, factor.Inverse(), offset, priorGradient, prior);
        Pixels += Lanes;
        for (int i = 0; i < Own; i++)
        {
            Texel column = prior.Precision.Column(i);
            couplings[i] = default(Texel) - column;
            right[i] += priorGradient[i];
            for (int j = 0; j <= i; j++)
            {
                hessian[(i * size) + j] += column[j];
            }
        }

        AddRig(fit, texel);
        Texel left = factor.Forward(equations.Right);
        for (int i = 0; i < size; i++)
        {
            couplings[i] = factor.Forward(couplings[i]);
            right[i] -= couplings[i].Dot(left);
            for (int j = 0; j <= i; j++)
            {
                hessian[(i * size) + j] -= couplings[i].Dot(couplings[j]);
            }
        }
    }

    private void AddSpread(
        TexelProblem fit,
        in TexelMatrix posterior,
        in Texel offset,
        in Texel priorGradient,
        in TexelPrior prior
    )
    {
        foreach (ref TexelProblem.Row row in fit.Rows.AsSpan())
        {
            squares += Square(row.Residual) * row.Weight / prior.NoisePrecision;
            degreesOfFreedom += Where(row.Weight > 0, Wide.One);
        }

        for (int i = 0; i < Own; i++)
        {
            Wide share = 1 - posterior.Column(i).Dot(prior.Precision.Column(i));
            degreesOfFreedom -= share;
            determined[i] += share;
            departures[i] += offset[i] * priorGradient[i];
            for (int j = 0; j <= i; j++)
            {
                scatter[TexelMatrix.At(i, j)] += (offset[i] * offset[j]) + posterior[TexelMatrix.At(i, j)];
            }
        }
    }

    private void AddRig(TexelProblem fit, in Texel texel)
    {
        if (variants is not [.., var (rig, gains)])
        {
            return;
        }

        // A photograph's own factor moves its three rows alone, and needs no new responses.
        int shared = rig.HasOwnFactors ? Math.Min(rig.Unknowns.Length - rig.Count, size - Own) : size - Own;
        for (int i = 0; i < shared; i++)
        {
            fit.Predict(variants[i].Rig, variants[i].Gains, texel, derivatives[i]);
        }

        fit.Predict(rig, gains, texel, derivatives[^1]);
        for (int i = Own; i < size; i++)
        {
            Wide[] derivative = derivatives[i - Own];
            int shot = i - Own - shared;
            var (first, end) = shot < 0 ? (0, derivative.Length) : (3 * shot, 3 * (shot + 1));
            if (shot >= 0)
            {
                fit.PredictAgain(shot, variants[i - Own].Gains[shot], texel, derivative);
            }

            couplings[i] = default;
            for (int r = first; r < end; r++)
            {
                ref TexelProblem.Row row = ref fit.Rows[r];
                derivative[r] = (derivative[r] - derivatives[^1][r]) * (1 / TexelProblem.Delta);
                Wide weighted = derivative[r] * row.Weight;
                right[i] += weighted * row.Residual;
                couplings[i][r % 3] += weighted * row.OfColor;
                for (int k = Texel.Metallic; k < Own; k++)
                {
                    couplings[i][k] += weighted * row.OfOthers[k];
                }

                for (int j = Own; j <= i; j++)
                {
                    hessian[(i * size) + j] += weighted * derivatives[j - Own][r];
                }
            }
        }
    }
}
