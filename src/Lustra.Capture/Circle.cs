namespace Lustra.Capture;

/// <summary>
/// A ball's outline in pixels, with y down from the top left corner. The first pixel has its centre at (0.5, 0.5).
/// </summary>
internal readonly record struct Circle(Vector2 Center, float Radius)
{
    public static Circle? Of((Vector2 Center, float Radius)? given) =>
        given is var (center, radius) ? new(center, radius) : null;

    internal Circle Scaled(float scale) => new(Center * scale, Radius * scale);

    /// <summary>The normal at a pixel's centre, with y up; outside the ball its z is 0.</summary>
    internal Vector3 NormalAt(int x, int y)
    {
        Vector2 offset = (new Vector2(x + 0.5f, y + 0.5f) - Center) / Radius;
        return new(offset.X, -offset.Y, MathF.Sqrt(MathF.Max(1 - offset.LengthSquared(), 0)));
    }
}
