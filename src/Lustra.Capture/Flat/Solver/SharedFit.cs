using Lustra.Capture.Flat.Pictures;
using Lustra.Capture.Flat.Rigs;
using Matrix = MathNet.Numerics.LinearAlgebra.Matrix<double>;
using Numbers = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace Lustra.Capture.Flat.Solver;

/// <summary>
/// Learns a prior for each class, and the rig's unknowns, from the pixels that were drawn. A class's members lie all
/// over the picture, so it is seen under many more half vectors than any one of them. It alternates between fitting the
/// members and a Gauss-Newton step on the equations of <see cref="ClassEvidence"/>.
/// </summary>
internal sealed class SharedFit
{
    private const int Own = Texel.Count;

    // Multiplies the noise variance, since residuals are correlated: among a pixel's channels, and where the model is
    // wrong, among photographs.
    private const float Redundancy = 4;

    // The variance of about half a level of eight bits.
    private const float LeastNoise = 0.002f * 0.002f;

    private readonly Shot[] shots;
    private readonly PixelClasses classes;
    private readonly int threads;
    private readonly Texel[][] texels;
    private Expectations expected;

    /// <summary>Each pixel begins at its start, and with these standard deviations about its class.</summary>
    public SharedFit(Rig rig, Shot[] shots, PixelClasses classes, TexelGrid start, float[] deviations, int threads)
    {
        (Rig, this.shots, this.classes, this.threads) = (rig, shots, classes, threads);
        expected = new(rig, Roughness: 0.5f);
        var spread = TexelMatrix.OfDeviations(deviations);
        texels = Array.ConvertAll(classes.Members, members => Array.ConvertAll(members, start.Read));
        Priors = Array.ConvertAll(texels, members =>
        {
            TexelPrior prior = new() { NoisePrecision = new(1 / (0.03f * 0.03f)) };
            prior.SetCovariance(spread);
            for (int i = 0; i < Own; i++)
            {
                prior.Mean[i] = new(members.Average(texel => Vector.Sum(texel[i])) / Lanes);
            }

            return prior;
        });
    }

    public Rig Rig { get; private set; }

    public TexelPrior[] Priors { get; }

    /// <summary>Refines the classes' means together with the rig.</summary>
    public void Calibrate(int rounds, ProgressScope progress)
    {
        Workers.For(classes.Count, threads, k => Priors[k].NoisePrecision = NoisePrecisionOf(FitMembers(k, [])));
        for (int round = 0; round < rounds; round++)
        {
            Rig[] variants = [.. Rig.Unknowns.Select((_, i) => Rig.Moved(i, TexelProblem.Delta)), Rig];
            (Rig, RgbWide[])[] withGains = Array.ConvertAll(variants, rig => (rig, TexelProblem.GainsOf(rig)));
            ClassEvidence[] evidence = Workers.Map(classes.Count, threads, k => FitMembers(k, withGains));
            expected = expected with { Roughness = Priors.Average(prior => prior.Mean[Texel.Roughness][0]) };
            double[] step = RigStep(evidence);
            for (int k = 0; k < classes.Count; k++)
            {
                MoveClass(k, evidence[k], step);
            }

            for (int i = 0; i < step.Length; i++)
            {
                Rig = Rig.Moved(i, (float)step[i]);
            }

            progress.Report((round + 1.0) / rounds);
            if (round >= 3 && step.Max(Math.Abs) < 0.003)
            {
                break;
            }
        }
    }

    /// <summary>Refines each class's mean and covariance by expectation maximisation, with the rig held.</summary>
    public void LearnSpread(int rounds, float[] deviations)
    {
        TexelMatrix usual = TexelMatrix.OfDeviations(deviations);
        Workers.For(classes.Count, threads, k =>
        {
            Priors[k].SetCovariance(usual);
            for (int round = 0; round < rounds; round++)
            {
                ClassEvidence evidence = FitMembers(k, []);

                // Shrinks toward the first guess, so that no variance collapses.
                float shrinkage = 0.01f + (8f / evidence.Pixels);
                TexelMatrix covariance = default;
                for (int row = 0, i = 0; row < Own; row++)
                {
                    for (int column = 0; column <= row; column++, i++)
                    {
                        float found = evidence.Scatter(i) * evidence.Acceleration(row) * evidence.Acceleration(column);
                        covariance[i] = Lerp(new(found), usual[i], new(shrinkage));
                    }
                }

                MoveClass(k, evidence, []);
                Priors[k].SetCovariance(covariance);
                Priors[k].Precision[TexelMatrix.At(Texel.Metallic, Texel.Metallic)] += new Wide(
                    expected.MetallicPrecision(Priors[k].Mean)
                );
            }
        });
    }

    /// <summary>
    /// Restarts each class as a gloss, a matte and two metals, to leave local minima, and keeps the best.
    /// </summary>
    public void TryOtherKinds() => Workers.For(classes.Count, threads, k =>
        {
            var (best, bestTexels, least) = (Priors[k], texels[k].ToArray(), Penalized(k));
            foreach (var (metallic, roughness) in ((float, float)[])[(0, 0.25f), (0, 0.8f), (0.9f, 0.35f), (1, 0.6f)])
            {
                Priors[k] = best;
                (Priors[k].Mean[Texel.Metallic], Priors[k].Mean[Texel.Roughness]) = (new(metallic), new(roughness));
                Array.Fill(texels[k], Priors[k].Mean);
                for (int round = 0; round < 3; round++)
                {
                    MoveClass(k, FitMembers(k, []), []);
                }

                if (Penalized(k) is var cost && cost < least)
                {
                    (best, bestTexels, least) = (Priors[k], [.. texels[k]], cost);
                }
            }

            (Priors[k], texels[k]) = (best, bestTexels);
        });

    private static void AddPrior(Matrix hessian, Numbers right, int i, Unknown unknown, double pixels)
    {
        double precision = pixels / (unknown.Leeway * unknown.Leeway);
        hessian[i, i] = (Math.Max(hessian[i, i], 0) + precision) * 1.001;
        right[i] += precision * (unknown.Guess - unknown.Value);
    }

    private static Wide NoisePrecisionOf(ClassEvidence evidence) =>
        new(1 / (Redundancy * MathF.Max(evidence.Noise, LeastNoise)));

    // Limits a step, since far from the solution the linearisation overshoots.
    private static Numbers Shortened(Numbers step, double most) =>
        step.ForAll(double.IsFinite)
            ? step * Math.Min(1, most / step.AbsoluteMaximum())
            : Numbers.Build.Dense(step.Count);

    private ClassEvidence FitMembers(int k, (Rig, RgbWide[])[] variants)
    {
        var (fit, evidence) = (new TexelProblem(Rig, shots, steps: 3), new ClassEvidence(variants));
        for (int i = 0; i < texels[k].Length; i++)
        {
            fit.Load(classes.Members[k][i]);
            fit.Descend(ref texels[k][i], Priors[k]);
            evidence.Add(fit, texels[k][i], Priors[k]);
        }

        return evidence;
    }

    // Twice the negative logarithm of the posterior for each pixel, with the noise at whatever level suits the class.
    private float Penalized(int k)
    {
        ClassEvidence evidence = FitMembers(k, []);
        return (3 * Rig.Count / Redundancy * MathF.Log(MathF.Max(evidence.Noise, LeastNoise)))
            + expected.Cost(Priors[k].Mean);
    }

    // The class's equations with its priors. A mean on a bound that is pushed outward is pinned.
    private (Matrix Hessian, Numbers Right) EquationsOf(int k, ClassEvidence evidence)
    {
        var (hessian, right) = (evidence.Hessian, Numbers.Build.Dense(evidence.Right));
        for (int i = 0; i < Own; i++)
        {
            float mean = Priors[k].Mean[i][0];
            AddPrior(hessian, right, i, expected.Of(i, Priors[k].Mean), evidence.Pixels);
            if (right[i] < 0 ? mean <= Texel.Least[i] + 1e-3f : mean >= Texel.Most[i] - 1e-3f)
            {
                hessian[i, i] *= 1e6;
            }
        }

        return (hessian, right);
    }

    private double[] RigStep(ClassEvidence[] evidence)
    {
        int count = Rig.Unknowns.Length,
            pixels = evidence.Sum(one => one.Pixels);
        var (total, reduced) = (Matrix.Build.Dense(count, count), Numbers.Build.Dense(count));
        for (int k = 0; k < classes.Count; k++)
        {
            var (hessian, right) = EquationsOf(k, evidence[k]);
            Matrix coupling = hessian.SubMatrix(0, Own, Own, count),
                follows = hessian.SubMatrix(0, Own, 0, Own).Solve(coupling);
            total += hessian.SubMatrix(Own, count, Own, count) - coupling.TransposeThisAndMultiply(follows);
            reduced += right.SubVector(Own, count) - follows.TransposeThisAndMultiply(right.SubVector(0, Own));
        }

        for (int i = 0; i < count; i++)
        {
            AddPrior(total, reduced, i, i == 0 ? Expectations.Scale(Rig, Priors) : Rig.Unknowns[i], pixels);
        }

        if (Rig.HasOwnFactors)
        {
            // A strong penalty on the sum of the photographs' own log factors, which would otherwise trade off against
            // the overall scale.
            Numbers own = Numbers.Build.Dense(count, i => i < count - Rig.Count ? 0 : 1);
            total += own.OuterProduct(own) * (1e4 * pixels);
        }

        return [.. Shortened(total.Solve(reduced), most: 0.3)];
    }

    private void MoveClass(int k, ClassEvidence evidence, double[] rigStep)
    {
        var (hessian, right) = EquationsOf(k, evidence);
        Numbers reduced = Numbers.Build.Dense(Own, i =>
                right[i] - rigStep.Select((by, j) => hessian[i, Own + j] * by).Sum()
            ),
            step = Shortened(hessian.SubMatrix(0, Own, 0, Own).Solve(reduced), most: 0.15);
        Priors[k].Mean = (Priors[k].Mean + new Texel([.. step.Select(by => (float)by)])).Clamped();
        Priors[k].NoisePrecision = NoisePrecisionOf(evidence);
    }
}
