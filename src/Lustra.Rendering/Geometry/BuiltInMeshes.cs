using static Lustra.Geometry.Lathe;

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
        ("headphones", Headphones.Add),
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
        Mesh mesh = builder.Build(crease: creaseAngle);
        mesh.Bounds = new(0, 0, 0, add == Headphones.Add ? Headphones.Metres : 1);
        mesh.IsUnitless = add != Headphones.Add;
        return mesh;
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
        builder.Groups.Add(new(0, "ball", "shell", new(new(0.8f), Metallic: 0, Roughness: 0.4f)));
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
        builder.Groups.Add(new(builder.TriangleCount, "ball", "stand", new(new(0.12f), Metallic: 0, Roughness: 1)));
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
}
