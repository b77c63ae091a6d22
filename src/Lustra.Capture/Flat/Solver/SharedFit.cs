using Lustra.Capture.Flat.Pictures;
using Lustra.Capture.Flat.Rigs;
using Matrix = MathNet.Numerics.LinearAlgebra.Matrix<double>;
using Numbers = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace Lustra.Capture.Flat.Solver;

/// <summary>
/// Learns a prior for each class, and the rig's unknowns, from the pixels that were drawn. A class's members lie all
/// over the picture, so it is seen under many more half vectors than any one of them. It alternates between fitting the
/// members and a Gauss-Newton step on the equations of <see cref="ClassEvidence"/>. A class is metal or it is not, and
/// only <see cref="ChooseKinds"/> changes which.
/// </summary>
internal sealed class SharedFit
{
    private const int Own = Texel.Count;

    // A residual of about three levels of eight bits.
    private const float CloseFit = 0.012f;

    // What a brighter metal may add to the logarithm of the residuals' variance: about a decibel.
    private const float MostGrowth = 0.25f;

    private readonly ClassFit[] fits;
    private readonly float[] shares;
    private readonly Kind[] kinds;
    private readonly ClassEvidence[] spreadEvidence;
    private readonly int threads;
    private Expectations expected;

    /// <summary>Each pixel begins at its start, and with these standard deviations about its class.</summary>
    public SharedFit(Rig rig, Shot[] shots, PixelClasses classes, TexelGrid start, float[] deviations, int threads)
    {
        (Rig, shares, this.threads) = (rig, classes.Shares, threads);
        expected = new(rig, Roughness: 0.5f);
        fits = Array.ConvertAll(classes.Members, members =>
        {
            Texel[] texels = Array.ConvertAll(members, start.Read);
            TexelPrior prior = new() { NoisePrecision = new(1 / (0.03f * 0.03f)) };
            prior.SetCovariance(TexelMatrix.OfDeviations(deviations));
            for (int i = 0; i < Own; i++)
            {
                prior.Mean[i] = new(texels.Average(texel => Vector.Sum(texel[i])) / Lanes);
            }

            prior.Mean[Texel.Metallic] = new(rig.IsMetal ?? prior.Mean[Texel.Metallic][0] > 0.5f ? 1 : 0);
            return new ClassFit(shots, members, texels, prior);
        });
        Priors = Array.ConvertAll(fits, fit => fit.Prior);
        (kinds, spreadEvidence) = (new Kind[fits.Length], new ClassEvidence[fits.Length]);
    }

    public Rig Rig { get; private set; }

    public TexelPrior[] Priors { get; private set; }

    /// <summary>The share of the picture that <see cref="ChooseKinds"/> could have taken either way.</summary>
    public float OpenMetallic => shares.Where((_, k) => kinds[k].IsOpen).Sum();

    /// <summary>The variance of a residual, over the whole picture.</summary>
    public float Noise => fits.Zip(shares, (fit, share) => fit.Noise * share).Sum();

    public Brightness Brightness => new(Rig, Priors, shares, shares.Where((_, k) => kinds[k].HasHighlight).Sum());

    /// <summary>
    /// The share of the picture whose photographs hardly narrow an unknown from the deviations that <see
    /// cref="LearnSpread"/> began with.
    /// </summary>
    public float OpenShare(int unknown) => shares.Where((_, k) => spreadEvidence[k].Determined(unknown) < 0.15f).Sum();

    /// <summary>Refines the classes' means together with the rig.</summary>
    public void Calibrate(int rounds, ProgressScope progress, bool holdsScale = false)
    {
        Workers.For(fits.Length, threads, k => fits[k].FitMembers(Rig));
        for (int round = 0; round < rounds; round++)
        {
            var variants = TexelProblem.VariantsOf(Rig, Rig.Unknowns.Length);
            ClassEvidence[] evidence = Workers.Map(fits.Length, threads, k => fits[k].FitMembers(Rig, variants));
            expected = expected with { Roughness = Priors.Average(prior => prior.Mean[Texel.Roughness][0]) };
            double[] step = RigStep(evidence, holdsScale ? Unknown.Known : Brightness.Prior);
            ForEach(k => fits[k].Move(evidence[k], expected, step));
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
        ForEach(k =>
        {
            fits[k].Prior.SetCovariance(usual);
            for (int round = 0; round < rounds; round++)
            {
                ClassEvidence evidence = fits[k].FitMembers(Rig);
                spreadEvidence[k] = round == 0 ? evidence : spreadEvidence[k];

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

                fits[k].Move(evidence, expected);
                fits[k].Prior.SetCovariance(covariance);
            }
        });
    }

    /// <summary>Decides which classes are metal.</summary>
    /// <param name="isFresh">Whether a class that keeps its kind also starts again, to leave a local minimum.</param>
    public void ChooseKinds(bool isFresh) =>
        ForEach(k =>
        {
            (Texel mean, kinds[k]) = new MetalTest(Rig, expected).Run(fits[k]);
            fits[k] = isFresh || mean.IsMetal != fits[k].Prior.Mean.IsMetal ? fits[k].Restarted(mean) : fits[k];
        });

    /// <summary>Changes the scale until the metal is bright, and returns the factor on the colours.</summary>
    public float BrightenMetal()
    {
        float total = 1;
        for (int round = 0; round < 3 && Math.Abs(Brightness.ForAll - 1) > 0.03f; round++)
        {
            total *= Rescale();

            // At this scale the dielectrics may lack a sheen that they had, and the lamps' intensities can stand in for
            // it. But a metal that the model fits closely has measured those, and would only be distorted.
            if (fits.Where(fit => fit.Prior.Mean.IsMetal).Select(fit => fit.Noise).Median() < CloseFit * CloseFit)
            {
                Settle(rounds: 4);
            }
            else
            {
                Calibrate(rounds: 6, default, holdsScale: true);
            }
        }

        return total;
    }

    /// <summary>One step of that, after which nothing is fitted again.</summary>
    public float Rescale()
    {
        float factor = Brightness.ForAll;
        Rig = Rig.Moved(0, -MathF.Log(factor));
        ForEach(k => fits[k].Brighten(factor));
        return factor;
    }

    /// <summary>
    /// Makes the metal alone brighter, as far as the photographs bear it, and returns the factor. Its colours are held
    /// from then on, and its roughness follows.
    /// </summary>
    public float RaiseMetal()
    {
        ClassFit[] metals = Array.FindAll(fits, fit => fit.Prior.Mean.IsMetal);
        float ErrorAfter(float factor)
        {
            Array.ForEach(metals, fit => fit.Brighten(factor));
            Settle(rounds: 3);
            return Noise;
        }

        // The error grows about as the square of the factor's logarithm, which one probe measures.
        Array.ForEach(metals, fit => fit.HoldsColors = true);
        float most = Brightness.ForMetal,
            probe = MathF.Min(most, 1.7f),
            least = ErrorAfter(1),
            growth = MathF.Max(MathF.Log(ErrorAfter(probe) / least), 1e-3f),
            borne = MathF.Min(MathF.Pow(probe, MathF.Sqrt(MostGrowth / growth)), most);
        ErrorAfter(borne / probe);
        return borne;
    }

    // Refines the classes' means, with the rig held.
    private void Settle(int rounds) =>
        ForEach(k =>
        {
            for (int round = 0; round < rounds; round++)
            {
                fits[k].Move(fits[k].FitMembers(Rig), expected);
            }
        });

    private void ForEach(Action<int> changeClass)
    {
        Workers.For(fits.Length, threads, changeClass);
        Priors = Array.ConvertAll(fits, fit => fit.Prior);
    }

    private double[] RigStep(ClassEvidence[] evidence, Unknown scale)
    {
        int count = Rig.Unknowns.Length,
            pixels = evidence.Sum(one => one.Pixels);
        var (total, reduced) = (Matrix.Build.Dense(count, count), Numbers.Build.Dense(count));
        for (int k = 0; k < fits.Length; k++)
        {
            var (hessian, right) = fits[k].RigEquations(evidence[k], expected);
            (total, reduced) = (total + hessian, reduced + right);
        }

        for (int i = 0; i < count; i++)
        {
            ClassFit.AddPrior(total, reduced, i, i == 0 ? scale : Rig.Unknowns[i], pixels);
        }

        if (Rig.HasOwnFactors)
        {
            // A strong penalty on the sum of the photographs' own log factors, which would otherwise trade off against
            // the overall scale.
            Numbers own = Numbers.Build.Dense(count, i => i < count - Rig.Count ? 0 : 1);
            total += own.OuterProduct(own) * (1e4 * pixels);
        }

        return [.. ClassFit.Shortened(total.Solve(reduced), most: 0.3)];
    }
}
