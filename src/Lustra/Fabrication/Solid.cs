using Lustra.Geometry;

namespace Lustra.Fabrication;

/// <summary>
/// A closed block with a relief on top. It stands on z = 0 with a corner at the origin, and its triangles run
/// anticlockwise seen from outside.
/// </summary>
internal sealed class Solid
{
    // Walls between facets lean by this fraction of a facet, so that the top is one height field with no T-junctions.
    private const float Inset = 1f / 256;

    // The top is a grid with the same lines along x and y. Its outermost lines lie where the tile meets its copy.
    private Solid(float[] lines, Func<int, int, float> height, MicrogeometryOptions options)
    {
        int count = lines.Length,
            last = count - 1;
        float OnRow(int x, int y) => x % last == 0 ? (height(0, y) + height(last - 2, y)) / 2 : height(x - 1, y);
        float Top(int x, int y) => y % last == 0 ? (OnRow(x, 0) + OnRow(x, last - 2)) / 2 : OnRow(x, y - 1);
        for (int i = 0; i < count * count; i++)
        {
            var (y, x) = Math.DivRem(i, count);
            Positions.Add(
                (new Vector3(lines[x], lines[y], Top(x, y)) * options.FacetWidth)
                    + (options.BaseThickness * Vector3.UnitZ)
            );
            if (x > 0 && y > 0)
            {
                AddQuad(i - count - 1, i - count, i, i - 1);
            }
        }

        int[] rim =
        [
            .. Enumerable.Range(0, last),
            .. Enumerable.Range(0, last).Select(y => (y * count) + last),
            .. Enumerable.Range(0, last).Select(x => (count * count) - 1 - x),
            .. Enumerable.Range(0, last).Select(y => (last - y) * count),
        ];
        int foot = Positions.Count,
            center = foot + rim.Length;
        for (int i = 0; i < rim.Length; i++)
        {
            int next = (i + 1) % rim.Length;
            Positions.Add(Positions[rim[i]] with { Z = 0 });
            AddQuad(foot + i, foot + next, rim[next], rim[i]);
            Indices.AddRange([center, foot + next, foot + i]);
        }

        Positions.Add(new(new Vector2(lines[last] * options.FacetWidth / 2), 0));
    }

    public List<Vector3> Positions { get; } = [];

    public List<int> Indices { get; } = [];

    public int TriangleCount => Indices.Count / 3;

    /// <summary>The solid of a tile, with every facet exactly flat.</summary>
    public static Solid Of(FacetTile tile, MicrogeometryOptions options)
    {
        int facets = tile.Side * options.Tiles;
        static float Offset(int line) => line % 2 == 0 ? Inset - 0.5f : 0.5f - Inset;
        return new(
            [0, .. Enumerable.Range(0, 2 * facets).Select(line => (line / 2) + 0.5f + Offset(line)), facets],
            (x, y) => tile.Height(x / 2, y / 2, new(Offset(x), Offset(y))),
            options
        );
    }

    /// <summary>The solid of a height field, with a vertex for each pixel.</summary>
    public static Solid Of(Raster heights, MicrogeometryOptions options)
    {
        int side = heights.Width;
        return new(
            [
                0,
                .. Enumerable.Range(0, side * options.Tiles).Select(pixel => (pixel + 0.5f) / options.PixelsPerFacet),
                options.Facets * options.Tiles,
            ],
            (x, y) => heights[x % side, side - 1 - (y % side)],
            options
        );
    }

    public Vector3 Corner(int triangle, int corner) => Positions[Indices[(3 * triangle) + corner]];

    public Vector3 Normal(int triangle)
    {
        Vector3 first = Corner(triangle, 0),
            cross = Vector3.Cross(Corner(triangle, 1) - first, Corner(triangle, 2) - first),
            size = Vector3.Abs(cross);

        // Scaled first, since the squares of a sliver's sides could underflow.
        return Vector3.Normalize(cross / MathF.Max(size.X, MathF.Max(size.Y, size.Z)));
    }

    /// <summary>A mesh with face normals, since smooth normals would make the facets look curved.</summary>
    public Mesh ToMesh()
    {
        var builder = new MeshBuilder(problem => new LustraException(Code.TooLarge, $"Cannot make a mesh: {problem}"));
        builder.CheckRoomFor(TriangleCount);
        Positions.ForEach(builder.AddPosition);
        for (int triangle = 0; triangle < TriangleCount; triangle++)
        {
            Geometry.Corner At(int corner) => new(Indices[(3 * triangle) + corner], Uv: -1, Normal: triangle);
            builder.Normals.Add(Normal(triangle));
            builder.AddPolygon(At(0), At(1), At(2));
        }

        return builder.Build();
    }

    private void AddQuad(int a, int b, int c, int d) => Indices.AddRange([a, b, c, a, c, d]);
}
