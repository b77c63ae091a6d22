using Lustra.Geometry;

namespace Lustra.Rendering;

/// <summary>A mesh, lit from either side.</summary>
internal class MeshShape : Shape
{
    private readonly Mesh mesh;
    private readonly Corners<Vector2>? uvs;
    private readonly Corners<Vector4>? tangents;

    protected MeshShape(Mesh mesh, RenderSettings settings, Corners<Vector2>? uvs, Corners<Vector4>? tangents)
        : base(settings.Tangents)
    {
        if (
            (settings.Tangents == TangentSource.File && mesh.Tangents is null)
            || (settings.Tangents == TangentSource.Uv && mesh.Uvs is null)
        )
        {
            string missing = settings.Tangents == TangentSource.File ? "tangents" : "texture coordinates";
            throw new LustraException(
                Code.BadOption,
                $"Cannot render: the mesh has no {missing}. Lay the tangents about the x, y or z axis."
            );
        }

        (this.mesh, this.uvs, this.tangents, Bvh) = (mesh, uvs, tangents, mesh.GetBvh(settings.Threads));
    }

    protected Bvh Bvh { get; }

    /// <summary>With the coordinates and tangents that one material needs, and any sample at its real size.</summary>
    public static MeshShape For(Mesh mesh, Brdf brdf, RenderSettings settings, Vector2? sample = null)
    {
        Corners<Vector2>? uvs =
            !brdf.HasMaps ? null
            : sample is { } meters && settings.StatedUvScale is null ? RealSize.Uvs(mesh.WithUvs(), meters)
            : mesh.WithUvs().Uvs;
        Corners<Vector4>? tangents =
            (!brdf.HasMaps && brdf.IsIsotropic) || settings.Tangents > TangentSource.Uv ? null
            : settings.Tangents != TangentSource.Uv && mesh.Tangents is not null ? mesh.Tangents
            : (uvs ?? mesh.Uvs) is { } coordinates ? SurfaceMapping.TangentsFromUvs(mesh, coordinates)
            : null;
        return new(mesh, settings, uvs, tangents);
    }

    public override bool Intersect(Vector3 origin, Vector3 direction, ref Surface surface, float facing = 0)
    {
        if (!Bvh.Intersect(origin, direction, float.MaxValue, out Hit hit))
        {
            return false;
        }

        Describe(hit, direction, facing, ref surface);
        return true;
    }

    public override bool IsOccluded(Vector3 origin, Vector3 direction, float limit) =>
        Bvh.IsOccluded(origin, direction, limit);

    [MethodImpl(AggressiveInlining)]
    protected void Describe(in Hit hit, Vector3 direction, float facing, ref Surface surface)
    {
        int first = 3 * hit.Triangle;
        Vector3 weights = new(1 - hit.U - hit.V, hit.U, hit.V);
        Vector3 a = mesh.Positions[first],
            b = mesh.Positions[first + 1],
            c = mesh.Positions[first + 2];
        Vector3 na = mesh.Normals[first],
            nb = mesh.Normals[first + 1],
            nc = mesh.Normals[first + 2];
        Vector3 position = (a * weights.X) + (b * weights.Y) + (c * weights.Z),
            normal = (na * weights.X) + (nb * weights.Y) + (nc * weights.Z);

        // Scaled up first, or the squared length of a tiny triangle's normal would underflow.
        Vector3 face = Vector3.Normalize(Vector3.Cross(b - a, c - a) * 1e12f);
        surface.Facing = facing != 0 ? facing : MathF.CopySign(1, -Vector3.Dot(face, direction));
        face *= surface.Facing;
        float side = MathF.CopySign(1, Vector3.Dot(normal, face));

        // Rays start on the curved surface that the normals imply, or the flat facets would show the shadow terminator
        // (Hanika 2021).
        surface.Origin =
            position
            + (face * Clearance)
            + (Lift(a - position, na * side) * weights.X)
            + (Lift(b - position, nb * side) * weights.Y)
            + (Lift(c - position, nc * side) * weights.Z);
        surface.Position = position;
        surface.Normal = normal.LengthSquared() > 1e-6f ? Vector3.Normalize(normal) * side : face;
        surface.Tangent = tangents is null
            ? AroundAxis(position, surface.Normal)
            : ((tangents[first] * weights.X) + (tangents[first + 1] * weights.Y) + (tangents[first + 2] * weights.Z))
                * new Vector4(1, 1, 1, side);
        surface.Uv = uvs is null
            ? default
            : (uvs[first] * weights.X) + (uvs[first + 1] * weights.Y) + (uvs[first + 2] * weights.Z);
        surface.Curvature = MathF.Sqrt(float.MaxNative(Bend(nb - na, b - a), Bend(nc - na, c - a)));
        surface.Kind = hit.Triangle < mesh.FirstStandTriangle ? SurfaceKind.Material : SurfaceKind.Stand;
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector3 Lift(Vector3 toCorner, Vector3 normal) =>
        normal * float.MaxNative(Vector3.Dot(toCorner, normal), 0);

    [MethodImpl(AggressiveInlining)]
    private static float Bend(Vector3 turn, Vector3 edge) => turn.LengthSquared() / (edge.LengthSquared() + Tiny);
}
