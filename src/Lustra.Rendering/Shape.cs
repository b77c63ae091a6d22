using Lustra.Geometry;

namespace Lustra.Rendering;

/// <summary>What a surface is made of.</summary>
internal enum SurfaceKind
{
    Material,
    Stand,
    Floor,

    /// <summary>Where light enters a translucent material, on its way to another point.</summary>
    Entry,
}

/// <summary>A ray's hit point. The normal faces the side that the ray came from.</summary>
internal struct Surface
{
    /// <summary>Where secondary rays start: offset from the surface, to avoid self-intersection.</summary>
    public Vector3 Origin;
    public Vector3 Position,
        Normal;

    /// <summary>Roughly along the surface and of any length; W is the sign of the bitangent.</summary>
    public Vector4 Tangent;
    public Vector2 Uv;

    /// <summary>How fast the normal turns, in radians per unit of length.</summary>
    public float Curvature;

    /// <summary>Which side of the triangle this is: 1 for the front, by its winding, and -1 for the back.</summary>
    public float Facing;
    public SurfaceKind Kind;

    /// <summary>On a product: where on its triangle, and the index of its part.</summary>
    public Hit Hit;
    public int Part;

    /// <summary>On a product with glass: the weight that the ray got on its way, whether it hit or not.</summary>
    public Rgb Filter;
}

/// <summary>The object in the picture.</summary>
internal abstract class Shape(TangentSource tangents)
{
    /// <summary>The ray offset, which exceeds the rounding error of a hit point on an object of radius 1.</summary>
    public const float Clearance = 2e-5f;

    private readonly Vector3 axis =
        tangents == TangentSource.X ? Vector3.UnitX
        : tangents == TangentSource.Z ? Vector3.UnitZ
        : Vector3.UnitY;

    /// <summary>
    /// Finds the nearest hit. Its normal faces the ray, unless <paramref name="facing"/> is 1 for the front or -1 for
    /// the back.
    /// </summary>
    public abstract bool Intersect(Vector3 origin, Vector3 direction, ref Surface surface, float facing = 0);

    /// <summary>Whether a ray that leaves a surface meets the object.</summary>
    public abstract bool IsOccluded(Vector3 origin, Vector3 direction, float limit);

    /// <summary>
    /// The tangent of a lathe-turned finish: circles about the axis. On a flat end, where the normal is along the axis,
    /// it comes from the position.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    protected Vector4 AroundAxis(Vector3 position, Vector3 normal)
    {
        Vector3 around = Vector3.Cross(axis, normal);
        return new(around.LengthSquared() > 1e-4f ? around : Vector3.Cross(axis, position), 1);
    }
}
