namespace Lustra.Capture.Flat.Pictures;

/// <summary>
/// Makes maps tile. Each axis is cropped to the length at which the picture best matches its own start, so that a
/// regular pattern keeps its period. The overlap is joined along the minimum-error boundary (Efros and Freeman 2001),
/// and the crop is scaled back to the original size.
/// </summary>
internal static class Seamless
{
    private const float Shortest = 0.65f,
        Overlap = 1 / 12f,
        MostStretch = 1.12f;

    /// <summary>The rasters, all cut alike, and the shares of their width and height that they now show.</summary>
    public static (Raster[] Rasters, Vector2 Share) Of(Raster[] rasters)
    {
        var (across, share) = JoinSides(rasters, aim: 1, Shortest, 1);
        var down = JoinSides(Turned(across), share, share / MostStretch, share * MostStretch);
        return (Turned(down.Rasters), new(share, down.Share));
    }

    private static Raster[] Turned(Raster[] rasters) => Array.ConvertAll(rasters, raster => raster.Transposed());

    private static (Raster[] Rasters, float Share) JoinSides(Raster[] rasters, float aim, float least, float most)
    {
        int width = rasters[0].Width,
            height = rasters[0].Height,
            band = Math.Max((int)(width * Overlap), 2),
            feather = Math.Clamp(width / 256, 1, 4);
        if (width < 4 * band)
        {
            return (rasters, 1);
        }

        float Difference(int length, int x, int y)
        {
            float sum = 0;
            foreach (Raster raster in rasters)
            {
                sum += (raster[x, y] - raster[length + x, y]) * (raster[x, y] - raster[length + x, y]);
            }

            return sum;
        }

        // The error of the overlap, with a penalty that breaks near ties toward the length aimed for.
        float Mismatch(int length)
        {
            float sum = 1e-9f;
            for (int y = 0; y < height; y += (height / 256) | 1)
            {
                for (int x = 0; x < band; x += (band / 16) | 1)
                {
                    sum += Difference(length, x, y);
                }
            }

            return sum * (1 + MathF.Abs(((float)length / width) - aim));
        }

        int longest = Math.Min((int)(most * width), width - band),
            shortest = Math.Min((int)MathF.Ceiling(least * width), longest),
            best = Enumerable.Range(shortest, longest - shortest + 1).MinBy(Mismatch),
            room = band - (2 * feather) + 1;
        int[] cut = Cheapest(
            Raster.Of(room, height, i => Difference(best, feather + (i % room), i / room)).Blurred(feather)
        );
        Raster Joined(Raster raster) => Raster.Of(best, height, i =>
            {
                var (y, x) = Math.DivRem(i, best);
                return x >= band
                    ? raster[x, y]
                    : float.Lerp(raster[best + x, y], raster[x, y], Math.Clamp((x - cut[y]) / (2f * feather), 0, 1));
            });

        return (Array.ConvertAll(rasters, raster => Widened(Joined(raster), width)), (float)best / width);
    }

    // Catmull-Rom upsampling that wraps around, so that the result still tiles.
    private static Raster Widened(Raster raster, int width) => Raster.Of(width, raster.Height, i =>
        {
            float at = (((i % width) + 0.5f) * raster.Width / width) - 0.5f + raster.Width;
            float Tap(int step) => raster[((int)at + step) % raster.Width, i / width];

            return Vector4.Dot(Resampling.CubicWeights(at - (int)at), new(Tap(-1), Tap(0), Tap(1), Tap(2)));
        });

    // The minimum-cost path, as a column per row. It starts and ends in one column, to keep the other axis tiling.
    private static int[] Cheapest(Raster cost)
    {
        int start = Enumerable.Range(0, cost.Width).MinBy(x => cost[x, 0] + cost[x, cost.Height - 1]);
        int From(int x, int y) =>
            Enumerable
                .Range(Math.Max(x - 1, 0), Math.Min(x + 1, cost.Width - 1) - Math.Max(x - 1, 0) + 1)
                .MinBy(before => cost[before, y - 1]);

        for (int i = 0; i < cost.Values.Length; i++)
        {
            var (y, x) = Math.DivRem(i, cost.Width);
            cost[x, y] +=
                y > 0 ? cost[From(x, y), y - 1]
                : x == start ? 0
                : float.PositiveInfinity;
        }

        int[] path = new int[cost.Height];
        path[^1] = start;
        for (int y = cost.Height - 1; y > 0; y--)
        {
            path[y - 1] = From(path[y], y);
        }

        return path;
    }
}
