using Lustra.Reflectance.Terms.Fresnels;

namespace Lustra.Reflectance.Terms.Waves;

/// <summary>Multiplies a lossless reflector by a colour and by a Fresnel term at the difference angle.</summary>
internal sealed class FresnelWeighted(Brdf reflector, ColorInput scale, Fresnel fresnel) : WrappedBrdf(reflector)
{
    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) =>
        base.Eval(light, view, at) * Weight(0.5f * (light + view).Length(), at);

    internal override RgbWide MirrorReflectance(in Vector3Wide view, in SurfacePoint at) =>
        base.MirrorReflectance(view, at) * Weight(view.Z, at);

    private RgbWide Weight(Wide cos, in SurfacePoint at) => scale.At(at) * fresnel.Value(Clamp(cos, 0, 1), at);
}
