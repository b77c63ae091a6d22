namespace Lustra.Rendering;

/// <summary>The exact unit sphere. It is convex and alone, so it shadows nothing.</summary>
internal sealed class ProbeShape : Shape
{
    public override bool Intersect(Vector3 origin, Vector3 direction, float limit, ref Surface surface)
    {
        float along = -Vector3.Dot(origin, direction);
        Vector3 nearest = origin + (direction * along);
        float halfChordSquared = 1 - nearest.LengthSquared();
        if (halfChordSquared <= 0 || along <= 0 || along - MathF.Sqrt(halfChordSquared) >= limit)
        {
            return false;
        }

        Vector3 normal = nearest - (direction * MathF.Sqrt(halfChordSquared));
        surface = new()
        {
            Origin = normal * (1 + Clearance),
            Position = normal,
            Normal = normal,
            Tangent = new(normal.Z, 0, -normal.X, 1),
            Uv = new(1 + (MathF.Atan2(normal.X, normal.Z) / Pi), 0.5f + (MathF.Asin(Math.Clamp(normal.Y, -1, 1)) / Pi)),
        };
        return true;
    }

    public override bool IsBlocked(Vector3 origin, Vector3 direction, float limit) => false;
}
