namespace Lustra.Rendering.Skies;

/// <summary>
/// The pixels of a latitude-longitude image as patches of the sphere, by their index. Sums are in doubles, so that the
/// twin in the web's packages comes to the same choices.
/// </summary>
internal sealed class SkyPixels
{
    private readonly int width;
    private readonly (double Sin, double Cos)[] rows,
        columns;

    // The depth of the last search that reached each pixel.
    private readonly byte[] depths;

    public SkyPixels(Image image)
    {
        static (double, double)[] Angles(int count, double start, double span) =>
            [.. Enumerable.Range(0, count).Select(i => Math.SinCos(start + (span * (i + 0.5) / count)))];

        Radiance = Array.ConvertAll(image.Data, pixel => (float)(((double)pixel.X + pixel.Y + pixel.Z) / 3));
        (width, depths) = (image.Width, new byte[Radiance.Length]);
        (rows, columns) = (Angles(image.Height, 0, Math.PI), Angles(width, -Math.PI, 2 * Math.PI));
    }

    /// <summary>The mean of each pixel's channels.</summary>
    public float[] Radiance { get; }

    /// <summary>Of the directions that a pixel lights once it is filtered, along each axis.</summary>
    public double Variance => Math.Pow(Math.PI / rows.Length, 2) / 6;

    public double SolidAngle(int pixel) => 2 * Math.PI * Math.PI / Radiance.Length * rows[pixel / width].Sin;

    public (double X, double Y, double Z) Direction(int pixel)
    {
        var (row, column) = (rows[pixel / width], columns[pixel % width]);
        return (row.Sin * column.Sin, row.Cos, -row.Sin * column.Cos);
    }

    /// <summary>The squared chord from the pixel to a unit vector.</summary>
    public double SquaredChord(int pixel, (double X, double Y, double Z) to)
    {
        var (x, y, z) = Direction(pixel);
        return Math.Max(2 - (2 * ((x * to.X) + (y * to.Y) + (z * to.Z))), 0);
    }

    /// <summary>The integral of the radiance, with each pixel held to a ceiling.</summary>
    public double PowerUpTo(double ceiling)
    {
        double power = 0;
        for (int start = 0; start < Radiance.Length; start += width)
        {
            double sum = 0;
            foreach (float radiance in Radiance.AsSpan(start, width))
            {
                sum += Math.Min(radiance, ceiling);
            }

            power += sum * SolidAngle(start);
        }

        return power;
    }

    /// <summary>
    /// The connected regions above a level that hold more than some power above it, within a region of the depth
    /// before. They join across the seam, and so about the poles.
    /// </summary>
    public List<int[]> Regions(IEnumerable<int> within, double level, byte depth, double leastPower)
    {
        List<int[]> found = [];
        List<int> queue = [];
        void Reach(int pixel)
        {
            if ((uint)pixel < Radiance.Length && Radiance[pixel] > level && depths[pixel] < depth)
            {
                depths[pixel] = depth;
                queue.Add(pixel);
            }
        }

        foreach (int seed in within)
        {
            queue.Clear();
            Reach(seed);
            double power = 0;
            for (int next = 0; next < queue.Count; next++)
            {
                var (pixel, column) = (queue[next], queue[next] % width);
                power += (Radiance[pixel] - level) * SolidAngle(pixel);
                Reach(column < width - 1 ? pixel + 1 : pixel - column);
                Reach(column > 0 ? pixel - 1 : pixel + width - 1);
                Reach(pixel - width);
                Reach(pixel + width);
            }

            if (power > leastPower)
            {
                found.Add([.. queue]);
            }
        }

        return found;
    }
}
