namespace Lustra.Reflectance;

/// <summary>A separable BSSRDF: light crosses the surface, diffuses under it, and crosses again elsewhere.</summary>
internal interface IBssrdf
{
    /// <summary>The reflection off the surface.</summary>
    Brdf Coat { get; }

    /// <summary>How light from outside feeds a point of the body, whatever the view.</summary>
    Brdf Entry { get; }

    /// <summary>The Fresnel transmittance in a direction.</summary>
    Wide Transmitted(Wide cos, in SurfacePoint at);

    /// <summary>The three channels' diffusion profiles, with lengths in radii of the object.</summary>
    (Dipole R, Dipole G, Dipole B) Dipoles(in SurfacePoint at);
}
