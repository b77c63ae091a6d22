using Lustra.Capture.Flat.Rigs;

namespace Lustra.Capture.Flat.Solver;

/// <summary>
/// The priors on a class's mean, which decide where the photographs do not: it is level, and about as rough as the
/// other classes. Costs are in squared standard errors for each pixel, since the errors that matter are systematic and
/// do not average out.
/// </summary>
/// <param name="Rig">The lights.</param>
/// <param name="Roughness">The mean of all classes.</param>
internal sealed record Expectations(Rig Rig, float Roughness)
{
    private const float BrightMetal = 0.7f;

    public float RoughnessLeeway { get; init; } = 0.7f;

    /// <summary>The Gaussian prior on one unknown of a class's mean.</summary>
    public Unknown Of(int unknown, in Texel mean)
    {
        Unknown usual = unknown switch
        {
            Texel.Roughness => new(Roughness, RoughnessLeeway),
            Texel.SlopeX or Texel.SlopeY => new(0, Rig.TiltLeeway),

            // Where its highlight is clipped, a metal fits as well if it is ever brighter and smoother.
            < Texel.Metallic when mean.IsMetal && mean.Color[0][unknown] > BrightMetal => new(
                MathF.Sqrt(BrightMetal),
                0.2f
            ),
            _ => new(0.5f, 100),
        };
        return usual with { Value = mean[unknown][0] };
    }
}
