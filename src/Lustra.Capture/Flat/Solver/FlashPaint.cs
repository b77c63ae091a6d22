using Lustra.Capture.Flat.Pictures;

namespace Lustra.Capture.Flat.Solver;

/// <summary>The linear base colour from one flash photograph. NaN marks where that says nothing of it.</summary>
internal static class FlashPaint
{
    /// <summary>Of a flat sample, whose detail is all colour, but within a radius of the highlight.</summary>
    public static Raster[] Flat(FlashColors seen, float hotSpot)
    {
        Raster[] colors = Array.ConvertAll(seen.Colors, channel =>
            channel.Without(i => seen.Rings.Radii.Values[i] < hotSpot)
        );
        if (Plain(seen, colors) is { } plain)
        {
            return plain;
        }

        // A highlight adds a texture of its own, and beyond a metal's there is little but noise.
        float dark = seen.IsAllHighlight ? MathF.Min(12, seen.Levels.Quantile(0.6f)) : 0;
        colors = Array.ConvertAll(colors, channel => channel.Without(i => seen.Levels.Values[i] < dark));
        foreach (float breadth in (float[])[0.002f, 0.01f])
        {
            Raster[] detail = Array.ConvertAll(colors, channel => channel.Detail(breadth));
            Raster gain = seen
                .Rings.Levelling(detail, most: 2)
                .Zip(seen.Glare, (by, glare) =>
                    seen.IsAllHighlight ? by - 1 : MathF.Min(by - 1, 0) * MathF.Min(15 * glare, 1)
                );
            colors = [.. colors.Zip(detail, (own, fine) => own.Zip(fine.Zip(gain, (a, b) => a * b), (a, b) => a + b))];
        }

        return colors;
    }

    /// <summary>Of a relief: smooth, but for edges between hues, which neither shade nor glint makes.</summary>
    public static Raster[] UnderBumps(FlashColors seen)
    {
        const float Breadth = FlashRelief.Broadest;
        bool IsGlinting(int i) => seen.Glare.Values[i] > 0.15f && seen.Rings.Radii.Values[i] < FlashColors.WidestSpot;
        Raster[] colors = Array.ConvertAll(seen.Colors, channel => channel.Without(IsGlinting)),
            detail = Array.ConvertAll(colors, channel => channel.Detail(Breadth));
        float[] means = Array.ConvertAll(colors, Gaps.KnownMean);
        float norm = means.Sum(mean => mean * mean) + 1e-12f;
        Raster grey = detail.Sum().Map(sum => sum / 3),
            hue = Raster
                .Of(grey.Width, grey.Height, i => (detail.At(i) - new Vector3(grey.Values[i])).LengthSquared())
                .Local(Breadth / 2);

        // A guided filter (He, Sun and Tang 2010).
        float usual = (4 * hue.Quantile(0.25f)) + (0.002f * norm);
        Raster removed = hue.Zip(seen.Glare, (power, glare) =>
            MathF.Min((usual + (glare * glare * norm)) / (power + 1e-12f), 1)
        );
        Raster[] changes =
        [
            .. colors.Select(
                (own, c) =>
                    Raster.Of(own.Width, own.Height, i =>
                        own.Values[i] - (detail[c].Values[i] * removed.Values[i]) - means[c]
                    )
            ),
        ];

        // Some of the shading survives as blotches, so changes count only if they are stronger than those.
        float blotches = (0.1f * detail.Sum(Gaps.Variance)) + (0.002f * norm),
            share = 1 - (1 / (1 + MathF.Pow(changes.Sum(Gaps.Variance) / blotches, 3)));
        return [.. changes.Select((change, c) => change.Map(value => means[c] + (share * value)))];
    }

    /// <summary>
    /// Gives the rings of a filled hot spot the mean colour, as chance may have made a blob of it. A bold pattern is
    /// left as it is.
    /// </summary>
    public static Raster[] Settled(Raster[] colors, Rings rings, float hotSpot)
    {
        Raster sum = colors.Sum();
        if (hotSpot == 0 || sum.Local(0.02f).Variance() > MathF.Pow(0.2f * sum.Mean(), 2))
        {
            return colors;
        }

        Raster shares = rings.Radii.Map(radius => Math.Clamp(3 - (2 * radius / hotSpot), 0, 1));
        return Array.ConvertAll(colors, channel =>
        {
            var (broad, mean) = (channel.Local(0.01f), channel.Mean());
            Raster offsets = rings.Draw(rings.Means(i => broad.Values[i] - mean));
            return channel.Zip(offsets.Zip(shares, (offset, share) => offset * share), (value, by) => value - by);
        });
    }

    // A sample of one colour shows only the camera's faults, such as the steps of eight bits and a lens's flare, so it
    // keeps just the marks and the grain that stand out from those. Null for any other sample.
    private static Raster[]? Plain(FlashColors seen, Raster[] colors)
    {
        var (width, height) = (colors[0].Width, colors[0].Height);
        float grain = MathF.Max(0.003f, 0.8f / width);
        float[] means = Array.ConvertAll(colors, Gaps.KnownMean);
        float most = means.Max() + 1e-9f;
        Raster[] smooth = [.. colors.Select((channel, c) => channel.Local(grain).Map(value => value - means[c]))];
        Raster levels = seen.Levels.Zip(seen.Glare, (own, glare) => seen.IsAllHighlight ? own : own / (1 + glare)),
            change = Raster.Of(width, height, i => smooth.At(i).Length() / (MathF.Sqrt(3) * most));

        // In levels of eight bits, where the photograph is bright enough to tell.
        float dim = seen.IsAllHighlight ? levels.Quantile(0.9f) : 0;
        float Typical(Raster share) =>
            share
                .Zip(levels, (value, own) => MathF.Abs(value) * own)
                .Without(i => levels.Values[i] < dim || float.IsNaN(colors[0].Values[i]))
                .KnownMedian();

        if (Typical(change) > 2 || Typical(smooth.Sum().Detail(0.02f)) / (3 * most) > 0.45f)
        {
            return null;
        }

        // The beam falls off fastest at the picture's rim, where it is least well removed.
        Vector2 inner = new(0.42f, (0.5f * height / width) - 0.06f);
        bool IsMark(int i)
        {
            var (own, glare) = (change.Values[i], seen.Glare.Values[i]);
            bool isInner = Vector2.LessThanAll(Vector2.Abs(TexelGrid.PlaceOf(i, width, height)), inner),
                mayFlare = seen.Core > 0 && seen.Rings.Radii.Values[i] < 2 * FlashColors.WidestSpot,
                isFlare = mayFlare && own < 0.2f + glare && (smooth[1].Values[i] > 0 || glare > 0.25f);
            return own * levels.Values[i] > 3 && own > (isInner ? 0.06f : 0.25f) && !isFlare && !seen.IsAllHighlight;
        }

        Raster marks = Raster.Of(width, height, i => IsMark(i) ? 3 : 0).Local(2 * grain);
        bool hasGrain = Typical(colors.Sum().Detail(grain)) / (3 * most) > 1.4f;
        float Kept(int c, int i)
        {
            float own = colors[c].Values[i],
                ground = hasGrain ? own - smooth[c].Values[i] : means[c];
            return float.IsNaN(own) ? ground : float.Lerp(ground, own, MathF.Min(marks.Values[i], 1));
        }

        return [.. means.Select((_, c) => Raster.Of(width, height, i => Kept(c, i)))];
    }
}
