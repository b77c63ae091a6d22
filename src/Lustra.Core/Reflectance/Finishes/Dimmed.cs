namespace Lustra.Reflectance.Finishes;

/// <summary>A body's albedo head-on, and how far it scatters light, from 0 for a mirror to 1.</summary>
internal delegate (RgbWide Albedo, Wide Scatter) Undercoat(in SurfacePoint at);

/// <summary>What is left of a body's light under a clear coat.</summary>
internal sealed class Dimmed(Brdf body, Undercoat under, CoatSettings coat) : WrappedBrdf(body)
{
    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        var (albedo, scatter) = under(at);
        RgbWide passed = coat.At(at).Passed(light.Z, view.Z, albedo, scatter, coat.Darkening.At(at));
        return base.Eval(light, view, at) * RgbWide.Lerp(new(Wide.One), passed, coat.Weight.At(at));
    }
}
