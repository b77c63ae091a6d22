using Lustra.Geometry;

namespace Lustra.Rendering;

/// <summary>A mesh, lit from either side.</summary>
/// <param name="mesh">The triangles.</param>
/// <param name="bvh">Their tree.</param>
internal sealed class MeshShape(Mesh mesh, Bvh bvh) : Shape
{
    public override bool Intersect(Vector3 origin, Vector3 direction, float limit, ref Surface surface)
    {
        if (!bvh.Intersect(origin, direction, limit, out Hit hit))
        {
            return false;
        }

        int first = 3 * hit.Triangle;
        Vector3 weights = new(1 - hit.U - hit.V, hit.U, hit.V);
        Vector3 a = mesh.Positions[first], b = mesh.Positions[first + 1], c = mesh.Positions[first + 2];
        Vector3 na = mesh.Normals[first], nb = mesh.Normals[first + 1], nc = mesh.Normals[first + 2];
        Vector3 position = (a * weights.X) + (b * weights.Y) + (c * weights.Z), face = Vector3.Normalize(Vector3.Cross(b - a, c - a) * 1e12f);
        Vector3 normal = (na * weights.X) + (nb * weights.Y) + (nc * weights.Z);
        face *= MathF.CopySign(1, -Vector3.Dot(face, direction));
        float side = MathF.CopySign(1, Vector3.Dot(normal, face));

        // Rays start on the curved surface that the normals imply, or the flat facets would cast a jagged shadow (Hanika 2021).
        Vector3 Lift(Vector3 corner, Vector3 n, float weight) => n * (side * weight * float.MaxNative(side * Vector3.Dot(corner - position, n), 0));

        surface.Origin = position + Lift(a, na, weights.X) + Lift(b, nb, weights.Y) + Lift(c, nc, weights.Z) + (face * Clearance);
        surface.Position = position;
        surface.Normal = normal.LengthSquared() > 1e-6f ? Vector3.Normalize(normal) * side : face;
        surface.Tangent = new(normal.Z, 0, -normal.X, 1);
        surface.Finish = hit.Triangle < mesh.FirstStandTriangle ? Finish.Material : Finish.Stand;
        surface.Curvature = MathF.Sqrt(float.MaxNative(Bend(nb - na, b - a), float.MaxNative(Bend(nc - nb, c - b), Bend(na - nc, a - c))));
        return true;
    }

    public override bool IsBlocked(Vector3 origin, Vector3 direction, float limit) => bvh.IsBlocked(origin, direction, limit);

    private static float Bend(Vector3 turn, Vector3 edge) => turn.LengthSquared() / (edge.LengthSquared() + Tiny);
}
