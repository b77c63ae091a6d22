using Lustra.Reflectance.Terms.Distributions;

namespace Lustra.Reflectance.Terms.Waves;

/// <summary>
/// A Gaussian over the x and y of <c>light + view</c>, the direction-cosine space in which diffraction orders are
/// evenly spaced. Area there is projected solid angle, so the lobe's albedo is the same for every view that has all of
/// it above the horizon.
/// </summary>
internal readonly struct DirectionCosineGaussian(Wide centerY, Wide deviationX, Wide deviationY)
{
    private const float Root2 = 1.4142135f;

    [MethodImpl(AggressiveInlining)]
    public static Wide Density(Wide offset, Wide variance) =>
        Exp(-0.5f * offset * offset / variance) / Sqrt(2 * Pi * variance);

    /// <summary>
    /// The planar density of a circle convolved with an isotropic Gaussian, as in the Rice distribution.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static Wide RingDensity(Wide distance, Wide radius, Wide variance) =>
        Exp(-0.5f * Square(distance - radius) / variance)
        * ScaledBesselI0(distance * radius / variance)
        / (2 * Pi * variance);

    public Vector3Wide Sample(in Vector3Wide view, in Vector2Wide random) =>
        Light(view, deviationX * StandardNormal(random.X), centerY + (deviationY * StandardNormal(random.Y)));

    /// <summary>
    /// Samples a ring about the mirror direction, with the Gaussian's y as the radius and a uniform azimuth.
    /// </summary>
    public Vector3Wide SampleRing(in Vector3Wide view, in Vector2Wide random)
    {
        Wide distance = centerY + (deviationY * StandardNormal(random.Y));
        var (sin, cos) = SinCos(2 * Pi * random.X);
        return Light(view, distance * cos, distance * sin);
    }

    public Wide RingPdf(in Vector3Wide light, in Vector3Wide view)
    {
        Wide distance = Max(Sqrt((light + view).SinSquared), 1e-9f),
            variance = Square(deviationY);
        return (Density(distance - centerY, variance) + Density(distance + centerY, variance))
            * light.Z
            / (2 * Pi * distance);
    }

    /// <summary>The pdf of <see cref="Sample"/> per steradian.</summary>
    [MethodImpl(AggressiveInlining)]
    public Wide Pdf(in Vector3Wide light, in Vector3Wide view) =>
        Exp(-0.5f * (Square((light.X + view.X) / deviationX) + Square((light.Y + view.Y - centerY) / deviationY)))
        * light.Z
        / (2 * Pi * deviationX * deviationY);

    private static Wide StandardNormal(Wide random) => Root2 * Beckmann.SampleSlope(random);

    // A point beyond the unit disc gives a direction on the horizon.
    private static Vector3Wide Light(in Vector3Wide view, Wide sumX, Wide sumY)
    {
        var (x, y) = (sumX - view.X, sumY - view.Y);
        return new Vector3Wide(x, y, SafeSqrt(1 - (x * x) - (y * y))).Normalized();
    }
}
