namespace Lustra.Geometry;

public sealed partial class Mesh
{
    /// <summary>How many triangles, from the first, wear the material. The rest are the ball's stand.</summary>
    public int MaterialTriangles => Math.Min(FirstStandTriangle, TriangleCount);

    /// <summary>
    /// The mesh as a GPU takes it, with one index for all of a corner's values. A tangent has the bitangent's sign in
    /// W, and is zero if the mesh has neither tangents nor UVs. UVs have v upward, and are empty if it has none.
    /// </summary>
    public (int[] Indices, Vector3[] Positions, Vector3[] Normals, Vector4[] Tangents, Vector2[] Uvs) ToIndexed()
    {
        Corners<Vector2>? uvs = Uvs;
        Corners<Vector4>? tangents = Tangents ?? (uvs is null ? null : SurfaceMapping.TangentsFromUvs(this, uvs));
        var known = new Dictionary<(int Position, int Normal, int Tangent, int Uv), int>();
        var corners = new List<int>();
        int[] indices = new int[Positions.Indices.Length];
        for (int corner = 0; corner < indices.Length; corner++)
        {
            var key = (
                Positions.Indices[corner],
                Normals.Indices[corner],
                tangents?.Indices[corner] ?? 0,
                uvs?.Indices[corner] ?? 0
            );
            if (!known.TryGetValue(key, out indices[corner]))
            {
                indices[corner] = known[key] = corners.Count;
                corners.Add(corner);
            }
        }

        T[] Gather<T>(Corners<T> values) => [.. corners.Select(corner => values[corner])];
        Vector4[] gathered = tangents is null ? new Vector4[corners.Count] : Gather(tangents);
        return (indices, Gather(Positions), Gather(Normals), gathered, uvs is null ? [] : Gather(uvs));
    }
}
