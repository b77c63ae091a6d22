using Lustra.Reflectance.Terms.Fresnels;

namespace Lustra.Reflectance.Models;

internal sealed class Mirror(Fresnel fresnel) : DiffuseBrdf
{
    public static readonly Definition Definition = new(
        "mirror",
        "A perfect mirror. It shows environments and area lights, but its f is 0 and lamps leave it black",
        "",
        [Microfacet.FresnelTerm],
        a => new Mirror(a.Term<Fresnel>(Microfacet.FresnelTerm))
    );

    public override bool HasMirror => true;

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at) => default;

    internal override RgbWide MirrorReflectance(in Vector3Wide view, in SurfacePoint at) =>
        fresnel.Value(Clamp(view.Z, 0, 1), at);

    internal override Wide MirrorProbability(in Vector3Wide view, in SurfacePoint at) => Wide.One;

    internal override Wide ApproximateAlbedo(in Vector3Wide view, in SurfacePoint at) =>
        MirrorReflectance(view, at).Mean;
}
