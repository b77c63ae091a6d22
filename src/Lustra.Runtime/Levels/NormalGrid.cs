namespace Lustra.Runtime.Levels;

/// <summary>Writes a BRDF's values for the first <paramref name="count"/> pairs of directions.</summary>
internal delegate void BatchBrdf(Vector3[] lights, Vector3[] views, Vector3[] values, int count);

/// <summary>
/// Cells that cover the normals about the half vector, in the stereographic map that keeps angles at its middle. They
/// are finest at the highlight, so that their sum has the energy of the sharpest one.
/// </summary>
internal sealed class NormalGrid(float[] xEdges, float[] yEdges)
{
    // A cell is this share of its distance from the highlight, and at most this wide near it.
    private const double Growth = 0.2,
        WidestCell = 0.06;

    public float[] XEdges => xEdges;

    public float[] YEdges => yEdges;

    public float[] Xs { get; } = Middles(xEdges);

    public float[] Ys { get; } = Middles(yEdges);

    /// <summary>For a highlight of these widths, with cells that are so many times finer than usual.</summary>
    public static NormalGrid About(Vector2 widths, int fineness)
    {
        float[] Edges(double width)
        {
            double Step(double at) =>
                Math.Min(Growth * Math.Sqrt((4 * width * width) + (at * at)), WidestCell * Stretch((float)at, 0));
            List<float> half = [];
            for (double at = 0.5 * Step(0) / fineness; half is not [.., >= 2]; at += Step(at) / fineness)
            {
                half.Add((float)at);
            }

            return Mirrored(half);
        }

        return new(Edges(widths.X), Edges(widths.Y));
    }

    /// <summary>How much longer a step is in the map than on the sphere.</summary>
    public static float Stretch(float x, float y) => 1 + (0.25f * ((x * x) + (y * y)));

    /// <summary>
    /// The light and the view for the normal at a point of the map. The light is given in the half vector's frame,
    /// whose x is the grain, and the normal's frame is that one turned the shortest way.
    /// </summary>
    public static (Vector3 Light, Vector3 View) ToLocal(float x, float y, Vector3 light, Vector2 grain)
    {
        float scale = 1 / Stretch(x, y),
            rise = ((light.X * x) + (light.Y * y)) * scale;
        Vector3 half = new Vector3(-x * scale, -y * scale, (2 * scale) - 1) * light.Z,
            part = new(light.X - (0.5f * x * rise), light.Y - (0.5f * y * rise), rise);
        Vector3 Turned(Vector3 v) => new((v.X * grain.X) - (v.Y * grain.Y), (v.X * grain.Y) + (v.Y * grain.X), v.Z);

        return (Turned(half + part), Turned(half - part));
    }

    /// <summary>The same with neighbours joined until they are at least this wide on the sphere.</summary>
    public NormalGrid Coarsened(float least)
    {
        float[] Joined(float[] edges)
        {
            List<float> half = [];
            foreach (float edge in edges.Skip(edges.Length / 2))
            {
                if (edge - (half is [.., var last] ? last : -edge) >= least * Stretch(edge, 0) || edge >= 2)
                {
                    half.Add(edge);
                }
            }

            return Mirrored(half);
        }

        return new(Joined(xEdges), Joined(yEdges));
    }

    /// <summary>
    /// Writes each cell's f cos, and as w the cos / (cos + offset) that it falls with at the terminator, both times the
    /// area that the cell shows the viewer. Without a grain the light must lie along x.
    /// </summary>
    public void Tabulate(BatchBrdf brdf, StoredSet set, Vector3 light, Vector4[] cells)
    {
        int columns = Xs.Length;
        Vector3[] lights = new Vector3[columns],
            views = new Vector3[columns],
            values = new Vector3[columns];
        int[] inside = new int[columns];
        Array.Clear(cells, 0, cells.Length);
        for (int row = set.IsIsotropic ? Ys.Length / 2 : 0; row < Ys.Length; row++)
        {
            int count = 0;
            for (int column = 0; column < columns; column++)
            {
                (lights[count], views[count]) = ToLocal(Xs[column], Ys[row], light, set.Grain);
                inside[count] = column;
                count += lights[count].Z > 0 && views[count].Z > 0 ? 1 : 0;
            }

            brdf(lights, views, values, count);
            for (int i = 0; i < count; i++)
            {
                int column = inside[i];
                float stretch = Stretch(Xs[column], Ys[row]),
                    area = (xEdges[column + 1] - xEdges[column]) * (yEdges[row + 1] - yEdges[row]);
                cells[column + (columns * row)] =
                    new Vector4(values[i], 1 / (lights[i].Z + set.CosineOffset))
                    * (area / (stretch * stretch) * lights[i].Z * views[i].Z);
            }

            if (set.IsIsotropic)
            {
                Array.Copy(cells, columns * row, cells, columns * (Ys.Length - 1 - row), columns);
            }
        }
    }

    private static float[] Middles(float[] edges) => [.. edges.Zip(edges.Skip(1), (low, high) => 0.5f * (low + high))];

    private static float[] Mirrored(List<float> half) => [.. half.Select(edge => -edge).Reverse(), .. half];
}
