namespace Lustra.Capture.Flat.Pictures;

/// <summary>
/// Mixes two textures of zero mean and keeps their contrast, which a plain mix of unlike ones would lower by up to 30%
/// (Heitz and Neyret 2018).
/// </summary>
internal static class CrossFade
{
    /// <summary>The correlation of the pixels that both know, from 0 to 1.</summary>
    public static float Likeness(Raster a, Raster b)
    {
        var (product, power) = (1e-20, 1e-20);
        for (int i = 0; i < a.Values.Length; i++)
        {
            var (p, q) = (a.Values[i], b.Values[i]);
            (product, power) = float.IsNaN(p + q)
                ? (product, power)
                : (product + (2 * p * q), power + (p * p) + (q * q));
        }

        return (float)Math.Max(product / power, 0);
    }

    public static float Of(float a, float b, float shareOfB, float likeness) =>
        float.Lerp(a, b, shareOfB) / MathF.Sqrt(1 - (2 * shareOfB * (1 - shareOfB) * (1 - likeness)));
}
