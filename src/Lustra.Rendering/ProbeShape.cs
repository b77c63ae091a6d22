namespace Lustra.Rendering;

/// <summary>
/// The exact unit sphere. It is convex and alone, so it shadows nothing, and it is only ever seen from outside.
/// </summary>
internal sealed class ProbeShape(TangentSource tangents) : Shape(tangents)
{
    public override bool Intersect(Vector3 origin, Vector3 direction, ref Surface surface, float facing = 0)
    {
        float along = -Vector3.Dot(origin, direction);
        Vector3 nearest = origin + (direction * along);
        float halfChordSquared = 1 - nearest.LengthSquared(),
            halfChord = MathF.Sqrt(MathF.Max(halfChordSquared, 0));
        bool isEntering = along > halfChord;
        if (halfChordSquared <= 0 || !(isEntering || (facing != 0 && along > -halfChord)))
        {
            return false;
        }

        Vector3 normal = nearest + (direction * (isEntering ? -halfChord : halfChord));
        surface = new()
        {
            Origin = normal * (1 + Clearance),
            Position = normal,
            Normal = normal,
            Facing = 1,
            Tangent = AroundAxis(normal, normal),
            Uv = new(1 + (MathF.Atan2(normal.X, normal.Z) / Pi), 0.5f + (MathF.Asin(Math.Clamp(normal.Y, -1, 1)) / Pi)),
        };
        return true;
    }

    public override bool IsOccluded(Vector3 origin, Vector3 direction, float limit) => false;
}
