namespace Lustra.Geometry;

/// <summary>Splits a polygon, concave or not, into triangles by clipping ears.</summary>
internal static class Triangulation
{
    // Clipping is cubic at worst. Larger polygons are nearly always the convex caps of cylinders, and get a fan.
    private const int MaxClipped = 512;

    /// <summary>
    /// Replaces <paramref name="triangles"/> with three indices into <paramref name="corners"/> for each triangle.
    /// </summary>
    public static void Split(ReadOnlySpan<Corner> corners, ReadOnlySpan<Vector3> positions, List<int> triangles)
    {
        triangles.Clear();
        if (corners.Length is > 3 and <= MaxClipped)
        {
            Clip(corners, positions, triangles);
            return;
        }

        for (int i = 2; i < corners.Length; i++)
        {
            triangles.AddRange([0, i - 1, i]);
        }
    }

    private static void Clip(ReadOnlySpan<Corner> corners, ReadOnlySpan<Vector3> positions, List<int> triangles)
    {
        Span<Vector3> points = stackalloc Vector3[corners.Length];
        Span<int> ring = stackalloc int[corners.Length];
        Vector3 normal = default;
        for (int i = 0; i < ring.Length; i++)
        {
            (ring[i], points[i]) = (i, positions[corners[i].Position] - positions[corners[0].Position]);
            normal += Vector3.Cross(points[Math.Max(i - 1, 0)], points[i]);
        }

        while (ring.Length >= 3)
        {
            // A self-intersecting polygon may have no ear. Then a corner is clipped regardless, so that the loop ends.
            int tip = 1;
            while (tip < ring.Length && !IsEar(points, ring, tip, normal))
            {
                tip++;
            }

            triangles.AddRange([ring[tip - 1], ring[tip % ring.Length], ring[(tip + 1) % ring.Length]]);
            tip %= ring.Length;
            ring[(tip + 1)..].CopyTo(ring[tip..]);
            ring = ring[..^1];
        }
    }

    private static bool IsEar(ReadOnlySpan<Vector3> points, ReadOnlySpan<int> ring, int tip, Vector3 normal)
    {
        float Turn(Vector3 from, Vector3 to, Vector3 point) =>
            Vector3.Dot(Vector3.Cross(to - from, point - from), normal);

        Vector3 a = points[ring[tip - 1]],
            b = points[ring[tip]],
            c = points[ring[(tip + 1) % ring.Length]];
        foreach (int other in ring)
        {
            Vector3 p = points[other];
            if (p != a && p != b && p != c && Turn(a, b, p) >= 0 && Turn(b, c, p) >= 0 && Turn(c, a, p) >= 0)
            {
                return false;
            }
        }

        return Turn(a, b, c) > 0;
    }
}
