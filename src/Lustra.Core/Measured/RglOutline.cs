namespace Lustra.Measured;

/// <summary>
/// The two tables that all views of an RGL file share: the normal distribution (ndf), and its projected area (sigma).
/// Both lie on the "square of angles", where x is the root of theta over a quarter turn and y is the azimuth.
/// </summary>
internal sealed class RglOutline
{
    public const int Width = 256;

    // The share of the nodes that is placed by the highlight's energy. The rest is spread evenly.
    private const float Crowding = 0.35f;

    // A floor under the ndf, as a share of its mean. Values are divided by the ndf, so it must not vanish where some
    // view is bright.
    private const float Pedestal = 0.05f;

    private readonly ScalarGrid grid;

    /// <summary>The source must have no perfect mirror.</summary>
    public RglOutline(Brdf source, int threads)
    {
        Height = source.IsIsotropic ? 2 : Width;
        Ndf = [.. Workers.Map(Height, threads, row => OutlineRow(source, row / (Height - 1f))).SelectMany(row => row)];
        float pedestal = (Pedestal * Ndf.Select((value, i) => value * Area(i % Width)).Average()) + 1e-6f;
        Ndf = Array.ConvertAll(Ndf, value => value + pedestal);
        grid = new(Ndf, Width, Height);
    }

    public int Height { get; }

    /// <summary>The ndf's nodes on the square of angles. All are positive.</summary>
    public float[] Ndf { get; }

    /// <summary>The ndf with the bilinear filtering that readers of the file apply.</summary>
    public Wide At(in Vector2Wide point) => grid.At(point);

    /// <summary>
    /// Sigma: the projected area of the ndf's facets from each direction. Toward the horizon a highlight's <c>f cos</c>
    /// grows as 1 / sigma. Storing that factor apart spares readers from interpolating it between views.
    /// </summary>
    public float[] ProjectedAreas(int width, int height, int threads)
    {
        const int Azimuths = 64,
            Tilts = Width / 2;
        var facets = new Vector3Wide[Azimuths * Tilts / Lanes];
        for (int packet = 0; packet < facets.Length; packet++)
        {
            var (row, column) = Math.DivRem(packet * Lanes, Tilts);
            Vector2Wide point = new(Counting(column + 0.5f) / Tilts, new((row + 0.5f) / Azimuths));
            Vector3Wide half = RglBrdf.FromSquare(point);
            facets[packet] = half * (At(point) * point.X * Sqrt(half.SinSquared));
        }

        float Seen(Vector3Wide view)
        {
            Wide sum = default;
            foreach (ref readonly Vector3Wide facet in facets.AsSpan())
            {
                sum += Max(facet.Dot(view), 0);
            }

            return Vector.Sum(sum);
        }

        // Normalised to 1 along the normal, as for a true normal distribution.
        float headOn = Seen(new(Vector3.UnitZ));
        float[] areas = Workers.Map(width * height, threads, node =>
            Seen(RglBrdf.FromSquare(new(new(node % width / (width - 1f)), new(node / width / (height - 1f))))) / headOn
        );
        return Height == 2 ? [.. areas[..width], .. areas[..width]] : areas;
    }

    /// <summary>
    /// The density by which the colour nodes are placed on the square of angles. Each entry averages the energy around
    /// it, so that a thin streak between two entries still counts.
    /// </summary>
    public float[] Crowd(int side)
    {
        IEnumerable<int> About(int node, int count)
        {
            float middle = node * (count - 1f) / (side - 1),
                reach = 0.5f * count / side;
            return Enumerable.Range(0, count).Where(fine => MathF.Abs(fine - middle) <= MathF.Max(reach, 0.5f));
        }

        int[][] rows = [.. Enumerable.Range(0, side).Select(node => About(node, Height).ToArray())],
            columns = [.. Enumerable.Range(0, side).Select(node => About(node, Width).ToArray())];

        // Steep half vectors are below the horizon of most views, so they are weighted down.
        float Energy(int x, int y) => Ndf[(y * Width) + x] * Area(x) * (1 - ((float)x / Width));
        float[] energy = [.. from ys in rows from xs in columns select ys.Average(y => xs.Average(x => Energy(x, y)))];
        float mean = energy.Average();
        return Array.ConvertAll(energy, value => float.Lerp(1, value / mean, Crowding));
    }

    /// <summary><c>f cos</c>, finite and not negative.</summary>
    public static RgbWide Shade(Brdf source, in Vector3Wide half, in Vector3Wide view)
    {
        RgbWide value = source.Shade(view.ReflectedAbout(half), view, default);
        return value.Where(IsFinite(value.Mean)).NonNegative();
    }

    // The solid angle that a column of the square covers, scaled to a mean of 1.
    private static float Area(int column)
    {
        float x = column / (Width - 1f);
        return Pi * x * MathF.Sin(x * x * (Pi / 2));
    }

    // One row of the ndf: for each half vector, the mean value at three angles theta_d. The views are offset across the
    // half vector's tilt, so they stay above the horizon as long as it does.
    private static float[] OutlineRow(Brdf source, float y)
    {
        float[] row = new float[Width];
        for (int column = 0; column < Width; column += Lanes)
        {
            Vector3Wide half = RglBrdf.FromSquare(new(Min(Counting(column) / (Width - 1), 0.95f), new(y))),
                across = RglBrdf.FromSquare(new(Wide.One, new(y + 0.25f)));
            Wide sum = default;
            foreach (float lean in (ReadOnlySpan<float>)[0.2f, -0.7f, 1.4f])
            {
                sum += Shade(source, half, (half + (across * new Wide(lean))).Normalized()).Mean / half.Z;
            }

            (sum / 3).CopyTo(row, column);
        }

        return row;
    }
}
