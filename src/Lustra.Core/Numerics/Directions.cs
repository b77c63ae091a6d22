namespace Lustra.Numerics;

/// <summary>Unit vectors in the surface frame, where z is the normal and x the tangent.</summary>
public static partial class Directions
{
    internal const float Degree = Pi / 180;

    /// <summary>The direction at a polar angle from +z and an azimuth from +x. At 90 degrees z is exactly 0.</summary>
    public static Vector3 FromDegrees(double theta, double phi)
    {
        var (sinTheta, cosTheta) = double.SinCosPi(theta / 180);
        var (sinPhi, cosPhi) = double.SinCosPi(phi / 180);
        return new((float)(sinTheta * cosPhi), (float)(sinTheta * sinPhi), (float)cosTheta);
    }

    /// <summary>Cosine-weighted hemisphere sampling, with the pdf <see cref="CosinePdf"/>.</summary>
    internal static Vector3Wide SampleCosine(in Vector2Wide random) =>
        Vector3Wide.FromPolar(Sqrt(random.Y), Sqrt(1 - random.Y), 2 * Pi * random.X);

    /// <summary>
    /// The direction with this versine, 1 - cos(theta), which keeps its precision near the pole. The azimuth is in
    /// turns.
    /// </summary>
    internal static Vector3Wide FromVersine(Wide versine, Wide turn) =>
        Vector3Wide.FromPolar(SafeSqrt(versine * (2 - versine)), 1 - versine, 2 * Pi * turn);

    [MethodImpl(AggressiveInlining)]
    internal static Wide CosinePdf(in Vector3Wide direction) => direction.Z * (1 / Pi);

    /// <summary>
    /// A Bernoulli trial with sample reuse: the number that decided it is rescaled to [0, 1), and so stays stratified.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    internal static Mask Choose(Wide probability, ref Wide random)
    {
        Mask chosen = random < probability;
        random = Min(
            Select(chosen, random, random - probability) / Max(Select(chosen, probability, 1 - probability), Tiny),
            BelowOne
        );
        return chosen;
    }
}
