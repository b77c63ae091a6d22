namespace Lustra.Geometry;

/// <summary>
/// Shapes that need no file. Each is a grid of quads; u runs around it, which is also the direction of its tangents.
/// </summary>
internal static class BuiltInMeshes
{
    private static readonly (string Name, Action<MeshBuilder> Add)[] Shapes =
    [
        ("ball", AddMaterialBall),
        ("sphere", AddSphere),
        ("cylinder", AddCylinder),
        ("knot", AddKnot),
        ("disc", AddDisc),
    ];

    public static IReadOnlyList<string> Names { get; } = [.. Shapes.Select(shape => shape.Name)];

    public static Mesh? Find(string name, float? creaseAngle = null)
    {
        name = name.Equals("material-ball", StringComparison.OrdinalIgnoreCase) ? "ball" : name;
        if (Array.Find(Shapes, shape => shape.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Add is not { } add)
        {
            return null;
        }

        var builder = new MeshBuilder(problem => new InvalidOperationException(problem));
        add(builder);
        return builder.Build(crease: creaseAngle);
    }

    private static void AddSphere(MeshBuilder builder) =>
        AddTurned(builder, Matrix4x4.Identity, Arc(Vector2.Zero, 1, -90, 90, 96));

    private static void AddCylinder(MeshBuilder builder) =>
        AddTurned(builder, Matrix4x4.Identity, RoundedDisc(0.62f, -0.8f, 0.8f, 0.05f));

    // A compact disc's outline, leaning back. Rings of vertices keep the tangents on circles.
    private static void AddDisc(MeshBuilder builder)
    {
        const float Hole = 0.125f,
            HalfThickness = 0.01f;
        const int Rings = 24;
        IEnumerable<(Vector2, Vector2)> Face(float from, float to, float side) =>
            Enumerable
                .Range(0, Rings + 1)
                .Select(i =>
                    (new Vector2(float.Lerp(from, to, (float)i / Rings), side * HalfThickness), side * Vector2.UnitY)
                );
        AddTurned(
            builder,
            Matrix4x4.CreateRotationX(65 * Directions.Degree),
            [
                .. Face(Hole, 1, -1),
                .. Arc(Vector2.UnitX, HalfThickness, -60, 60, 4),
                .. Face(1, Hole, 1),
                .. Arc(Hole * Vector2.UnitX, HalfThickness, 120, 270, 5),
            ]
        );
    }

    // A thick shell with a round window, about a grey core, on a foot: convex, concave, flat and sharply curved parts
    // in one picture.
    private static void AddMaterialBall(MeshBuilder builder)
    {
        const float Window = 56,
            Lip = 0.06f,
            Core = 0.8f;
        Vector2 lipCenter = Polar(Window) * (1 - Lip);
        Matrix4x4 facing =
            Matrix4x4.CreateRotationX(58 * Directions.Degree) * Matrix4x4.CreateRotationY(42 * Directions.Degree);
        AddTurned(
            builder,
            facing,
            [
                .. Arc(Vector2.Zero, 1, -90, Window, 80),
                .. Arc(lipCenter, Lip, Window + 15, Window + 165, 10),
                .. Arc(Vector2.Zero, 1 - (2 * Lip), Window, 0, 16),
            ]
        );
        AddTurned(builder, Matrix4x4.Identity, RoundedDisc(0.78f, -1.2f, -1.02f, 0.05f));
        builder.FirstStandTriangle = builder.TriangleCount;
        AddTurned(builder, facing, Arc(Vector2.Zero, Core, -10, 90, 32));
        AddTurned(builder, Matrix4x4.Identity, RoundedDisc(0.5f, -1.04f, -0.85f, 0.02f));
    }

    // A tube along a trefoil.
    private static void AddKnot(MeshBuilder builder)
    {
        const int Along = 480,
            Around = 48;
        const float Radius = 0.6f;
        AddGrid(builder, Along, Around, (column, row) =>
        {
            float t = 2 * Pi * (column % Along) / Along;
            var ((sin, cos), (sin2, cos2), (sin3, cos3)) = (MathF.SinCos(t), MathF.SinCos(2 * t), MathF.SinCos(3 * t));
            Vector3 center = new(sin + (2 * sin2), (2 * cos2) - cos, -sin3),
                forward = Vector3.Normalize(new(cos + (4 * cos2), sin - (4 * sin2), -3 * cos3));
            Vector3 side = Vector3.Normalize(Vector3.Cross(forward, Vector3.UnitZ));
            Vector2 turn = Polar(360f * (row % Around) / Around);
            Vector3 normal = (side * turn.X) + (Vector3.Cross(side, forward) * turn.Y);
            return (center + (normal * Radius), normal, new(8f * column / Along, (float)row / Around));
        });
    }

    private static Vector2 Polar(float degrees) => new(float.CosPi(degrees / 180), float.SinPi(degrees / 180));

    // An arc of a lathe profile, in (radius, height). It is convex if the angle rises, and concave if it falls.
    private static (Vector2 Point, Vector2 Normal)[] Arc(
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

    private static (Vector2 Point, Vector2 Normal)[] RoundedDisc(float radius, float bottom, float top, float fillet) =>
        [
            (new(0, bottom), -Vector2.UnitY),
            .. Arc(new(radius - fillet, bottom + fillet), fillet, -90, 0, 6),
            .. Arc(new(radius - fillet, top - fillet), fillet, 0, 90, 6),
            (new(0, top), Vector2.UnitY),
        ];

    // A surface of revolution about the vertical axis. Texels are square at its widest part.
    private static void AddTurned(MeshBuilder builder, Matrix4x4 placement, (Vector2 Point, Vector2 Normal)[] profile)
    {
        const int Around = 192;
        float[] distances = new float[profile.Length];
        for (int i = 1; i < profile.Length; i++)
        {
            distances[i] = distances[i - 1] + Vector2.Distance(profile[i - 1].Point, profile[i].Point);
        }

        float halfGirth = Pi * profile.Max(node => node.Point.X);
        AddGrid(builder, Around, profile.Length - 1, (column, row) =>
        {
            Vector2 turn = Polar(360f * (column % Around) / Around);
            Vector3 Turned(Vector2 p) => Vector3.TransformNormal(new(-p.X * turn.Y, p.Y, -p.X * turn.X), placement);
            return (
                Turned(profile[row].Point),
                Turned(profile[row].Normal),
                new(2f * column / Around, distances[row] / halfGirth)
            );
        });
    }

    private static void AddGrid(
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
