namespace Lustra.Geometry;

/// <summary>A mesh as a GPU takes it: one index for all of a corner's values.</summary>
public sealed class IndexedMesh
{
    internal IndexedMesh(Vector3[] positions, Vector3[] normals, int[] indices) =>
        (Positions, Normals, Indices) = (positions, normals, indices);

    /// <summary>The vertices.</summary>
    public Vector3[] Positions { get; }

    /// <summary>One for each vertex.</summary>
    public Vector3[] Normals { get; }

    /// <summary>
    /// One for each vertex, with the bitangent's sign in W; zero if the mesh has neither tangents nor UVs.
    /// </summary>
    public Vector4[] Tangents { get; private init; } = [];

    /// <summary>One for each vertex, with v upward; empty if the mesh has none.</summary>
    public Vector2[] Uvs { get; private init; } = [];

    /// <summary>Three for each triangle.</summary>
    public int[] Indices { get; }

    /// <summary>
    /// How many triangles, from the first, wear the material. The rest are the built-in ball's grey stand.
    /// </summary>
    public int MaterialTriangles { get; private init; }

    internal static IndexedMesh From(Mesh mesh)
    {
        Corners<Vector2>? uvs = mesh.Uvs;
        Corners<Vector4>? tangents = mesh.Tangents ?? (uvs is null ? null : SurfaceMapping.TangentsFromUvs(mesh, uvs));
        var known = new Dictionary<(int Position, int Normal, int Tangent, int Uv), int>();
        var corners = new List<int>();
        int[] indices = new int[mesh.Positions.Indices.Length];
        for (int corner = 0; corner < indices.Length; corner++)
        {
            var key = (
                mesh.Positions.Indices[corner],
                mesh.Normals.Indices[corner],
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
        return new(Gather(mesh.Positions), Gather(mesh.Normals), indices)
        {
            Tangents = tangents is null ? new Vector4[corners.Count] : Gather(tangents),
            Uvs = uvs is null ? [] : Gather(uvs),
            MaterialTriangles = Math.Min(mesh.FirstStandTriangle, mesh.TriangleCount),
        };
    }
}
