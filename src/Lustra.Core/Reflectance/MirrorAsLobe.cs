using Lustra.Reflectance.Models;
using Lustra.Reflectance.Terms.Distributions;
using Lustra.Reflectance.Terms.Fresnels;
using Lustra.Reflectance.Terms.Visibilities;

namespace Lustra.Reflectance;

/// <summary>
/// Replaces a delta lobe by a very narrow Beckmann lobe of the same energy, since a table cannot hold a delta.
/// </summary>
internal sealed class MirrorAsLobe : Brdf
{
    /// <summary>Beckmann's alpha: a slope of about a quarter of a degree.</summary>
    private const float Alpha = 0.004f;

    private readonly Brdf source;
    private readonly Microfacet lobe;

    public MirrorAsLobe(Brdf source)
    {
        var facets = new Beckmann(new(Alpha), new(Alpha));
        (this.source, lobe) = (
            source,
            new Microfacet(ColorInput.White, facets, Smith.Correlated(facets), ConstantFresnel.White)
        );
    }

    public Brdf Source => source;

    public override bool IsIsotropic => source.IsIsotropic;

    internal override bool HasNormalMap => source.HasNormalMap;

    internal override Imaging.Texture[] Maps => source.Maps;

    internal override bool IsMeasured => source.IsMeasured;

    internal override Vector3Wide MappedNormal(in SurfacePoint at) => source.MappedNormal(at);

    internal override Mask HasData(in Vector3Wide light, in Vector3Wide view) => source.HasData(light, view);

    internal override Mask IsCovered(in Vector3Wide light, in Vector3Wide view) => source.IsCovered(light, view);

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        Vector3Wide incidence = new(0.5f * (light - view).Length(), Wide.Zero, 0.5f * (light + view).Length());
        return source.Eval(light, view, at) + (source.MirrorReflectance(incidence, at) * lobe.Eval(light, view, at));
    }

    internal override Vector3Wide SampleDirection(in Vector3Wide view, Vector2Wide random, in SurfacePoint at)
    {
        Mask isMirror = Directions.Choose(source.MirrorProbability(view, at), ref random.X);
        return Vector3Wide.Select(
            isMirror,
            lobe.SampleDirection(view, random, at),
            source.SampleDirection(view, random, at)
        );
    }

    internal override Wide DirectionPdf(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
        Lerp(
            source.DirectionPdf(light, view, at),
            lobe.DirectionPdf(light, view, at),
            source.MirrorProbability(view, at)
        );
}
