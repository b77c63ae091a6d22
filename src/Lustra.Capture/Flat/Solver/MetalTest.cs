using Lustra.Capture.Flat.Rigs;

namespace Lustra.Capture.Flat.Solver;

/// <summary>What <see cref="MetalTest"/> makes of a class, beside its mean.</summary>
/// <param name="IsOpen">Whether it could have been taken either way.</param>
/// <param name="HasHighlight">Whether it is a dielectric whose highlight measures the scale of brightness.</param>
internal readonly record struct Kind(bool IsOpen, bool HasHighlight);

/// <summary>
/// Decides whether a class is metal, by fitting it as each kind. Each fit chooses its own scale of brightness unless
/// that is known, so a strong highlight alone proves nothing. What speaks for metal is a highlight that has a colour,
/// or the lack of any diffuse light.
/// </summary>
/// <param name="rig">The lights.</param>
/// <param name="expected">The priors on a class's mean.</param>
internal sealed class MetalTest(Rig rig, Expectations expected)
{
    /// <summary>
    /// The standard deviation of slopes that are left free. Under one ring of lamps, a relief whose slopes are held
    /// level looks like a flat metal.
    /// </summary>
    public const float FreeSlope = 0.15f;

    private const int Pixels = 128,
        Rounds = 8;

    // One flash photograph shows a pixel once, which is too little to free its slopes or its class's scale.
    private readonly bool isOneLight = rig is TwoShotRig,
        holdsScale = rig is TwoShotRig || rig.IsScaleKnown;

    /// <summary>The class's mean as the kind that suits it, at the rig's scale.</summary>
    public (Texel Mean, Kind Kind) Run(ClassFit fit)
    {
        Trial? dielectric = rig.IsMetal == true ? null : AsDielectric(fit),
            metal = rig.IsMetal == false ? null : Best(fit, metallic: 1, 0.2f, 0.45f);
        float evidence =
            metal is null ? float.NegativeInfinity
            : dielectric is null ? float.PositiveInfinity
            : Weigh(dielectric, metal);
        Trial chosen = (evidence > 0 ? metal : dielectric)!;
        return (
            chosen.Mean.Times(MathF.Exp(chosen.Scale - rig.Unknowns[0].Value)),
            new(IsOpen: evidence is > -0.5f and < 0.1f, chosen.HasHighlight)
        );
    }

    // The evidence for metal, as the logarithm of a ratio of variances. It does not grow with the number of
    // photographs, since on real ones the error is the model's, and does not average out.
    private static float Weigh(Trial dielectric, Trial metal)
    {
        static float Ramp(float value, float from, float to) => Math.Clamp((value - from) / (to - from), 0, 1);

        // A rough metal can pass for any matte that is not quite Lambertian, or that lies in shadow at times.
        float doubt = 0.25f + (2 * Ramp(metal.Roughness, 0.52f, 0.7f));

        // Dark paint seldom reflects under 1% in any channel. But a broad lobe that fits loosely may be shadows.
        Rgb paint = dielectric.Mean.Color[0];
        float broad = float.Lerp(0.6f, 0.5f, Ramp(MathF.Sqrt(metal.Noise), 0.01f, 0.03f)),
            tooBlack =
                Ramp(paint.Min, 0.02f, 0.007f)
                * Ramp(paint.Max, 0.15f, 0.08f)
                * Ramp(metal.Roughness, broad, broad - 0.08f);
        return MathF.Log(dielectric.Noise / metal.Noise) + (0.5f * tooBlack) - doubt;
    }

    private Trial AsDielectric(ClassFit fit)
    {
        Trial broad = Best(fit, metallic: 0, 0.6f),
            sharp = Best(fit, metallic: 0, 0.25f),
            glossy = sharp.Noise < (isOneLight ? 0.8f : 1) * broad.Noise ? sharp : broad;
        if (isOneLight)
        {
            return glossy;
        }

        Trial matte = Try(fit, expected with { Roughness = 1, RoughnessLeeway = 0.01f }, metallic: 0, 1);
        float ratio = glossy.Noise / matte.Noise;

        // A mirror that happens to miss every lamp fits a matte too. So a sharp highlight must do clearly better than
        // none, and all the more if it is far fainter than the exposure suggests.
        if (glossy.Roughness < 0.45f && ratio > (glossy.Scale < -1.2f ? 0.4f : 0.85f))
        {
            return matte;
        }

        // Uneven light looks like a broad highlight, but never fits one closely.
        bool isDistinct = glossy.Roughness < 0.5f || glossy.Noise < 0.006f * 0.006f;
        return glossy with { HasHighlight = isDistinct && ratio < 0.7f };
    }

    private Trial Best(ClassFit fit, float metallic, params float[] roughnesses) =>
        roughnesses.Select(roughness => Try(fit, expected, metallic, roughness)).MinBy(trial => trial.Noise)!;

    private Trial Try(ClassFit start, Expectations priors, float metallic, float roughness)
    {
        Texel mean = start.Prior.Mean;
        (mean[Texel.Metallic], mean[Texel.Roughness]) = (new(metallic), new(roughness));

        // A matte starts bright under weak lamps, where its own faint highlight is not in the way.
        float factor = roughness == 1 && !holdsScale ? MathF.Max(0.4f / mean.Color[0].Max, 1) : 1;
        factor = MathF.Min(factor, 30);
        ClassFit fit = start.Restarted(mean.Times(factor), isOneLight ? 2 * Pixels : Pixels);
        for (int i = Texel.SlopeX; i < Texel.Count && !isOneLight; i++)
        {
            fit.Prior.Precision[TexelMatrix.At(i, i)] = new(1 / (FreeSlope * FreeSlope));
        }

        Rig scaled = rig.Moved(0, -MathF.Log(factor));
        for (int round = 0; round < (isOneLight ? 3 : Rounds); round++)
        {
            ClassEvidence evidence = fit.FitMembers(scaled, TexelProblem.VariantsOf(scaled, unknowns: 1));
            var (hessian, right) = fit.RigEquations(evidence, priors);
            ClassFit.AddPrior(hessian, right, 0, scaled.Unknowns[0], evidence.Pixels);
            double step = ClassFit.Shortened(right / hessian[0, 0], most: 0.5)[0];

            // Under lamps that are any weaker, the colour would have to pass white.
            step = Math.Max(step, Math.Min(Math.Log(fit.Prior.Mean.Color[0].Max / 0.9), 0.3));
            step = holdsScale ? 0 : step;
            fit.Move(evidence, priors, step);
            scaled = scaled.Moved(0, (float)step);
        }

        fit.FitMembers(scaled);
        return new(fit.Prior.Mean, fit.Noise, scaled.Unknowns[0].Value);
    }

    private sealed record Trial(Texel Mean, float Noise, float Scale)
    {
        public float Roughness => Mean[Texel.Roughness][0];

        public bool HasHighlight { get; init; }
    }
}
