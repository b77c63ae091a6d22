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

/// <summary>A point that a ray met. The normal is on the ray's side.</summary>
internal struct Surface
{
    /// <summary>Just above the surface, so that rays from here do not meet it at once.</summary>
    public Vector3 Origin;
    public Vector3 Position,
        Normal;

    /// <summary>Roughly along the surface and of any length; W is the sign of the bitangent.</summary>
    public Vector4 Tangent;
    public Vector2 Uv;

    /// <summary>How fast the normal turns, in radians a unit of length.</summary>
    public float Curvature;

    /// <summary>Which side of the triangle this is: 1 for the front, by its winding, and -1 for the back.</summary>
    public float Facing;
    public SurfaceKind Kind;
}

/// <summary>The object in the picture.</summary>
internal abstract class Shape(TangentSource tangents)
{
    /// <summary>Clears the rounding of a hit point on an object of radius 1.</summary>
    public const float Clearance = 2e-5f;

    private readonly Vector3 axis =
        tangents == TangentSource.X ? Vector3.UnitX
        : tangents == TangentSource.Z ? Vector3.UnitZ
        : Vector3.UnitY;

    /// <summary>
    /// Finds the nearest point. It is described from the ray's side, unless <paramref name="facing"/> names one.
    /// </summary>
    public abstract bool Intersect(Vector3 origin, Vector3 direction, ref Surface surface, float facing = 0);

    /// <summary>Whether a ray that leaves a surface meets the object.</summary>
    public abstract bool IsOccluded(Vector3 origin, Vector3 direction, float limit);

    /// <summary>
    /// The tangent of a piece turned on a lathe. A flat end has no normal to go by, and gets circles about its centre.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    protected Vector4 AroundAxis(Vector3 position, Vector3 normal)
    {
        Vector3 around = Vector3.Cross(axis, normal);
        return new(around.LengthSquared() > 1e-4f ? around : Vector3.Cross(axis, position), 1);
    }
}
