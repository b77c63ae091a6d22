using Lustra.Capture.Flat.Rigs;
using MathNet.Numerics.LinearAlgebra;

namespace Lustra.Capture.Flat.Solver;

/// <summary>
/// What the members of one class say of the things that they share: the class's mean, and after it the rig's unknowns.
/// Each pixel's own unknowns are eliminated from the equations (a Schur complement), so that a step in what is shared
/// allows for how every pixel will follow it.
/// </summary>
internal sealed class ClassEvidence
{
    private const int Own = Texel.Count;

    private readonly (Rig Rig, RgbWide[] Gains)[] variants;
    private readonly int size;
    private readonly Wide[] curvature,
        downhill;
    private readonly Wide[][] derivatives;
    private readonly Texel[] couplings;
    private TexelMatrix scatter;
    private Texel departures,
        told;
    private Wide cost,
        squares,
        freedom;

    /// <param name="variants">The rig with each unknown moved in turn, then as it is; none to hold the rig.</param>
    public ClassEvidence((Rig Rig, RgbWide[] Gains)[] variants)
    {
        (this.variants, size) = (variants, Own + Math.Max(variants.Length - 1, 0));
        (curvature, downhill, couplings) = (new Wide[size * size], new Wide[size], new Texel[size]);
        derivatives = Array.ConvertAll(variants, variant => new Wide[3 * variant.Rig.Count]);
    }

    public int Pixels { get; private set; }

    public float Cost => Vector.Sum(cost);

    /// <summary>The variance of a residual, allowing for what the fit took up.</summary>
    public float Noise => Vector.Sum(squares) / MathF.Max(Vector.Sum(freedom), 0.1f * Pixels);

    public Matrix<double> Curvature =>
        Matrix<double>.Build.Dense(size, size, (i, j) =>
            Vector.Sum(curvature[(Math.Max(i, j) * size) + Math.Min(i, j)])
        );

    public double[] Downhill => Array.ConvertAll(downhill, sum => (double)Vector.Sum(sum));

    /// <summary>The mean of the members' squared departures from the prior's mean, with their uncertainty.</summary>
    public float Scatter(int entry) => Vector.Sum(scatter[entry]) / Pixels;

    /// <summary>
    /// A factor on an unknown's deviation, which hastens expectation maximisation where each pixel tells little: the
    /// members' departures against the share of them that the photographs determine (MacKay 1992).
    /// </summary>
    public float Hastening(int unknown)
    {
        float share = Math.Clamp(Vector.Sum(told[unknown]) / Pixels, 0, 1),
            ratio = ((Vector.Sum(departures[unknown]) / Pixels) + 0.01f) / (share + 0.01f);
        return MathF.Pow(Math.Clamp(ratio, 0.25f, 4), 0.5f * (1 - share));
    }

    /// <summary>Adds the packet that the fit has loaded.</summary>
    public void Add(TexelProblem fit, in Texel texel, in TexelPrior prior)
    {
        Equations equations = fit.Linearize(texel, prior);
        TexelMatrix factor = equations.Factor(texel, default);
        Texel offset = texel - prior.Mean,
            pull = prior.Precision.Times(offset);
        AddSpread(fit, factor.Inverse(), offset, pull, prior);
        (cost, Pixels) = (cost + equations.Cost, Pixels + Lanes);
        for (int i = 0; i < Own; i++)
        {
            Texel column = prior.Precision.Column(i);
            couplings[i] = default(Texel) - column;
            downhill[i] += pull[i];
            for (int j = 0; j <= i; j++)
            {
                curvature[(i * size) + j] += column[j];
            }
        }

        AddRig(fit, texel);
        Texel left = factor.Forward(equations.Downhill);
        for (int i = 0; i < size; i++)
        {
            couplings[i] = factor.Forward(couplings[i]);
            downhill[i] -= couplings[i].Dot(left);
            for (int j = 0; j <= i; j++)
            {
                curvature[(i * size) + j] -= couplings[i].Dot(couplings[j]);
            }
        }
    }

    private void AddSpread(
        TexelProblem fit,
        in TexelMatrix uncertainty,
        in Texel offset,
        in Texel pull,
        in TexelPrior prior
    )
    {
        foreach (ref TexelProblem.Row row in fit.Rows.AsSpan())
        {
            squares += Square(row.Residual) * row.Weight / prior.Trust;
            freedom += Where(row.Weight > 0, Wide.One);
        }

        for (int i = 0; i < Own; i++)
        {
            Wide share = 1 - uncertainty.Column(i).Dot(prior.Precision.Column(i));
            freedom -= share;
            told[i] += share;
            departures[i] += offset[i] * pull[i];
            for (int j = 0; j <= i; j++)
            {
                scatter[TexelMatrix.At(i, j)] += (offset[i] * offset[j]) + uncertainty[TexelMatrix.At(i, j)];
            }
        }
    }

    private void AddRig(TexelProblem fit, in Texel texel)
    {
        for (int i = 0; i < variants.Length; i++)
        {
            fit.Predict(variants[i].Rig, variants[i].Gains, texel, derivatives[i]);
        }

        for (int i = Own; i < size; i++)
        {
            Wide[] derivative = derivatives[i - Own];
            couplings[i] = default;
            for (int r = 0; r < derivative.Length; r++)
            {
                ref TexelProblem.Row row = ref fit.Rows[r];
                derivative[r] = (derivative[r] - derivatives[^1][r]) * (1 / TexelProblem.Delta);
                if (derivative[r] == Wide.Zero)
                {
                    continue;
                }

                Wide weighted = derivative[r] * row.Weight;
                downhill[i] += weighted * row.Residual;
                couplings[i][r % 3] += weighted * row.OfColor;
                for (int k = Texel.Metallic; k < Own; k++)
                {
                    couplings[i][k] += weighted * row.OfOthers[k];
                }

                for (int j = Own; j <= i; j++)
                {
                    curvature[(i * size) + j] += weighted * derivatives[j - Own][r];
                }
            }
        }
    }
}
