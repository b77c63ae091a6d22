namespace Lustra.Geometry;

/// <summary>
/// Finds a mesh's flat faces, of two or more joined coplanar triangles, by union-find. Smoothed normals must not bend
/// them toward a chamfer or a fillet.
/// </summary>
internal sealed class FlatFaces
{
    // Each triangle about a vertex is compared with at most this many others, which bounds the cost.
    private const int Reach = 16;

    // The crease angle lies between the 30 degrees of a coarse cylinder's sides and the 45 of a chamfer.
    private static readonly float CosCrease = MathF.Cos(35 * Directions.Degree);

    private readonly Vector3[] normals;
    private readonly int[] leaders;
    private readonly float[] areas;
    private readonly bool[] isFlat;

    /// <param name="normals">Of each triangle.</param>
    /// <param name="areas">Of each triangle; this takes the array over.</param>
    /// <param name="starts">Where the corners of each vertex begin in <paramref name="corners"/>.</param>
    /// <param name="corners">Grouped by vertex.</param>
    public FlatFaces(Vector3[] normals, float[] areas, int[] starts, int[] corners)
    {
        (this.normals, this.areas, isFlat) = (normals, areas, new bool[normals.Length]);
        leaders = [.. Enumerable.Range(0, normals.Length)];
        for (int place = 0; place + 1 < starts.Length; place++)
        {
            for (int i = starts[place]; i < starts[place + 1]; i++)
            {
                for (int j = i + 1; j < Math.Min(starts[place + 1], i + Reach); j++)
                {
                    JoinIfLevel(corners[i] / 3, corners[j] / 3);
                }
            }
        }
    }

    /// <summary>The area of a triangle's flat face, or else its own.</summary>
    public float AreaOf(int triangle) => areas[Leader(triangle)];

    public bool AreApart(int first, int second) =>
        Vector3.Dot(normals[first], normals[second]) < CosCrease && (isFlat[Leader(first)] || isFlat[Leader(second)]);

    /// <summary>The least area that contributes to a vertex's normal: a third of the largest flat face there.</summary>
    public float LeastArea(ReadOnlySpan<int> corners)
    {
        float largest = 0;
        foreach (int corner in corners)
        {
            largest = MathF.Max(largest, isFlat[Leader(corner / 3)] ? AreaOf(corner / 3) : 0);
        }

        return largest / 3;
    }

    private void JoinIfLevel(int first, int second)
    {
        if (
            Vector3.DistanceSquared(normals[first], normals[second]) < 1e-6f
            && (Leader(first), Leader(second)) is var (kept, lost)
            && kept != lost
        )
        {
            (leaders[lost], isFlat[kept]) = (kept, true);
            areas[kept] += areas[lost];
        }
    }

    private int Leader(int triangle)
    {
        while (leaders[triangle] != triangle)
        {
            triangle = leaders[triangle] = leaders[leaders[triangle]];
        }

        return triangle;
    }
}
