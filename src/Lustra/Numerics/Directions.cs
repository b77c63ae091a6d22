namespace Lustra.Numerics;

/// <summary>Unit vectors from angles and from random numbers.</summary>
internal static class Directions
{
    public const float Degree = Pi / 180;

    /// <summary>The direction at a polar angle from +z and an azimuth from +x. At 90 degrees z is exactly 0.</summary>
    public static Vector3 FromDegrees(double theta, double phi)
    {
        var (sinTheta, cosTheta) = double.SinCosPi(theta / 180);
        var (sinPhi, cosPhi) = double.SinCosPi(phi / 180);
        return new((float)(sinTheta * cosPhi), (float)(sinTheta * sinPhi), (float)cosTheta);
    }

    /// <summary>Draws from the upper hemisphere with the density <see cref="CosineDensity"/>.</summary>
    public static Vector3Wide SampleCosine(in Vector2Wide random) =>
        Vector3Wide.FromPolar(Sqrt(random.Y), Sqrt(1 - random.Y), 2 * Pi * random.X);

    /// <summary>The direction whose 1 - cos(theta) is given, which stays exact near the pole, at a share of a full turn.</summary>
    public static Vector3Wide FromVersine(Wide versine, Wide turn) =>
        Vector3Wide.FromPolar(SafeSqrt(versine * (2 - versine)), 1 - versine, 2 * Pi * turn);

    [MethodImpl(AggressiveInlining)]
    public static Wide CosineDensity(in Vector3Wide direction) => direction.Z * (1 / Pi);

    /// <summary>
    /// Makes a choice that comes out true with the given chance, and stretches the number that decided it back over
    /// [0, 1), so that it can be used again and stays stratified.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static Mask Choose(Wide chance, ref Wide random)
    {
        Mask chosen = random < chance;
        random = Min(Select(chosen, random, random - chance) / Max(Select(chosen, chance, 1 - chance), Tiny), BelowOne);
        return chosen;
    }
}
