namespace Lustra.Rendering;

/// <summary>
/// Six square faces in the order and orientation of OpenGL and Direct3D: +X, -X, +Y, -Y, +Z, -Z, each top row first.
/// </summary>
internal sealed class CubeMap(int side)
{
    public const int Faces = 6;

    public int Side => side;

    public Vector4[] Texels { get; } = new Vector4[Faces * side * side];

    public ref Vector4 this[int face, int x, int y] => ref Texels[(((face * side) + y) * side) + x];

    /// <summary>The point on the cube at a place on a face, in texels from its corner.</summary>
    public Vector3Wide PointAt(int face, Wide x, Wide y)
    {
        Wide s = (x * (2f / side)) - 1,
            t = (y * (2f / side)) - 1,
            sign = new(face % 2 == 0 ? 1 : -1);
        return face < 2 ? new(sign, -t, -sign * s)
            : face < 4 ? new(s, sign, sign * t)
            : new(sign * s, -t, sign);
    }

    /// <summary>Filters bilinearly, across the edges too. OpenEXR centres the outer texels on the edges.</summary>
    public Vector4 Sample(Vector3 direction, bool hasTexelsOnEdges = false)
    {
        var (face, place) = Locate(direction);
        place = hasTexelsOnEdges ? (place * (1 - (1f / side))) + new Vector2(0.5f) : place;
        var (x, y) = ((int)MathF.Floor(place.X - 0.5f), (int)MathF.Floor(place.Y - 0.5f));
        return Filter.Bilinear(new Face(this, face), (x, x + 1, place.X - x - 0.5f), (y, y + 1, place.Y - y - 0.5f));
    }

    private Vector4 Fetch(int face, int x, int y)
    {
        if ((uint)x >= side || (uint)y >= side)
        {
            (face, Vector2 place) = Locate(PointAt(face, new(x + 0.5f), new(y + 0.5f))[0]);
            (x, y) = (Math.Clamp((int)place.X, 0, side - 1), Math.Clamp((int)place.Y, 0, side - 1));
        }

        return this[face, x, y];
    }

    private (int Face, Vector2 Place) Locate(Vector3 d)
    {
        Vector3 size = Vector3.Abs(d);
        var (face, place) =
            size.X >= size.Y && size.X >= size.Z ? (d.X > 0 ? 0 : 1, new Vector2(-d.Z / d.X, -d.Y / size.X))
            : size.Y >= size.Z ? (d.Y > 0 ? 2 : 3, new Vector2(d.X / size.Y, d.Z / d.Y))
            : (d.Z > 0 ? 4 : 5, new Vector2(d.X / d.Z, -d.Y / size.Z));
        return (face, (place + Vector2.One) * (side / 2f));
    }

    private readonly struct Face(CubeMap cube, int face) : ITexels
    {
        public Vector4 this[int x, int y] => cube.Fetch(face, x, y);
    }
}
