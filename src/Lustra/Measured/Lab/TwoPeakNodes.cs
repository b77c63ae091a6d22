using Lustra.Reflectance;

namespace Lustra.Measured.Lab;

/// <summary>A quick quadrature of the hemisphere that resolves a peak toward the mirror or the light.</summary>
internal static class TwoPeakNodes
{
    // In radians: the cone about the fixed direction that has nodes of its own.
    private const float Cone = 0.35f;
    private const int Rings = 32,
        Spokes = 16;

    private static readonly AlbedoQuadrature AboutMirror = new(128, 32);

    /// <summary>Directions, and the projected solid angle that each stands for.</summary>
    public static IEnumerable<(Vector3Wide Direction, Wide Weight)> For(Vector3 fixedDirection)
    {
        // The share that the cone's nodes take over, by the chord to its axis.
        Wide Inner(in Vector3Wide node) =>
            Square(Max(1 - ((2 - (2 * node.Dot(new(fixedDirection)))) / (Cone * Cone)), 0));

        for (int packet = 0; packet < AboutMirror.Packets; packet++)
        {
            Vector3Wide node = AboutMirror.Nodes(fixedDirection, packet, out Wide solidAngle);
            yield return (node, solidAngle * Max(node.Z, 0) * (1 - Inner(node)));
        }

        Vector3 pole = fixedDirection.Z < 0.999f ? Vector3.UnitZ : Vector3.UnitX,
            across = Vector3.Normalize(Vector3.Cross(pole, fixedDirection)),
            along = Vector3.Cross(across, fixedDirection);
        for (int first = 0; first < Rings * Spokes; first += Lanes)
        {
            var (sinSpoke, cosSpoke) = float.SinCosPi(2f * (first / Rings) / Spokes);
            Wide t = Counting((first % Rings) + 0.5f) / Rings;
            var (sin, cos) = SinCos(Cone * t * t);
            Vector3Wide spoke = new((along * cosSpoke) + (across * sinSpoke)),
                node = (new Vector3Wide(fixedDirection) * cos) + (spoke * sin);
            yield return (node, sin * t * (2 * Cone / Rings * 2 * Pi / Spokes) * Max(node.Z, 0) * Inner(node));
        }
    }
}
