namespace Lustra.Reflectance;

/// <summary>
/// A BSSRDF with its coat and entry lobe replaced. A path meets exactly one of the two, so scaling both scales the
/// whole material.
/// </summary>
internal sealed class WrappedBssrdf(IBssrdf body, Brdf coat, Brdf entry) : IBssrdf
{
    public Brdf Coat => coat;

    public Brdf Entry => entry;

    public Wide Transmitted(Wide cos, in SurfacePoint at) => body.Transmitted(cos, at);

    public (Dipole R, Dipole G, Dipole B) Dipoles(in SurfacePoint at) => body.Dipoles(at);
}
