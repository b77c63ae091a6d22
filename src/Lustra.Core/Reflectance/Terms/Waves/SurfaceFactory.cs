namespace Lustra.Reflectance.Terms.Waves;

/// <summary>
/// Makes a surface's BRDF under a spectrum, as a lossless reflector: colour and Fresnel are applied later.
/// </summary>
internal delegate Brdf SurfaceFactory(Spectrum spectrum);
