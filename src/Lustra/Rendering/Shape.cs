namespace Lustra.Rendering;

/// <summary>What a surface is made of.</summary>
internal enum Finish
{
    Material,
    Stand,
    Floor,
}

/// <summary>A point that a ray met. The normal is on the ray's side.</summary>
internal struct Surface
{
    /// <summary>Just above the surface, so that rays from here do not meet it at once.</summary>
    public Vector3 Origin;
    public Vector3 Position, Normal;

    /// <summary>Roughly along the surface and of any length; W is the sign of the bitangent.</summary>
    public Vector4 Tangent;
    public Vector2 Uv;

    /// <summary>How fast the normal turns, in radians a unit of length.</summary>
    public float Curvature;
    public Finish Finish;
}

/// <summary>The object in the picture.</summary>
internal abstract class Shape
{
    /// <summary>Clears the rounding of a hit point on an object of radius 1.</summary>
    public const float Clearance = 2e-5f;

    public abstract bool Intersect(Vector3 origin, Vector3 direction, float limit, ref Surface surface);

    /// <summary>Whether a ray that leaves a surface meets the object.</summary>
    public abstract bool IsBlocked(Vector3 origin, Vector3 direction, float limit);
}
