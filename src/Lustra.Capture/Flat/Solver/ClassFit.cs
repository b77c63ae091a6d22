using Lustra.Capture.Flat.Pictures;
using Lustra.Capture.Flat.Rigs;
using Matrix = MathNet.Numerics.LinearAlgebra.Matrix<double>;
using Numbers = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace Lustra.Capture.Flat.Solver;

/// <summary>The pixels that were drawn from one class, their fits, and the prior that they share.</summary>
internal sealed class ClassFit(Shot[] shots, WideInt[] members, Texel[] texels, TexelPrior start)
{
    private const int Own = Texel.Count;

    // Multiplies the noise variance, since residuals are correlated: among a pixel's channels, and where the model is
    // wrong, among photographs.
    private const float Redundancy = 4;

    // The variance of about half a level of eight bits.
    private const float LeastNoise = 0.002f * 0.002f;

    public TexelPrior Prior = start;

    /// <summary>Whether each member keeps the colour that it has.</summary>
    public bool HoldsColors { get; set; }

    /// <summary>The variance of a residual.</summary>
    public float Noise => 1 / (Redundancy * Prior.NoisePrecision[0]);

    public static void AddPrior(Matrix hessian, Numbers right, int i, Unknown unknown, double pixels)
    {
        double precision = pixels / (unknown.Leeway * unknown.Leeway);
        hessian[i, i] = (Math.Max(hessian[i, i], 0) + precision) * 1.001;
        right[i] += precision * (unknown.Guess - unknown.Value);
    }

    /// <summary>Limits a step, since far from the solution the linearisation overshoots.</summary>
    public static Numbers Shortened(Numbers step, double most) =>
        step.ForAll(double.IsFinite)
            ? step * Math.Min(1, most / step.AbsoluteMaximum())
            : Numbers.Build.Dense(step.Count);

    /// <summary>A fit of at most so many of the members, all of which start again from a mean.</summary>
    public ClassFit Restarted(Texel mean, int pixels = int.MaxValue)
    {
        WideInt[] some = [.. members.Take(pixels / Lanes)];
        return new(shots, some, [.. some.Select(_ => mean)], Prior with { Mean = mean });
    }

    /// <summary>Multiplies all colours.</summary>
    public void Brighten(float factor)
    {
        Prior.Mean = Prior.Mean.Times(factor);
        for (int i = 0; i < texels.Length; i++)
        {
            texels[i] = texels[i].Times(factor);
        }
    }

    /// <summary>Fits each member under the prior, and gathers what they say of it and of the rig's variants.</summary>
    public ClassEvidence FitMembers(Rig rig, params (Rig, RgbWide[])[] variants)
    {
        var (fit, evidence) = (new TexelProblem(rig, shots, steps: 3), new ClassEvidence(variants));
        for (int i = 0; i < texels.Length; i++)
        {
            fit.Load(members[i]);
            TexelPrior prior = HoldsColors ? Prior.HoldingColorOf(texels[i]) : Prior;
            fit.Descend(ref texels[i], prior);
            evidence.Add(fit, texels[i], prior);
        }

        Prior.NoisePrecision = new(1 / (Redundancy * MathF.Max(evidence.Noise, LeastNoise)));
        return evidence;
    }

    /// <summary>The equations of the rig's unknowns, allowing for how the class's mean will follow them.</summary>
    public (Matrix Hessian, Numbers Right) RigEquations(ClassEvidence evidence, Expectations expected)
    {
        var (hessian, right) = EquationsOf(evidence, expected);
        int count = right.Count - Own;
        Matrix coupling = hessian.SubMatrix(0, Own, Own, count),
            follows = hessian.SubMatrix(0, Own, 0, Own).Solve(coupling);
        return (
            hessian.SubMatrix(Own, count, Own, count) - coupling.TransposeThisAndMultiply(follows),
            right.SubVector(Own, count) - follows.TransposeThisAndMultiply(right.SubVector(0, Own))
        );
    }

    /// <summary>Takes a Gauss-Newton step in the mean, given the step that the rig takes.</summary>
    public void Move(ClassEvidence evidence, Expectations expected, params double[] rigStep)
    {
        var (hessian, right) = EquationsOf(evidence, expected);
        Numbers reduced = Numbers.Build.Dense(Own, i =>
                right[i] - rigStep.Select((by, j) => hessian[i, Own + j] * by).Sum()
            ),
            step = Shortened(hessian.SubMatrix(0, Own, 0, Own).Solve(reduced), most: 0.15);
        step.ClearSubVector(HoldsColors ? 0 : Texel.Metallic, HoldsColors ? Texel.Metallic + 1 : 1);
        Prior.Mean = (Prior.Mean + new Texel([.. step.Select(by => (float)by)])).Clamped();
    }

    // The class's equations with its priors. A mean on a bound that is pushed outward is pinned, and so is metallic.
    private (Matrix Hessian, Numbers Right) EquationsOf(ClassEvidence evidence, Expectations expected)
    {
        var (hessian, right) = (evidence.Hessian, Numbers.Build.Dense(evidence.Right));
        for (int i = 0; i < Own; i++)
        {
            float mean = Prior.Mean[i][0];
            AddPrior(hessian, right, i, expected.Of(i, Prior.Mean), evidence.Pixels);
            if (i == Texel.Metallic || (right[i] < 0 ? mean <= Texel.Least[i] + 1e-3f : mean >= Texel.Most[i] - 1e-3f))
            {
                hessian[i, i] *= 1e6;
            }
        }

        return (hessian, right);
    }
}
