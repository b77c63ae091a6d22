namespace Lustra.Reflectance.Terms.Waves;

/// <summary>Gives what a surface would reflect of a spectrum if its material reflected everything.</summary>
internal delegate Brdf SurfaceFactory(Spectrum spectrum);
