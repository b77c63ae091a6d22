using Lustra.Capture.Flat.Rigs;

namespace Lustra.Capture.Flat.Solver;

/// <summary>
/// Decides the rig's overall scale, which sets how bright the base colour is. Only a distinct highlight on a dielectric
/// measures it, through its known reflectance of 4%. Uneven light, shadows and a camera's tone curve all look like a
/// broad one. So without a distinct one the sample stays about as bright as it was photographed, unless that leaves
/// its paint blacker, or its metal darker, than such things are.
/// </summary>
/// <param name="rig">The lights.</param>
/// <param name="classes">Their means are read.</param>
/// <param name="shares">How much of the picture each class covers.</param>
/// <param name="glossShare">How much of it is a dielectric with a distinct highlight.</param>
internal sealed class Brightness(Rig rig, TexelPrior[] classes, float[] shares, float glossShare)
{
    // Smaller parts of the picture may be glints or edges.
    private const float LeastShare = 0.03f;

    // Reflectances in the strongest channel. The brightest metal leaves its pixels room to vary.
    private const float BlackPaint = 0.015f,
        WhitePaper = 0.9f,
        Steel = 0.6f,
        BrightestMetal = 0.92f;

    private readonly Unknown scale = rig.Unknowns[0];

    /// <summary>Whether a highlight measures the scale.</summary>
    public bool IsMeasured =>
        rig is TwoShotRig
            ? Quantile(0.2f, mean => mean.IsMetal ? 1 : mean[Texel.Roughness][0]) < 0.55f
            : glossShare > 0.15f || !rig.MayBeUneven;

    /// <summary>
    /// The scale, with a prior that suits the sample. A brighter sample is less likely than a darker.
    /// </summary>
    public Unknown Prior
    {
        get
        {
            float darkest = Quantile(2 * LeastShare, mean => mean.IsMetal ? 1 : mean.Color[0].Max),
                notTooBlack = scale.Value - MathF.Log(MathF.Min(BlackPaint / darkest, Headroom)),
                leeway = !IsMeasured ? 1.5f / MathF.Sqrt(rig.Count)
                : scale.Value < 0 ? 1.5f
                : scale.Leeway;
            return rig.IsScaleKnown
                ? scale
                : scale with
                {
                    Guess = MathF.Min(scale.Guess, notTooBlack),
                    Leeway = leeway,
                };
        }
    }

    /// <summary>
    /// The factor on all colours that makes the metal as bright as steel, as far as the others allow.
    /// </summary>
    public float ForAll =>
        rig.IsScaleKnown || Metal is not { } metal ? 1 : MathF.Min(MathF.Max(Steel / metal, 1), Headroom);

    /// <summary>The factor on the metal's colours alone that does the same.</summary>
    public float ForMetal => Metal is { } metal ? MathF.Min(Steel / metal, MetalHeadroom) : 1;

    // The mean of the metal's strongest channel; null if there is next to none.
    private float? Metal
    {
        get
        {
            float Sum(Func<Texel, float> value) =>
                classes.Zip(shares, (prior, share) => prior.Mean.IsMetal ? share * value(prior.Mean) : 0).Sum();

            return Sum(_ => 1) < LeastShare ? null : Sum(mean => mean.Color[0].Max) / Sum(_ => 1);
        }
    }

    // The factor on all colours that the brightest of them allows. More of a dielectric may pass white, as it
    // fits too bright beside a raised part.
    private float Headroom =>
        MathF.Min(
            MetalHeadroom,
            WhitePaper / Quantile(1 - (4 * LeastShare), mean => mean.IsMetal ? 0 : mean.Color[0].Max)
        );

    private float MetalHeadroom =>
        BrightestMetal / Quantile(1 - LeastShare, mean => mean.IsMetal ? mean.Color[0].Max : 0);

    // The value that this share of the picture stays under.
    private float Quantile(float share, Func<Texel, float> value) =>
        classes
            .Zip(shares, (prior, part) => (Value: value(prior.Mean), Part: part))
            .Order()
            .First(one => (share -= one.Part) <= 1e-4f)
            .Value;
}
