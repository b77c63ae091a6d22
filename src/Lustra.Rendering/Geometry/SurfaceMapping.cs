using System.Runtime.InteropServices;

namespace Lustra.Geometry;

/// <summary>Texture coordinates and tangents for meshes that lack them.</summary>
internal static class SurfaceMapping
{
    /// <summary>
    /// Projects each triangle along the axis that it faces most. One copy of a map spans the object's radius.
    /// </summary>
    public static Corners<Vector2> ProjectOnBox(Corners<Vector3> positions)
    {
        var uvs = new List<Vector2>();
        var known = new Dictionary<(int Position, int Face), int>();
        int[] indices = new int[positions.Indices.Length];
        for (int corner = 0; corner < indices.Length; corner++)
        {
            int first = corner - (corner % 3);
            Vector3 origin = positions[first],
                normal = Vector3.Cross(positions[first + 1] - origin, positions[first + 2] - origin),
                size = Vector3.Abs(normal);
            int axis = size.X > size.Y && size.X > size.Z ? 0
                : size.Y > size.Z ? 1
                : 2,
                sign = normal[axis] < 0 ? -1 : 1;
            if (known.TryAdd((positions.Indices[corner], sign * (axis + 1)), uvs.Count))
            {
                Vector3 p = positions[corner];
                uvs.Add(
                    axis == 0 ? new(-sign * p.Z, p.Y)
                    : axis == 1 ? new(p.X, -sign * p.Z)
                    : new(sign * p.X, p.Y)
                );
            }

            indices[corner] = known[(positions.Indices[corner], sign * (axis + 1))];
        }

        return new([.. uvs], indices);
    }

    /// <summary>
    /// The direction of rising u, averaged over the triangles that share a corner's position, normal, coordinates and
    /// handedness.
    /// </summary>
    public static Corners<Vector4> TangentsFromUvs(Mesh mesh, Corners<Vector2> uvs)
    {
        var tangents = new List<Vector4>();
        var known = new Dictionary<(int Position, int Normal, int Uv, float Sign), int>();
        int[] indices = new int[uvs.Indices.Length];
        for (int first = 0; first < indices.Length; first += 3)
        {
            Vector3 a = mesh.Positions[first + 1] - mesh.Positions[first],
                b = mesh.Positions[first + 2] - mesh.Positions[first];
            Vector2 s = uvs[first + 1] - uvs[first],
                t = uvs[first + 2] - uvs[first];
            float turn = MathF.CopySign(1, (s.X * t.Y) - (s.Y * t.X));
            Vector3 along = ((a * t.Y) - (b * s.Y)) * turn,
                face = Vector3.Cross(a, b);

            // Weighted by area, so that slivers, whose direction is noise, count for little.
            along *= face.Length() / (along.Length() + Tiny);
            for (int corner = first; corner < first + 3; corner++)
            {
                float sign = turn * MathF.CopySign(1, Vector3.Dot(face, mesh.Normals[corner]));
                var key = (mesh.Positions.Indices[corner], mesh.Normals.Indices[corner], uvs.Indices[corner], sign);
                if (known.TryAdd(key, tangents.Count))
                {
                    tangents.Add(new(0, 0, 0, sign));
                }

                CollectionsMarshal.AsSpan(tangents)[indices[corner] = known[key]] += new Vector4(along, 0);
            }
        }

        return new(
            [.. tangents.Select(sum => new Vector4(sum.AsVector3() / (sum.AsVector3().Length() + Tiny), sum.W))],
            indices
        );
    }
}
