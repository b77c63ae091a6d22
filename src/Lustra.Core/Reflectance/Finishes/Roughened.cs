using Lustra.Runtime.Levels;
using Lustra.SphereSets;

namespace Lustra.Reflectance.Finishes;

/// <summary>
/// A material on facets whose slopes are Gaussian, read from the blurred levels of its set. Those already hide facets
/// from the view, and the light is shadowed in the same way, which makes it reciprocal. shaders/roughen.glsl is the
/// same in GLSL.
/// </summary>
/// <param name="source">Its sampler serves where a map adds little.</param>
/// <param name="set">The source as a set.</param>
/// <param name="albedo">The source's, head-on.</param>
/// <param name="added">The facets.</param>
internal sealed class Roughened(Brdf source, SphereSet set, Rgb albedo, Roughening added) : FinishLayer(source)
{
    private const float WidestVariance = LevelPlan.WidestSlope * LevelPlan.WidestSlope;

    private readonly float ownShare = added.HasMaps ? 0.6f : 0.95f;
    private TabulatedSampler? sampler;

    public override bool IsIsotropic => set.IsIsotropic;

    /// <summary>Its values come from a table.</summary>
    internal override bool IsMeasured => true;

    private TabulatedSampler Sampler => sampler ?? LazyInitializer.EnsureInitialized(ref sampler, Tabulate);

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        Wide variance = added.Variance(at),
            blur = Min(variance, WidestVariance),
            cosine = SoftCosine.Of(light.Z, blur);

        // Facets reflect about this share of their light into each other, and it comes out again.
        RgbWide value = set.ShadeBlurred(light, view, blur, cosine) * ((1 + (0.95f * blur)) / (cosine + Tiny));

        // Past the widest level the highlight sinks into matte light, as fast as a wider one would fall.
        return RgbWide.Lerp(new(albedo / Pi), value, (blur + Tiny) / (variance + Tiny));
    }

    private protected override Wide OwnShare(in Vector3Wide view, in SurfacePoint at) => new(ownShare);

    private protected override Vector3Wide SampleOwn(in Vector3Wide view, Vector2Wide random, in SurfacePoint at) =>
        Sampler.SampleDirection(view, random);

    private protected override Wide OwnPdf(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
        Sampler.DirectionPdf(light, view);

    private TabulatedSampler Tabulate() => new(this);
}
