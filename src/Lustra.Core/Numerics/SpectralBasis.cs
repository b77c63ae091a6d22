namespace Lustra.Numerics;

/// <summary>
/// Three smooth reflectance spectra that look like Rec. 709's primaries under D65, are never negative, and add up to 1
/// at every wavelength (Mallett and Yuksel 2019). So a colour's spectrum is linear in it, and gains no energy.
/// </summary>
internal static class SpectralBasis
{
    private const int Steps = 4000;
    private const float Smoothness = 2e-5f;

    /// <summary>In nanometres. Beyond the ends a spectrum is constant.</summary>
    public static float[] Wavelengths { get; } = [360, .. Enumerable.Range(0, 13).Select(i => 420f + (20 * i)), 830];

    /// <summary>At each wavelength, the three spectra.</summary>
    public static Rgb[] Shares { get; } = Solve();

    // Projected gradient descent on the squared errors of the three spectra's colours, plus their squared slopes.
    private static Rgb[] Solve()
    {
        Vector3[] weights = Array.ConvertAll(Colorimetry.RgbWeights(Wavelengths), weight => weight.ToVector3()),
            shares = Array.ConvertAll(weights, _ => new Vector3(1f / 3));
        for (int step = 0; step < Steps; step++)
        {
            var (red, green, blue) = (-Vector3.UnitX, -Vector3.UnitY, -Vector3.UnitZ);
            foreach (var (weight, share) in weights.Zip(shares))
            {
                (red, green, blue) = (red + (weight * share.X), green + (weight * share.Y), blue + (weight * share.Z));
            }

            for (int i = 0; i < shares.Length; i++)
            {
                Vector3 bend =
                    (2 * shares[i]) - shares[Math.Max(i - 1, 0)] - shares[Math.Min(i + 1, shares.Length - 1)];
                Vector3 slope = new(
                    Vector3.Dot(red, weights[i]),
                    Vector3.Dot(green, weights[i]),
                    Vector3.Dot(blue, weights[i])
                );
                shares[i] = OntoSimplex(shares[i] - (2 * (slope + (Smoothness * bend))));
            }
        }

        return Array.ConvertAll(shares, share => new Rgb(share.X, share.Y, share.Z));
    }

    // The Euclidean projection onto the simplex, where no component is negative and they sum to 1. The three candidates
    // for the shift leave one, two or all three components positive.
    private static Vector3 OntoSimplex(Vector3 point)
    {
        Rgb parts = new(point.X, point.Y, point.Z);
        float sum = Vector3.Sum(point),
            shift = MathF.Max(parts.Max - 1, MathF.Max((sum - parts.Min - 1) / 2, (sum - 1) / 3));
        return Vector3.Max(point - new Vector3(shift), Vector3.Zero);
    }
}
