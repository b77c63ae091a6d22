namespace Lustra.Reflectance;

/// <summary>A body under another surface. A path meets either the coat or the entry, once.</summary>
internal sealed class WrappedBssrdf(IBssrdf body, Brdf coat, Brdf entry) : IBssrdf
{
    public Brdf Coat => coat;

    public Brdf Entry => entry;

    public Wide Transmitted(Wide cos, in SurfacePoint at) => body.Transmitted(cos, at);

    public (Dipole R, Dipole G, Dipole B) Dipoles(in SurfacePoint at) => body.Dipoles(at);
}
