using Lustra.Reflectance;

namespace Lustra.Measured;

/// <summary>What the views of an RGL file share: the shape of the highlight, and its projected area.</summary>
internal sealed class RglOutline
{
    public const int Width = 256;

    // Of the nodes, this share follows the highlight's energy, and the rest lie evenly over the square of angles.
    private const float Crowding = 0.35f;

    // Of the outline's mean. It keeps a quotient bounded where the views below are dark and others are not.
    private const float Pedestal = 0.05f;

    private readonly ScalarGrid grid;

    /// <param name="source">It has no perfect mirror.</param>
    /// <param name="threads">How many threads to use.</param>
    public RglOutline(Brdf source, int threads)
    {
        Height = source.IsIsotropic ? 2 : Width;
        Ndf = [.. Workers.Map(Height, threads, row => OutlineRow(source, row / (Height - 1f))).SelectMany(row => row)];
        float pedestal = (Pedestal * Ndf.Select((value, i) => value * Area(i % Width)).Average()) + 1e-6f;
        Ndf = Array.ConvertAll(Ndf, value => value + pedestal);
        grid = new(Ndf, Width, Height);
    }

    public int Height { get; }

    /// <summary>Over the square of angles, and above zero everywhere.</summary>
    public float[] Ndf { get; }

    /// <summary>The ndf as a reader finds it.</summary>
    public Wide At(in Vector2Wide point) => grid.At(point);

    /// <summary>
    /// Sigma: the area of the ndf's facets as seen from a direction. A highlight's <c>f cos</c> grows as its inverse
    /// toward the horizon, which a reader could not follow by blending views.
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

        // Head-on it is 1, as for a true distribution of normals.
        float headOn = Seen(new(Vector3.UnitZ));
        float[] areas = Workers.Map(width * height, threads, node =>
            Seen(RglBrdf.FromSquare(new(new(node % width / (width - 1f)), new(node / width / (height - 1f))))) / headOn
        );
        return Height == 2 ? [.. areas[..width], .. areas[..width]] : areas;
    }

    /// <summary>
    /// A density of nodes over the square of angles. Each takes the mean energy about it, so that a streak between two
    /// is not lost.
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

        // Steep half vectors are hidden from most views, and count for less.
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

    // The solid angle about a column of the square, with a mean of 1.
    private static float Area(int column)
    {
        float x = column / (Width - 1f);
        return Pi * x * MathF.Sin(x * x * (Pi / 2));
    }

    // For each half vector, the mean over views at three angles from it. They lean across its tilt, and so stay above
    // the horizon for as long as it does.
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
