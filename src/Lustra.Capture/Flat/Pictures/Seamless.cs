using Lustra.Capture.Flat.Relief;
using Lustra.Capture.Flat.Solver;

namespace Lustra.Capture.Flat.Pictures;

/// <summary>
/// Makes maps tile. Each axis is cropped to the length at which the picture best matches its own start, so that a
/// regular pattern keeps its period. The rest overlaps that start, and is joined to it along the cut where the two
/// differ least (Kwatra et al. 2003). The step that remains is spread over the tile by Poisson's equation (Perez,
/// Gangnet and Blake 2003), which also undoes any drift from side to side. The crop is scaled back to the full size.
/// </summary>
internal static class Seamless
{
    private const float Shortest = 0.55f,
        LeastOverlap = 1 / 8f,
        MostStretch = 1.4f;

    // Cuts are sought on a grid of about this many cells along the picture, for this many lengths.
    private const int Cells = 256,
        Candidates = 3;

    // How visible a difference in each of a texel's unknowns is.
    private static ReadOnlySpan<float> Weights => [1, 1, 1, 0.3f, 0.5f, 1, 1];

    /// <summary>The texels' rasters, all cut alike, and the shares of their sides that they now show.</summary>
    public static (Raster[] Rasters, Vector2 Share) Of(Raster[] rasters)
    {
        var (width, height) = (rasters[0].Width, rasters[0].Height);
        Raster[] tile = JoinSides(rasters, aim: 1, Shortest, 1);
        float share = (float)tile[0].Width / width;
        tile = Turned(JoinSides(Turned(tile), share, MathF.Max(share / MostStretch, Shortest), share * MostStretch));
        (tile[Texel.SlopeX], tile[Texel.SlopeY]) = OfASurface(tile[Texel.SlopeX], tile[Texel.SlopeY]);
        Raster Enlarged(Raster raster, int unknown) =>
            Widened(Widened(raster.Transposed(), height).Transposed(), width).Bounded(unknown);

        return ([.. tile.Select(Enlarged)], new(share, (float)tile[0].Height / height));
    }

    private static Raster[] Turned(Raster[] rasters) => Array.ConvertAll(rasters, raster => raster.Transposed());

    private static Raster[] JoinSides(Raster[] rasters, float aim, float least, float most)
    {
        var (width, height) = (rasters[0].Width, rasters[0].Height);
        int band = Math.Max((int)(width * LeastOverlap), 4),
            step = Math.Clamp(Math.Max(width, height) / Cells, 1, band / 3);
        if (width < 2 * band)
        {
            return rasters;
        }

        // Only a pattern's period is worth much of a crop, or of a stretch against the other axis.
        float Penalty(int length) => 1 + MathF.Abs(MathF.Log(length / (aim * width)));

        Raster[] outlines = Outlines(rasters);
        int longest = Math.Min((int)(most * width), width - band),
            shortest = Math.Min((int)MathF.Ceiling(least * width), longest);
        float[] errors =
        [
            .. Enumerable
                .Range(shortest, longest - shortest + 1)
                .Select(length => Mismatch(outlines, length, band) * Penalty(length)),
        ];
        var (best, seam) = Enumerable
            .Range(0, errors.Length)
            .Where(i =>
                errors[i] <= errors[Math.Max(i - (2 * step), 0)..Math.Min(i + (2 * step) + 1, errors.Length)].Min()
            )
            .OrderBy(i => errors[i])
            .Take(Candidates)
            .Select(i => (Length: shortest + i, Seam: Seam.Through(Costs(rasters, shortest + i, step))))
            .MinBy(one => MathF.Sqrt(one.Seam.Cost) * errors[one.Length - shortest]);

        return Joined(rasters, best, seam.Right.Enlarged(step, Math.Min(width - best, best), height));
    }

    private static Raster[] Joined(Raster[] rasters, int length, Raster right)
    {
        var (overlap, height, metal) = (right.Width, right.Height, rasters[Texel.Metallic]);
        Raster Of(Func<int, int, float> value) => Raster.Of(length, height, i => value(i % length, i / length));

        // The cut is hard, as a wide mix would lower the contrast.
        Raster side = Of((x, y) => x >= overlap - 2 || (x > 1 && right[x, y] > 0.5f) ? 1 : 0);
        Vector2 Edge(int i) => i % length is var x && x > 0 && x < length - 1 ? Gradient(side, i) : default;

        // Integrating softens a step by a pixel, so the two sides are mixed by a step that has been through the same.
        Raster level = Potential(length, height, Edge);
        float offset = side.Mean() - ((length - 1f) / (2 * length));
        Raster own = Of((x, y) => level[x, y] + offset + ((float)x / length));
        Raster Join(Raster raster, int unknown)
        {
            Vector2 Step(int i)
            {
                var (y, x) = Math.DivRem(i, length);
                if (x >= overlap)
                {
                    return default;
                }

                // Where a metal meets a non-metal, the step is an edge like any other between the two.
                float share = unknown >= Texel.SlopeX ? 1 : 1 - MathF.Abs(metal[x, y] - metal[length + x, y]);
                return Edge(i) * (share * (raster[x, y] - raster[length + x, y]));
            }

            Raster mix = unknown == Texel.Metallic ? side : own,
                joined = Of(
                    (x, y) => x < overlap ? float.Lerp(raster[length + x, y], raster[x, y], mix[x, y]) : raster[x, y]
                );
            return unknown == Texel.Metallic ? joined : joined.Zip(Potential(length, height, Step), (a, b) => a - b);
        }

        return [.. rasters.Select(Join)];
    }

    // The detail of each map with its strongest parts tamed, so that a pattern's shapes count and not their colours.
    private static Raster[] Outlines(Raster[] rasters)
    {
        Raster[] details = [.. rasters.Select((raster, k) => raster.Detail(0.015f).Map(value => Weights[k] * value))];
        float knee = details.Max(Gaps.Spread) + 1e-3f;
        return Array.ConvertAll(details, detail => detail.Map(value => value / (knee + MathF.Abs(value))));
    }

    // One less the correlation of the start with what lies a length further.
    private static float Mismatch(Raster[] outlines, int length, int band)
    {
        var (errors, power) = (1e-3, 1e-3);
        foreach (Raster raster in outlines)
        {
            for (int y = 0; y < raster.Height; y += (raster.Height / 256) | 1)
            {
                for (int x = 0; x < band; x += (band / 16) | 1)
                {
                    var (a, b) = (raster[x, y], raster[length + x, y]);
                    (errors, power) = (errors + ((a - b) * (a - b)), power + (a * a) + (b * b));
                }
            }
        }

        return (float)(errors / power) + 0.05f;
    }

    // What it costs to cut through each cell of the overlap. The picture's own edges are the least sound, so cost more.
    private static Raster Costs(Raster[] rasters, int length, int step)
    {
        var (overlap, height) = (Math.Min(rasters[0].Width - length, length), rasters[0].Height);
        var squares = new Raster(overlap, height);
        for (int k = 0; k < rasters.Length; k++)
        {
            var (raster, weight) = (rasters[k], Weights[k]);
            Raster difference = Raster.Of(overlap, height, i =>
                raster[i % overlap, i / overlap] - raster[length + (i % overlap), i / overlap]
            );
            float drift = difference.Quantile(0.5f);
            squares = squares.Zip(difference, (sum, own) => sum + (weight * weight * (own - drift) * (own - drift)));
        }

        Raster costs = squares.Shrunk(step).Blurred(0.5f).Map(MathF.Sqrt);
        float mean = costs.Mean() + 1e-6f,
            rim = 0.015f * rasters[0].Width / step;
        return Raster.Of(costs.Width, costs.Height, i =>
            costs.Values[i]
            + (mean * (Math.Min(i % costs.Width, costs.Width - 1 - (i % costs.Width)) < rim ? 2 : 0.02f))
        );
    }

    // The nearest slopes of a level surface that repeats: without their mean, and without their curl, which is the
    // divergence of the slopes turned by a right angle.
    private static (Raster X, Raster Y) OfASurface(Raster x, Raster y)
    {
        var (width, height, meanX, meanY) = (x.Width, x.Height, x.Mean(), y.Mean());
        Raster stream = Potential(width, height, i => new(y.Values[i], x.Values[i]));
        return (
            Raster.Of(width, height, i => x.Values[i] - meanX - Gradient(stream, i).Y),
            Raster.Of(width, height, i => y.Values[i] - meanY - Gradient(stream, i).X)
        );
    }

    // By central differences that wrap around.
    private static Vector2 Gradient(Raster raster, int pixel)
    {
        var (width, height, x, y) = (raster.Width, raster.Height, pixel % raster.Width, pixel / raster.Width);
        return new Vector2(
                raster[(x + 1) % width, y] - raster[(x + width - 1) % width, y],
                raster[x, (y + 1) % height] - raster[x, (y + height - 1) % height]
            ) / 2;
    }

    private static Raster Potential(int width, int height, Func<int, Vector2> gradient) =>
        HeightField.Integrate(width, height, gradient, rowPitch: 1, tiles: true, threads: 1).Heights;

    // Catmull-Rom upsampling that wraps around, so that the result still tiles.
    private static Raster Widened(Raster raster, int width) => Raster.Of(width, raster.Height, i =>
        {
            float at = (((i % width) + 0.5f) * raster.Width / width) - 0.5f + raster.Width;
            float Tap(int step) => raster[((int)at + step) % raster.Width, i / width];

            return Vector4.Dot(Resampling.CubicWeights(at - (int)at), new(Tap(-1), Tap(0), Tap(1), Tap(2)));
        });
}
