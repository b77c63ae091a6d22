namespace Lustra.Geometry;

/// <summary>Profiles, and the grids of quads that are turned or swept from them.</summary>
internal static class Lathe
{
    public static Vector2 Polar(float degrees) => new(float.CosPi(degrees / 180), float.SinPi(degrees / 180));

    // An arc of a lathe profile, in (radius, height). It is convex if the angle rises, and concave if it falls.
    public static (Vector2 Point, Vector2 Normal)[] Arc(
        Vector2 center,
        float radius,
        float from,
        float to,
        int steps
    ) =>
        [
            .. Enumerable
                .Range(0, steps + 1)
                .Select(i => Polar(from + ((to - from) * i / steps)))
                .Select(n => (center + (n * radius), n * MathF.Sign(to - from))),
        ];

    public static (Vector2 Point, Vector2 Normal)[] RoundedDisc(float radius, float bottom, float top, float fillet) =>
        [
            (new(0, bottom), -Vector2.UnitY),
            .. Arc(new(radius - fillet, bottom + fillet), fillet, -90, 0, 6),
            .. Arc(new(radius - fillet, top - fillet), fillet, 0, 90, 6),
            (new(0, top), Vector2.UnitY),
        ];

    // A surface of revolution about the vertical axis. Texels are square at its widest part.
    public static void AddTurned(
        MeshBuilder builder,
        Matrix4x4 placement,
        (Vector2 Point, Vector2 Normal)[] profile,
        int around = 192
    )
    {
        float[] distances = new float[profile.Length];
        for (int i = 1; i < profile.Length; i++)
        {
            distances[i] = distances[i - 1] + Vector2.Distance(profile[i - 1].Point, profile[i].Point);
        }

        float halfGirth = Pi * profile.Max(node => node.Point.X);
        AddGrid(builder, around, profile.Length - 1, (column, row) =>
        {
            Vector2 turn = Polar(360f * (column % around) / around);
            Vector3 Turned(Vector2 p) => Vector3.TransformNormal(new(-p.X * turn.Y, p.Y, -p.X * turn.X), placement);
            return (
                Turned(profile[row].Point) + placement.Translation,
                Turned(profile[row].Normal),
                new(2f * column / around, distances[row] / halfGirth)
            );
        });
    }

    public static void AddGrid(
        MeshBuilder builder,
        int columns,
        int rows,
        Func<int, int, (Vector3 Position, Vector3 Normal, Vector2 Uv)> vertex
    )
    {
        int first = builder.PositionCount;
        Corner At(int column, int row) => Corner.Shared(first + column + (row * (columns + 1)));

        for (int row = 0; row <= rows; row++)
        {
            for (int column = 0; column <= columns; column++)
            {
                var (position, normal, uv) = vertex(column, row);
                builder.AddPosition(position);
                builder.Normals.Add(normal);
                builder.Uvs.Add(uv);
                if (row > 0 && column > 0)
                {
                    builder.AddPolygon(At(column - 1, row - 1), At(column, row - 1), At(column, row));
                    builder.AddPolygon(At(column - 1, row - 1), At(column, row), At(column - 1, row));
                }
            }
        }
    }
}
