using System.Runtime.InteropServices;
using Lustra.Reflectance;

namespace Lustra.Cli.Viewer;

/// <summary>
/// Any BRDF, sampled densely into textures, so that the viewer needs no shader for each model. The directions are the
/// same for every material, so they are laid out once, and an edit costs only the library's vectorised evaluation.
/// </summary>
internal static class PreviewTables
{
    // The table's size: the half vector's x and y, then the difference vector's azimuth (turn) and its polar angle as a
    // fraction of the way to the horizon (reach), which share the depth axis. anisotropic.glsl must match.
    private const int HalfNodes = 65,
        TurnNodes = 17,
        ReachNodes = 15,
        RowLength = HalfNodes * HalfNodes;

    // The side of HalfWeights.
    private const int HalfCells = 64;

    // Nodes stop just short of the horizon, where f drops to 0.
    private const float Edge = 0.995f;

    private static readonly Lazy<(Vector3[] Lights, Vector3[] Views)[]> Rows = new(LayOutRows);
    private static readonly Vector2[] Cells = Grid(HalfCells, i => (i + 0.5f) / HalfCells);
    private static readonly Vector3[] CellHalves = Array.ConvertAll(Cells, HalfAt);

    /// <summary>The table of an anisotropic BRDF, as packed texels that hold its fourth root.</summary>
    public static uint[] Anisotropic(Brdf brdf, int threads)
    {
        var rows = Rows.Value;
        uint[] texels = new uint[rows.Length * RowLength];
        Cores.For(rows.Length, threads, row =>
        {
            // Padded to whole vectors, so that the roots need no tail.
            Span<Vector<float>> wide = stackalloc Vector<float>[(3 * RowLength / Vector<float>.Count) + 1];
            Span<Rgb> values = MemoryMarshal.Cast<Vector<float>, Rgb>(wide)[..RowLength];
            brdf.Evaluate(rows[row].Lights, rows[row].Views, values);
            foreach (ref Vector<float> value in wide)
            {
                value = Vector.SquareRoot(Vector.SquareRoot(value));
            }

            Rgb.Pack(values, texels.AsSpan(row * RowLength, RowLength));
        });
        return texels;
    }

    /// <summary>How much light each cell of half vectors carries, for importance sampling.</summary>
    public static float[] HalfWeights(Brdf brdf)
    {
        var values = new Rgb[Cells.Length];
        brdf.Evaluate(CellHalves, CellHalves, values);
        float Weight(Rgb f, int i)
        {
            float cos = CellHalves[i].Z;
            return (f.R + f.G + f.B) / 3 * cos * cos * TiltArea(i);
        }

        return [.. values.Select(Weight).Select(weight => float.IsFinite(weight) ? weight : 0)];
    }

    /// <summary>The albedo head-on, by a coarse sum over the same cells.</summary>
    public static Rgb RoughAlbedo(Brdf brdf)
    {
        Vector3[] lights = Array.ConvertAll(CellHalves, half => (2 * half.Z * half) - Vector3.UnitZ);
        var values = new Rgb[Cells.Length];
        brdf.Evaluate(lights, Array.ConvertAll(lights, _ => Vector3.UnitZ), values);
        Rgb sum = default;
        for (int i = 0; i < values.Length; i++)
        {
            // Head-on, the solid angle of the light is four times the half vector's projected solid angle.
            sum += values[i] * (4 * lights[i].Z * TiltArea(i) / Cells.Length);
        }

        return sum;
    }

    // The Jacobian of HalfAt: from the unit square to the half vector's x and y.
    private static float TiltArea(int cell) => 64 * MathF.Abs((Cells[cell].X - 0.5f) * (Cells[cell].Y - 0.5f));

    private static Vector2[] Grid(int side, Func<int, float> place) =>
        [.. Enumerable.Range(0, side * side).Select(i => new Vector2(place(i % side), place(i / side)))];

    // Maps the unit square to half vectors. Squaring each axis resolves a highlight that is a thin streak along either.
    private static Vector3 HalfAt(Vector2 point)
    {
        Vector2 signed = (2 * point) - Vector2.One,
            tilt = signed * Vector2.Abs(signed);
        tilt *= MathF.Min(Edge / tilt.Length(), 1);
        return new(tilt, MathF.Sqrt(1 - tilt.LengthSquared()));
    }

    private static (Vector3[] Lights, Vector3[] Views)[] LayOutRows()
    {
        Vector3[] halves = Array.ConvertAll(Grid(HalfNodes, i => i / (HalfNodes - 1f)), HalfAt);
        float[] reaches =
        [
            .. Enumerable
                .Range(0, ReachNodes)
                .Select(i => MathF.Min(1 - MathF.Pow(1 - (i / (ReachNodes - 1f)), 1.5f), Edge)),
        ];
        (Vector3[] Lights, Vector3[] Views)[] rows =
        [
            .. Enumerable
                .Range(0, TurnNodes * ReachNodes)
                .Select(_ => (new Vector3[RowLength], new Vector3[RowLength])),
        ];
        Cores.For(TurnNodes, threads: 0, turn =>
        {
            var (sin, cos) = float.SinCosPi(2f * turn / (TurnNodes - 1));
            for (int node = 0; node < RowLength; node++)
            {
                // The tangent at this azimuth, carried by the shortest rotation from the normal to the half vector.
                Vector3 half = halves[node];
                float lean = (half.X * cos) + (half.Y * sin),
                    pull = lean / (1 + half.Z),
                    horizon = MathF.Atan2(half.Z, MathF.Abs(lean));
                Vector3 across = new(cos - (half.X * pull), sin - (half.Y * pull), -lean);
                for (int reach = 0; reach < ReachNodes; reach++)
                {
                    Vector3 middle = half * MathF.Cos(horizon * reaches[reach]),
                        offset = across * MathF.Sin(horizon * reaches[reach]);
                    var (lights, views) = rows[(reach * TurnNodes) + turn];
                    (lights[node], views[node]) = (middle + offset, middle - offset);
                }
            }
        });
        return rows;
    }
}
