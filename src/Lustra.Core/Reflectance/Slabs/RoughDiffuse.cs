namespace Lustra.Reflectance.Slabs;

/// <summary>
/// The energy-preserving Oren-Nayar model, EON (Portsmouth, Kutz and Hill 2025): Fujii's form, and the light that it
/// loses between facets.
/// </summary>
internal static class RoughDiffuse
{
    private const float Horizon = 0.5f - (2 / (3 * Pi)),
        Average = (2f / 3) - (28 / (15 * Pi));

    public static RgbWide Value(in RgbWide color, Wide roughness, in Vector3Wide light, in Vector3Wide view)
    {
        Wide a = 1 / (1 + (Horizon * roughness)),
            s = (light.X * view.X) + (light.Y * view.Y),
            single = a * (1 + (roughness * Select(s > 0, s / Max(Max(light.Z, view.Z), Tiny), s)));

        // The albedo is a (1 + roughness G), so each loss is a roughness (Horizon - G).
        Wide meanLoss = a * roughness * (Horizon - Average),
            shape = a * roughness * Lack(light.Z) * Lack(view.Z) / (Horizon - Average);
        Wide Channel(Wide rho) => rho * (single + (shape * rho * (1 - meanLoss) / (1 - (rho * meanLoss))));
        return new RgbWide(Channel(color.R), Channel(color.G), Channel(color.B)) * (1 / Pi);
    }

    // With the paper's polynomial for G, which is within 0.1%.
    private static Wide Lack(Wide cos)
    {
        Wide x = 1 - cos;
        return Max(Horizon - (x * (0.0571085f + (x * (0.491882f + (x * (-0.332181f + (x * 0.071443f))))))), 0);
    }
}
