using static Lustra.Geometry.Lathe;
using Profile = (System.Numerics.Vector2 Point, System.Numerics.Vector2 Normal)[];

namespace Lustra.Geometry;

/// <summary>
/// A product of five materials, to try assignments on. It stands turned aside, with its band upright.
/// </summary>
internal static class Headphones
{
    /// <summary>The radius of its bounding sphere.</summary>
    public const double Metres = 0.12;

    private const int Around = 96;

    private static readonly Matrix4x4 Stance = Matrix4x4.CreateRotationY(-52 * Directions.Degree);

    private static readonly Dictionary<string, PlainPaint> Paints = new()
    {
        ["cups"] = new(new(0.62f, 0.62f, 0.6f), Metallic: 0, Roughness: 0.45f),
        ["band"] = new(new(0.62f, 0.62f, 0.6f), Metallic: 0, Roughness: 0.45f),
        ["cushions"] = new(new(0.025f, 0.025f, 0.028f), Metallic: 0, Roughness: 0.6f),
        ["yokes"] = new(new(0.8f, 0.8f, 0.82f), Metallic: 1, Roughness: 0.25f),
        ["caps"] = new(new(0.05f, 0.05f, 0.055f), Metallic: 0, Roughness: 0.3f),
    };

    public static void Add(MeshBuilder builder)
    {
        void Begin(string name, string material) =>
            builder.Groups.Add(new(builder.TriangleCount, name, material, Paints[material]));

        Matrix4x4 top = Matrix4x4.CreateTranslation(0, 0.42f, 0) * Stance;
        Begin("headband", "band");
        AddBent(builder, top, radius: 0.93f, from: -10, to: 190, new(0.042f, 0.19f));
        Begin("headband", "cushions");
        AddBent(builder, top, radius: 0.85f, from: 32, to: 148, new(0.06f, 0.15f));
        foreach (var (name, turn) in ((string, float)[])[("left", Pi), ("right", 0)])
        {
            // A cup is turned about y, which then points outward and a little down.
            Matrix4x4 side = Matrix4x4.CreateRotationY(turn) * Stance,
                cup =
                    Matrix4x4.CreateRotationZ(-102 * Directions.Degree)
                    * Matrix4x4.CreateTranslation(0.72f, -0.52f, 0)
                    * side;
            Begin(name, "cups");
            AddTurned(builder, cup, Shell(), Around);
            Begin(name, "caps");
            AddTurned(builder, cup, RoundedDisc(0.13f, 0.2f, 0.3f, 0.015f), Around);
            Begin(name, "cushions");
            AddTurned(builder, cup, Arc(new(0.39f, -0.2f), 0.15f, -180, 180, 24), Around);
            AddTurned(builder, cup, RoundedDisc(0.4f, -0.16f, -0.1f, 0.01f), Around);
            Begin(name, "yokes");
            AddTurned(builder, cup, Arc(new(0.14f, 0.283f), 0.014f, -180, 180, 12), Around);
            AddYoke(builder, cup);
        }
    }

    // A rim, a shoulder and a shallow dome, each tangent to the next.
    private static Profile Shell()
    {
        const float Shoulder = 0.17f,
            Dome = 1.3f,
            Joint = 72;
        Vector2 shoulder = new((Dome - Shoulder) * Polar(Joint).X, 0.06f);
        return
        [
            (new(0, -0.1f), -Vector2.UnitY),
            .. Arc(new(shoulder.X + Shoulder - 0.03f, -0.07f), 0.03f, -90, 0, 4),
            .. Arc(shoulder, Shoulder, 0, Joint, 14),
            .. Arc(shoulder - (Polar(Joint) * (Dome - Shoulder)), Dome, Joint + 1.5f, 90, 12),
        ];
    }

    // A fork about the cup, the two pins that it hangs on, and a stem up into the band.
    private static void AddYoke(MeshBuilder builder, Matrix4x4 cup)
    {
        AddBent(builder, Matrix4x4.CreateRotationX(Pi / 2) * cup, radius: 0.58f, from: 84, to: 276, new(0.018f, 0.05f));
        foreach (float turn in (float[])[Pi / 2, -Pi / 2])
        {
            AddTurned(builder, Matrix4x4.CreateRotationX(turn) * cup, RoundedDisc(0.04f, 0.5f, 0.615f, 0.012f), 24);
        }

        Matrix4x4 stem = Matrix4x4.CreateRotationZ(Pi / 2) * Matrix4x4.CreateTranslation(0, 0.03f, 0) * cup;
        AddTurned(builder, stem, RoundedDisc(0.026f, 0.57f, 0.88f, 0.012f), 24);
    }

    // A bar along an arc about z, with a superellipse for its section, and rounded ends.
    private static void AddBent(
        MeshBuilder builder,
        Matrix4x4 placement,
        float radius,
        float from,
        float to,
        Vector2 size
    )
    {
        const int Along = 96,
            Across = 40;
        Vector3 Point(float column, float row)
        {
            // The columns crowd toward the ends, where the section shrinks to nothing.
            float along = float.SinPi((column / Along) - 0.5f),
                reach = (to - from) / 2 * Directions.Degree * radius,
                end = MathF.Max(1 - ((1 - MathF.Abs(along)) * reach / size.Y), 0),
                shrink = MathF.Cbrt(MathF.Max(1 - (end * end * end), 0));
            Vector2 turn = Polar(360 * row / Across),
                section = turn * size * shrink / MathF.Cbrt(Vector2.Sum(Vector2.Abs(turn * turn * turn)));
            return new(Polar(float.Lerp(from, to, (along + 1) / 2)) * (radius + section.X), section.Y);
        }

        AddGrid(builder, Along, Across, (column, row) =>
        {
            float inner = Math.Clamp(column, 0.3f, Along - 0.3f);
            Vector3 normal = Vector3.Cross(
                Point(inner + 0.2f, row) - Point(inner - 0.2f, row),
                Point(inner, row + 0.2f) - Point(inner, row - 0.2f)
            );
            return (
                Vector3.Transform(Point(column, row % Across), placement),
                Vector3.Normalize(Vector3.TransformNormal(normal * 1e6f, placement)),
                new(2 * float.SinPi(((float)column / Along) - 0.5f), (float)row / Across)
            );
        });
    }
}
