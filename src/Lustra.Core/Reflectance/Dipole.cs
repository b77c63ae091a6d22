namespace Lustra.Reflectance;

/// <summary>
/// The dipole diffusion approximation of Jensen et al. (2001), for one channel: a real source below the surface and a
/// virtual one above it.
/// </summary>
internal readonly struct Dipole
{
    private const int NewtonSteps = 6;

    private readonly Wide albedo,
        extinction,
        depth,
        height;

    /// <summary>From the reduced scattering and absorption coefficients, and the index of refraction.</summary>
    public Dipole(Wide scattering, Wide absorption, Wide ior)
    {
        // Egan and Hilgeman's fit of the internal diffuse Fresnel reflectance, F_dr.
        Wide inward = (-1.440f / (ior * ior)) + (0.710f / ior) + 0.668f + (0.0636f * ior),
            total = scattering + absorption;
        (albedo, extinction, depth) = (scattering / total, Sqrt(3 * absorption * total), 1 / total);
        height = depth * (1 + (4f / 3 * (1 + inward) / (1 - inward)));
    }

    /// <summary>The total diffuse reflectance: the integral of <see cref="Profile"/> over the plane.</summary>
    public Wide Total => 0.5f * albedo * (Exp(-extinction * depth) + Exp(-extinction * height));

    /// <summary>The diffusion profile R_d: the exitance at this distance from where a unit of flux enters.</summary>
    public Wide Profile(Wide distanceSquared) =>
        albedo * (0.25f / Pi) * (Pole(depth, distanceSquared) + Pole(height, distanceSquared));

    /// <summary>Samples a radius on the plane, with the pdf <see cref="Profile"/> over <see cref="Total"/>.</summary>
    public Wide SampleRadius(Wide random)
    {
        Wide z = Select(Directions.Choose(1 / (1 + Exp(extinction * (depth - height))), ref random), depth, height);

        // A source at depth z emits the fraction exp(-k (s - 1)) / s of its light beyond the slant distance z s.
        // Newton's method on log s inverts that, converging from above.
        Wide k = extinction * z,
            target = -LogOnePlus(-random),
            logSlant = Min(target, LogOnePlus(target / Max(k, Tiny)));
        for (int step = 0; step < NewtonSteps; step++)
        {
            Wide stretch = ExpMinusOne(logSlant);
            logSlant -= (logSlant + (k * stretch) - target) / (1 + (k * (1 + stretch)));
        }

        return z * SafeSqrt(ExpMinusOne(2 * logSlant));
    }

    private Wide Pole(Wide z, Wide distanceSquared)
    {
        Wide slant = Sqrt(distanceSquared + (z * z));
        return z * (1 + (extinction * slant)) * Exp(-extinction * slant) / (slant * slant * slant);
    }
}
