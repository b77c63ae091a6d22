namespace Lustra.Reflectance;

/// <summary>
/// Jensen et al.'s diffusion of light under a surface, for one channel: a source below the surface and its image above.
/// </summary>
internal readonly struct Dipole
{
    private const int NewtonSteps = 6;

    private readonly Wide albedo,
        extinction,
        depth,
        height;

    /// <summary>
    /// From the reduced scattering and the absorption, per unit of length, and the index of refraction.
    /// </summary>
    public Dipole(Wide scattering, Wide absorption, Wide ior)
    {
        // Egan and Hilgeman's fit of the share of diffuse light that the surface reflects back in.
        Wide inward = (-1.440f / (ior * ior)) + (0.710f / ior) + 0.668f + (0.0636f * ior),
            total = scattering + absorption;
        (albedo, extinction, depth) = (scattering / total, Sqrt(3 * absorption * total), 1 / total);
        height = depth * (1 + (4f / 3 * (1 + inward) / (1 - inward)));
    }

    /// <summary>The integral of <see cref="Profile"/> over a plane.</summary>
    public Wide Total => 0.5f * albedo * (Exp(-extinction * depth) + Exp(-extinction * height));

    /// <summary>The share of the light that enters at one point which leaves a unit of area at this distance.</summary>
    public Wide Profile(Wide distanceSquared) =>
        albedo * (0.25f / Pi) * (Pole(depth, distanceSquared) + Pole(height, distanceSquared));

    /// <summary>Samples a radius on the plane, with the pdf <see cref="Profile"/> over <see cref="Total"/>.</summary>
    public Wide SampleRadius(Wide random)
    {
        Wide z = Select(Directions.Choose(1 / (1 + Exp(extinction * (depth - height))), ref random), depth, height);

        // A pole's share beyond the slant distance z s is exp(-k (s - 1)) / s. Newton's method on log s closes in from
        // above.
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
