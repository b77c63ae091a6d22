namespace Lustra.Capture.Flat.Pictures;

/// <summary>
/// Fills gaps with patches from the rest of a picture, from their rims inward, each the one that best continues what
/// lies around it (Efros and Freeman 2001). The patches are chosen at one small size, so every size gets the same.
/// </summary>
internal static class PatchFill
{
    private const int SearchWidth = 256;

    /// <summary>Fills in place. The rasters must be NaN in the same pixels.</summary>
    public static void Fill(Raster[] rasters, int threads)
    {
        if (!rasters[0].Values.Any(float.IsNaN))
        {
            return;
        }

        float[] means = Array.ConvertAll(rasters, Gaps.KnownMean);
        Raster[] small = [.. rasters.Select((raster, i) => raster.NoWiderThan(SearchWidth).Map(v => v - means[i]))];
        Raster source = small[0].Map(value => value);
        Vector2 scale = new((float)rasters[0].Width / source.Width, (float)rasters[0].Height / source.Height);

        // Where the gaps leave no room for large patches, smaller ones are tried.
        for (int side = Math.Max(Math.Min(source.Width, source.Height) / 12, 2); side >= 2; side /= 2)
        {
            int margin = Math.Max(side * 3 / 8, 1);
            Raster barred = Barred(source, side + (2 * margin));
            if (barred.Values.Count(float.IsFinite) < barred.Values.Length / 20)
            {
                continue;
            }

            AddOddness(barred, source, side + (2 * margin));
            while (Next(small[0], side, margin) is { } window)
            {
                Vector2 shift = BestShift(small, window, barred, threads);
                Paste(small, new float[small.Length], window, shift, margin);
                Window large = window.Times(scale);
                Paste(
                    rasters,
                    means,
                    large,
                    Refined(rasters[0], large, shift * scale, (int)(scale.X / 2)),
                    margin * scale.X
                );
            }

            break;
        }

        for (int i = 0; i < rasters.Length; i++)
        {
            rasters[i] = rasters[i].Or(means[i]);
        }
    }

    // For each corner of a square: infinity if the square has a gap or leaves the picture, and otherwise zero.
    private static Raster Barred(Raster source, int side)
    {
        Raster Along(Raster raster)
        {
            var result = new Raster(raster.Width, raster.Height);
            for (int y = 0; y < raster.Height; y++)
            {
                for (int x = raster.Width - 1, run = 0; x >= 0; x--)
                {
                    run = float.IsFinite(raster[x, y]) ? run + 1 : 0;
                    result[x, y] = run >= side ? 0 : float.PositiveInfinity;
                }
            }

            return result.Transposed();
        }

        return Along(Along(source));
    }

    // A stain or a scratch would catch the eye if it were copied, and so would a bland patch. So squares cost more
    // the further their contrast is from the usual.
    private static void AddOddness(Raster costs, Raster source, int side)
    {
        Raster power = source.Detail(0.02f).Map(value => value * value).Local(0.35f * side / source.Width);
        float usual = power.Without(i => float.IsNaN(source.Values[i])).KnownMedian() + 1e-12f;
        for (int i = 0; i < costs.Values.Length; i++)
        {
            Vector2 middle = new Vector2(i % costs.Width, i / costs.Width) + new Vector2(side / 2f);
            costs.Values[i] += 0.3f * MathF.Abs(MathF.Log((power.Sample(middle) + 1e-12f) / usual));
        }
    }

    // The cell with a gap that has the most known pixels about it, with its margin.
    private static Window? Next(Raster raster, int side, int margin)
    {
        int Count(Window window, bool known)
        {
            var (left, top, right, bottom) = window.Within(raster);
            int count = 0;
            for (int y = top; y < bottom; y++)
            {
                for (int x = left; x < right; x++)
                {
                    count += float.IsNaN(raster[x, y]) == known ? 0 : 1;
                }
            }

            return count;
        }

        var (best, most) = ((Window?)null, -1);
        for (int y = 0; y < raster.Height; y += side)
        {
            for (int x = 0; x < raster.Width; x += side)
            {
                Window window = new(x - margin, y - margin, x + side + margin, y + side + margin);
                if (Count(new(x, y, x + side, y + side), known: false) > 0 && Count(window, true) is var n && n > most)
                {
                    (best, most) = (window, n);
                }
            }
        }

        return best;
    }

    // The squared difference is taken over the two patches' powers, since alone it would favour bland patches.
    private static Vector2 BestShift(Raster[] rasters, Window window, Raster barred, int threads)
    {
        var (left, top, right, bottom) = window.Within(rasters[0]);
        int width = barred.Width,
            side = window.Right - window.Left;

        // The last packet of the last row reads past the end.
        float[][] padded = [.. rasters.Select(raster => (float[])[.. raster.Values, .. new float[Lanes]])];
        (float[] Values, int Offset, float Value)[] taps =
        [
            .. from y in Enumerable.Range(top, bottom - top)
            from x in Enumerable.Range(left, right - left)
            where !float.IsNaN(rasters[0][x, y])
            let k = (x + (2 * y)) % rasters.Length
            select (padded[k], ((y - window.Top) * width) + x - window.Left, rasters[k][x, y]),
        ];
        float power = taps.Sum(tap => tap.Value * tap.Value) + 1e-9f;
        (float Cost, int At) BestInRow(int y)
        {
            var best = (Cost: float.PositiveInfinity, At: 0);
            for (int at = y * width; at <= ((y + 1) * width) - side; at += Lanes)
            {
                Wide errors = default,
                    powers = new(power);
                foreach (var (values, offset, value) in taps)
                {
                    var other = new Wide(values.AsSpan(at + offset));
                    (errors, powers) = (errors + Square(other - value), powers + Square(other));
                }

                for (int lane = 0; lane < Math.Min(Lanes, ((y + 1) * width) - at); lane++)
                {
                    float cost = (errors[lane] / powers[lane]) + barred.Values[at + lane];
                    best = cost < best.Cost ? (cost, at + lane) : best;
                }
            }

            return best;
        }

        var (row, column) = Math.DivRem(Workers.Map(barred.Height - side + 1, threads, BestInRow).Min().At, width);

        // A patch that shows twice would catch the eye.
        var (x0, y0, x1, y1) = new Window(
            column - (side / 2),
            row - (side / 2),
            column + (side / 2),
            row + (side / 2)
        ).Within(barred);
        for (int y = y0; y < y1; y++)
        {
            for (int x = x0; x < x1; x++)
            {
                barred[x, y] += 0.1f;
            }
        }

        return new(column - window.Left, row - window.Top);
    }

    // A fine weave must meet to a pixel of the full size.
    private static Vector2 Refined(Raster raster, Window window, Vector2 shift, int reach)
    {
        var (left, top, right, bottom) = window.Within(raster);
        int step = Math.Max(reach, 1) | 1;
        float Error(Vector2 by)
        {
            float sum = 0;
            for (int y = top; y < bottom; y += step)
            {
                for (int x = left; x < right; x += step)
                {
                    float difference = raster[x, y] - Shifted(raster, x, y, by);
                    sum += float.IsNaN(difference) ? 0 : difference * difference;
                }
            }

            return sum;
        }

        int span = (2 * reach) + 1;
        return Enumerable
            .Range(0, span * span)
            .Select(i => Vector2.Round(shift) + new Vector2((i % span) - reach, (i / span) - reach))
            .MinBy(Error);
    }

    private static float Shifted(Raster raster, int x, int y, Vector2 by) =>
        raster[Math.Clamp(x + (int)by.X, 0, raster.Width - 1), Math.Clamp(y + (int)by.Y, 0, raster.Height - 1)];

    // The patch fills its cell's gaps, and fades out over the known pixels beside them.
    private static void Paste(Raster[] rasters, float[] means, Window window, Vector2 shift, float margin)
    {
        var (left, top, right, bottom) = window.Within(rasters[0]);
        var (width, height) = (right - left, bottom - top);
        Raster Part(Func<int, int, float> value) =>
            Raster.Of(width, height, i => value(left + (i % width), top + (i / width)));
        int Inset(int x, int y) =>
            Math.Min(Math.Min(x - window.Left, window.Right - 1 - x), Math.Min(y - window.Top, window.Bottom - 1 - y));

        // The gap is widened first, so that the fade is complete beside even a sliver.
        Raster inside = Part((x, y) => MathF.Min((Inset(x, y) + 1) / (0.8f * margin), 1)),
            gap = Part((x, y) => float.IsNaN(rasters[0][x, y]) ? 1 : 0).Zip(inside, (own, by) => by < 1 ? 0 : own),
            near = gap.Blurred(margin / 4).Map(share => MathF.Min(30 * share, 1)).Blurred(margin / 4);
        for (int k = 0; k < rasters.Length; k++)
        {
            var (raster, mean) = (rasters[k], means[k]);
            Raster own = Part((x, y) => raster[x, y] - mean),
                patch = Part((x, y) => Shifted(raster, x, y, shift) - mean).Or(0);
            float likeness = CrossFade.Likeness(own, patch);
            for (int i = 0; i < own.Values.Length; i++)
            {
                float share = near.Values[i] * inside.Values[i],
                    mixed = CrossFade.Of(own.Values[i], patch.Values[i], share, likeness);
                raster[left + (i % width), top + (i / width)] = mean + (gap.Values[i] > 0 ? patch.Values[i] : mixed);
            }
        }
    }

    private readonly record struct Window(int Left, int Top, int Right, int Bottom)
    {
        public Window Within(Raster raster) =>
            new(Math.Max(Left, 0), Math.Max(Top, 0), Math.Min(Right, raster.Width), Math.Min(Bottom, raster.Height));

        public Window Times(Vector2 scale) =>
            new(
                (int)MathF.Floor(Left * scale.X),
                (int)MathF.Floor(Top * scale.Y),
                (int)MathF.Ceiling(Right * scale.X),
                (int)MathF.Ceiling(Bottom * scale.Y)
            );
    }
}
