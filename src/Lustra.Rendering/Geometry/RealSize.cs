namespace Lustra.Geometry;

/// <summary>Scales texture coordinates so that a captured sample has its real size on a mesh in metres.</summary>
internal static class RealSize
{
    private const int MostTriangles = 1 << 16;

    /// <summary>The sample's copies in a unit of u and of v, on the triangles that the filter takes.</summary>
    public static Vector2 Copies(Mesh mesh, Vector2 sample, Func<int, bool> wears)
    {
        // A shape without a size takes one from the sample, and keeps its texels square.
        Vector2? span = mesh.IsUnitless ? new(sample.X) : mesh.UvMeters ?? SpanOf(mesh, wears);
        return span / sample ?? Vector2.One;
    }

    /// <summary>For one sample on a mesh with coordinates. Each of its own materials is scaled alone.</summary>
    public static Corners<Vector2> Uvs(Mesh mesh, Vector2 sample)
    {
        int[] parts = new int[mesh.TriangleCount];
        OrderedDictionary<string, bool> names = new() { ["default"] = true };
        foreach (var (i, (first, name)) in mesh.MaterialRuns.Index())
        {
            names.TryAdd(name, true, out int part);
            parts.AsSpan(first..(i + 1 < mesh.MaterialRuns.Count ? mesh.MaterialRuns[i + 1].First : ^0)).Fill(part);
        }

        return Scaled(mesh.Uvs!, parts, [.. names.Select((_, part) => Copies(mesh, sample, i => parts[i] == part))]);
    }

    /// <summary>Multiplies each triangle's coordinates by the copies of its part.</summary>
    public static Corners<Vector2> Scaled(Corners<Vector2> uvs, int[] parts, Vector2[] copies) =>
        copies.Distinct().Count() == 1
            ? uvs with { Values = Array.ConvertAll(uvs.Values, uv => uv * copies[0]) }
            : new(
                [.. uvs.Indices.Select((index, corner) => uvs.Values[index] * copies[parts[corner / 3]])],
                [.. Enumerable.Range(0, uvs.Indices.Length)]
            );

    // What a unit of u and of v spans. The median by area ignores the odd triangle that is stretched or collapsed.
    private static Vector2? SpanOf(Mesh mesh, Func<int, bool> wears)
    {
        IEnumerable<int> worn = Enumerable.Range(0, mesh.Uvs is null ? 0 : mesh.TriangleCount).Where(wears);
        int step = (worn.Count() / MostTriangles) | 1;
        (Vector2 Span, float Area)[] triangles =
        [
            .. worn.Where((_, i) => i % step == 0)
                .Select(triangle => Measure(mesh, 3 * triangle))
                .Where(one => float.IsNormal(one.Span.X * one.Span.Y * one.Area)),
        ];
        float Median(int axis)
        {
            double left = triangles.Sum(one => (double)one.Area) / 2;
            return triangles.OrderBy(one => one.Span[axis]).First(one => (left -= one.Area) <= 0).Span[axis];
        }

        return triangles.Length > 0 ? new Vector2(Median(0), Median(1)) * (float)mesh.Bounds.Radius : null;
    }

    private static (Vector2 Span, float Area) Measure(Mesh mesh, int first)
    {
        Vector3 a = mesh.Positions[first + 1] - mesh.Positions[first],
            b = mesh.Positions[first + 2] - mesh.Positions[first];
        Vector2 s = mesh.Uvs![first + 1] - mesh.Uvs[first],
            t = mesh.Uvs[first + 2] - mesh.Uvs[first];
        Vector2 lengths = new(((a * t.Y) - (b * s.Y)).Length(), ((b * s.X) - (a * t.X)).Length());
        return (lengths / MathF.Abs((s.X * t.Y) - (s.Y * t.X)), Vector3.Cross(a, b).Length());
    }
}
