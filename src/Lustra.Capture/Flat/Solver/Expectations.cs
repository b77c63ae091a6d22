using Lustra.Capture.Flat.Rigs;

namespace Lustra.Capture.Flat.Solver;

/// <summary>
/// The priors on a class's mean, which decide where the photographs do not: a flat non-metal, about as rough as the
/// other classes. Costs are in squared standard errors for each pixel, since the errors that matter are systematic and
/// do not average out.
/// </summary>
/// <param name="Rig">The lights.</param>
/// <param name="Roughness">The mean of all classes.</param>
internal sealed record Expectations(Rig Rig, float Roughness)
{
    // The cost of metallic m saturates as m / (m + knee), so that a class prefers 0 or 1 to a little metal.
    private const float MetalKnee = 0.15f;

    /// <summary>
    /// The rig's overall scale, with a prior that suits the sample. Only a distinct highlight on a non-metal determines
    /// the scale, through its known reflectance of 4%. Without one, uneven light would be mistaken for that highlight,
    /// so the sample stays about as bright as it was photographed. A brighter sample is always less likely than a
    /// darker one.
    /// </summary>
    public static Unknown Scale(Rig rig, TexelPrior[] classes)
    {
        Unknown scale = rig.Unknowns[0];
        float[] roughness =
        [
            .. classes
                .Select(prior => prior.Mean[Texel.Metallic][0] < 0.5f ? prior.Mean[Texel.Roughness][0] : 1)
                .Order(),
        ];
        float gloss = rig.MayBeUneven ? Math.Clamp((0.6f - roughness[roughness.Length / 5]) / 0.1f, 0, 1) : 1,
            leeway = float.Lerp(1.5f / MathF.Sqrt(rig.Count), scale.Value < 0 ? 1.5f : scale.Leeway, gloss);
        return scale with { Leeway = MathF.Min(scale.Leeway, leeway) };
    }

    /// <summary>
    /// The Gaussian prior on one unknown of a class's mean. For metallic it is the parabola that touches the saturating
    /// cost.
    /// </summary>
    public Unknown Of(int unknown, in Texel mean)
    {
        float value = mean[unknown][0];
        Unknown usual = unknown switch
        {
            Texel.Metallic => new(
                0,
                (value + MetalKnee) * MathF.Sqrt(2 * (value + 0.01f) / (MetalCost(mean) * MetalKnee))
            ),
            Texel.Roughness => new(Roughness, 0.7f),
            Texel.SlopeX or Texel.SlopeY => new(0, Rig.TiltLeeway),
            _ => new(0.5f, 100),
        };
        return usual with { Value = value };
    }

    public float Cost(in Texel mean)
    {
        float sum = 0;
        for (int i = 0; i < Texel.Count; i++)
        {
            Unknown usual = Of(i, mean);
            sum +=
                i == Texel.Metallic
                    ? MetalCost(mean) * usual.Value / (usual.Value + MetalKnee)
                    : MathF.Pow((usual.Value - usual.Guess) / usual.Leeway, 2);
        }

        return sum;
    }

    /// <summary>
    /// Added to the precision of metallic, so that single pixels do not turn to metal where their class cannot.
    /// </summary>
    public float MetallicPrecision(in Texel mean) => 60 * MetalCost(mean);

    // A rough metal costs most, as it can pass for any matte that is not quite Lambertian.
    private float MetalCost(in Texel mean) =>
        MathF.Max(0.3f, 0.04f * Rig.Count) * (1 + (20 * Math.Clamp((mean[Texel.Roughness][0] - 0.4f) / 0.2f, 0, 1)));
}
