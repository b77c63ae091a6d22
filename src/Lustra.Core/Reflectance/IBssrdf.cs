namespace Lustra.Reflectance;

/// <summary>
/// A separable BSSRDF: a Fresnel term where light enters, a diffusion profile, and a Fresnel term where it leaves.
/// </summary>
internal interface IBssrdf
{
    /// <summary>The reflection off the surface.</summary>
    Brdf Coat { get; }

    /// <summary>The lobe that weights light at the point of entry. It does not depend on the view.</summary>
    Brdf Entry { get; }

    /// <summary>The Fresnel transmittance in a direction.</summary>
    Wide Transmitted(Wide cos, in SurfacePoint at);

    /// <summary>The three channels' diffusion profiles, with lengths in radii of the object.</summary>
    (Dipole R, Dipole G, Dipole B) Dipoles(in SurfacePoint at);
}
