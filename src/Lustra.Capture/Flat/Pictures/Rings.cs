namespace Lustra.Capture.Flat.Pictures;

/// <summary>
/// Statistics on rings about a flash's highlight, which widen outward. A material that repeats is the same on each, so
/// what differs between them is the flash's doing. NaN marks a pixel or a ring that is not known.
/// </summary>
internal sealed class Rings
{
    private const int Sectors = 8;

    // The rings' radii, plus Inner, grow by a factor of exp(Growth).
    private const float Inner = 0.03f,
        Growth = 0.12f;

    private readonly Raster positions;
    private readonly int[][][] members;

    /// <param name="width">Of the picture, in pixels.</param>
    /// <param name="height">Likewise.</param>
    /// <param name="offset">From the middle of the rings to a pixel, in widths of the picture.</param>
    public Rings(int width, int height, Func<int, Vector2> offset)
    {
        Radii = Raster.Of(width, height, i => offset(i).Length());
        positions = Radii.Map(radius => MathF.Log(1 + (radius / Inner)) / Growth);
        int SectorOf(Vector2 at) => (int)((float.Atan2Pi(at.Y, at.X) + 1) * Sectors / 2) % Sectors;

        // A few hundred pixels say enough of a sector, and the rings' areas grow as the square of their radii.
        bool IsDrawn(int i) =>
            (uint)i * 0x9E3779B1 / (float)uint.MaxValue * MathF.Pow((Radii.Values[i] + Inner) * width, 2) < 4000;

        ILookup<(int, int), int> drawn = Enumerable
            .Range(0, width * height)
            .Where(IsDrawn)
            .ToLookup(i => ((int)positions.Values[i], SectorOf(offset(i))));
        members =
        [
            .. Enumerable
                .Range(0, (int)positions.Values.Max() + 1)
                .Select(ring => Enumerable.Range(0, Sectors).Select(k => drawn[(ring, k)].ToArray()).ToArray()),
        ];
    }

    /// <summary>Of each pixel, in widths of the picture.</summary>
    public Raster Radii { get; }

    public int Count => members.Length;

    public static float OuterRadius(int ring) => Inner * (MathF.Exp(Growth * (ring + 1)) - 1);

    /// <summary>The outer radius of the last ring within a limit that passes a test; zero if none does.</summary>
    public float Reach(float limit, Func<int, bool> test) =>
        Enumerable.Range(0, Count).Where(test).Select(OuterRadius).LastOrDefault(radius => radius <= limit);

    public float[] Means(Func<int, float> value) =>
        Array.ConvertAll(members, ring =>
            Known(ring.SelectMany(sector => sector), value).DefaultIfEmpty(float.NaN).Average()
        );

    /// <summary>The standard deviation about zero, from the median, so that a few edges do not count.</summary>
    public float[] Spreads(Raster detail) =>
        Array.ConvertAll(members, ring =>
            Known(ring.SelectMany(sector => sector), i => MathF.Abs(detail.Values[i]))
                .DefaultIfEmpty(float.NaN)
                .Median() / 0.6745f
        );

    /// <summary>Each ring's departure from zero, as far as its sectors agree on it and it exceeds a doubt.</summary>
    public float[] Offsets(Func<int, float> value, float doubt) => Array.ConvertAll(members, ring =>
        {
            float[] means =
            [
                .. ring.Select(sector => Known(sector, value)).Where(Enumerable.Any).Select(Enumerable.Average),
            ];
            if (means.Length < 2)
            {
                return float.NaN;
            }

            float mean = means.Average(),
                variance =
                    (doubt * doubt)
                    + (means.Sum(one => (one - mean) * (one - mean)) / (means.Length * (means.Length - 1)));
            return mean * MathF.Pow(mean, 4) / (MathF.Pow(mean, 4) + (4 * variance * variance) + 1e-30f);
        });

    /// <summary>A picture of a value for each ring. One that is not known takes that of the nearest that is.</summary>
    public Raster Draw(float[] profile)
    {
        int[] known = [.. Enumerable.Range(0, Count).Where(ring => float.IsFinite(profile[ring]))];
        float Nearest(int ring) => known.Length == 0 ? 0 : profile[known.MinBy(other => Math.Abs(other - ring))];

        float[] whole = [.. Enumerable.Range(-1, Count + 2).Select(Nearest)];
        return positions.Map(at => float.Lerp(whole[(int)(at + 0.5f)], whole[(int)(at + 1.5f)], (at + 0.5f) % 1));
    }

    /// <summary>The gain that brings the power of detail on every ring to that of the whole, within a factor.</summary>
    public Raster Levelling(Raster[] detail, float most)
    {
        Raster power = Raster.Of(Radii.Width, Radii.Height, i =>
        {
            float sum = 0;
            foreach (Raster raster in detail)
            {
                sum += raster.Values[i] * raster.Values[i];
            }

            return sum + 1e-12f;
        });
        float mean = power.KnownMean();
        return Draw(Smoothed(Offsets(i => (power.Values[i] / mean) - 1, doubt: 0.1f)))
            .Map(excess => Math.Clamp(1 / MathF.Sqrt(MathF.Max(1 + excess, 1e-6f)), 1 / most, most));
    }

    /// <summary>The mean of each ring and its known neighbours.</summary>
    public static float[] Smoothed(float[] profile) =>
        [
            .. profile.Select(
                (own, ring) =>
                    float.IsNaN(own)
                        ? own
                        : profile[Math.Max(ring - 1, 0)..Math.Min(ring + 2, profile.Length)]
                            .Where(float.IsFinite)
                            .Average()
            ),
        ];

    private static IEnumerable<float> Known(IEnumerable<int> pixels, Func<int, float> value) =>
        pixels.Select(value).Where(float.IsFinite);
}
