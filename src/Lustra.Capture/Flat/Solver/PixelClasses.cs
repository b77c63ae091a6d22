namespace Lustra.Capture.Flat.Solver;

/// <summary>Clusters pixels by k-means on their features, and draws a random sample of each class.</summary>
internal sealed class PixelClasses
{
    private const int Rounds = 8;

    private readonly Raster[] features;
    private readonly float[][] centres;
    private readonly float softness;

    /// <param name="features">Scaled so that a unit of each matters as much.</param>
    /// <param name="most">How many classes to seek.</param>
    /// <param name="drawn">How many pixels to draw in all.</param>
    /// <param name="isTypical">Which pixels may be drawn, if not all.</param>
    /// <param name="tolerance">No more classes are made once pixels are this near to theirs.</param>
    public PixelClasses(Raster[] features, int most, int drawn, Func<int, bool>? isTypical = null, float tolerance = 0)
    {
        this.features = features;
        Garbage.Sweep(64L * features[0].Values.Length);
        int[] pixels =
        [
            .. Enumerable.Range(0, features[0].Values.Length).Where(isTypical ?? (_ => true)).DefaultIfEmpty(),
        ];
        new Random(0).Shuffle(pixels);
        pixels = pixels[..Math.Min(pixels.Length, 2 * drawn)];
        centres = Seeds(pixels[..Math.Min(pixels.Length, 4096)], most, tolerance);
        int[][] members = [];
        for (int round = 0; round < Rounds; round++)
        {
            // The early rounds need few pixels.
            (members, softness) = Assign(round < Rounds - 1 ? pixels[..Math.Min(pixels.Length, 64 * most)] : pixels);
            centres = Array.ConvertAll(members, group =>
                Array.ConvertAll(features, feature => group.Average(pixel => feature.Values[pixel]))
            );
        }

        Shares = Array.ConvertAll(members, group => (float)group.Length / pixels.Length);

        // A multiple of the widest vector, so that every processor draws the same pixels.
        const int Packet = 16;
        int each = drawn / members.Length * 3 / 2;
        Members = Array.ConvertAll(members, group =>
            Enumerable
                .Range(0, Math.Max(Math.Min(group.Length, each) / Packet, 1) * Packet)
                .Select(i => group[i % group.Length])
                .Chunk(Lanes)
                .Select(packet => new WideInt(packet))
                .ToArray()
        );
    }

    /// <summary>For each class, packets of pixels from all over the picture.</summary>
    public WideInt[][] Members { get; }

    /// <summary>How much of the picture each class covers.</summary>
    public float[] Shares { get; }

    /// <summary>Widens the band in which <see cref="Blend"/> mixes two classes.</summary>
    public float Overlap { get; init; } = 1;

    public int Count => Members.Length;

    /// <summary>For each pixel, the value of its nearest class.</summary>
    public Wide Nearest(WideInt pixels, float[] values)
    {
        Span<Wide> distances = stackalloc Wide[Count];
        Wide least = Distances(pixels, distances),
            nearest = default;
        for (int k = 0; k < Count; k++)
        {
            nearest = Select(distances[k] > least, nearest, new(values[k]));
        }

        return nearest;
    }

    /// <summary>The priors of the nearest classes, mixed so that no border between classes shows in the maps.</summary>
    /// <param name="pixels">Their indices.</param>
    /// <param name="priors">One for each class.</param>
    /// <param name="metallic">If it is 0 or 1, only the classes of that kind count.</param>
    public TexelPrior Blend(WideInt pixels, TexelPrior[] priors, Wide metallic)
    {
        Span<Wide> shares = stackalloc Wide[Count];
        Distances(pixels, shares);
        Wide least = new(float.MaxValue),
            total = default;
        for (int k = 0; k < Count; k++)
        {
            shares[k] += Where(Abs(priors[k].Mean[Texel.Metallic] - metallic) > 0.999f, new(1e6f));
            least = Min(least, shares[k]);
        }

        foreach (ref Wide share in shares)
        {
            // A kernel with compact support, so that most classes are skipped.
            share = Square(Max(1 - ((share - least) * (1 / (softness * Overlap))), 0));
            total += share;
        }

        TexelPrior blend = default;
        for (int k = 0; k < Count; k++)
        {
            if (Any(shares[k] > 0))
            {
                blend.Add(priors[k], shares[k] / total);
            }
        }

        return blend;
    }

    // k-means++ (Arthur and Vassilvitskii 2007), so that a rare kind of pixel gets a class of its own.
    private float[][] Seeds(int[] pixels, int most, float tolerance)
    {
        var random = new Random(1);
        float[][] points = Array.ConvertAll(pixels, pixel =>
            Array.ConvertAll(features, raster => raster.Values[pixel])
        );
        float[] nearest = Array.ConvertAll(points, _ => float.MaxValue);
        List<float[]> seeds = [points[0]];
        while (seeds.Count < most)
        {
            for (int i = 0; i < points.Length; i++)
            {
                float distance = 0;
                for (int f = 0; f < features.Length; f++)
                {
                    distance += (points[i][f] - seeds[^1][f]) * (points[i][f] - seeds[^1][f]);
                }

                nearest[i] = MathF.Min(nearest[i], distance);
            }

            if (nearest.Average() <= 2 * tolerance * tolerance)
            {
                break;
            }

            double left = random.NextDouble() * nearest.Sum();
            seeds.Add(points[Math.Max(Array.FindIndex(nearest, distance => (left -= distance) < 0), 0)]);
        }

        return [.. seeds];
    }

    // The classes that have members, and the mean squared distance to the nearest centre.
    private (int[][] Members, float Spread) Assign(int[] pixels)
    {
        List<int>[] members = Array.ConvertAll(centres, _ => new List<int>());
        Span<Wide> distances = stackalloc Wide[centres.Length];
        double spread = 0;
        for (int first = 0; first < pixels.Length; first += Lanes)
        {
            WideInt packet = default,
                nearest = default;
            for (int lane = 0; lane < Lanes; lane++)
            {
                Lane(ref packet, lane) = pixels[Math.Min(first + lane, pixels.Length - 1)];
            }

            Wide least = Distances(packet, distances);
            for (int k = 0; k < centres.Length; k++)
            {
                nearest = Vector.ConditionalSelect(distances[k] > least, nearest, new(k));
            }

            for (int lane = 0; lane < Math.Min(Lanes, pixels.Length - first); lane++)
            {
                members[nearest[lane]].Add(packet[lane]);
                spread += least[lane];
            }
        }

        return (
            [.. members.Where(group => group.Count > 0).Select(group => group.ToArray())],
            (float)(spread / pixels.Length) + 1e-9f
        );
    }

    // Writes the squared distance to each centre, and returns the least.
    private Wide Distances(WideInt pixels, Span<Wide> distances)
    {
        Span<Wide> own = stackalloc Wide[features.Length];
        for (int f = 0; f < own.Length; f++)
        {
            own[f] = Gather(features[f].Values, pixels);
        }

        Wide least = new(float.MaxValue);
        for (int k = 0; k < distances.Length; k++)
        {
            float[] centre = centres[k];
            Wide sum = default;
            for (int f = 0; f < own.Length; f++)
            {
                Wide difference = own[f] - centre[f];
                sum = MultiplyAdd(difference, difference, sum);
            }

            distances[k] = sum;
            least = Min(least, sum);
        }

        return least;
    }
}
