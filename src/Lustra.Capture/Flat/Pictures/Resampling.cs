namespace Lustra.Capture.Flat.Pictures;

/// <summary>Brings photographs onto the grid of the maps.</summary>
internal static class Resampling
{
    /// <summary>Downsamples a rectangle of a photograph with a box filter, reading one row at a time.</summary>
    public static Resampled Shrink(
        Photograph photo,
        (int Left, int Top, int Width, int Height) part,
        int width,
        int height
    )
    {
        Image line = new(part.Width, 1, hasAlpha: false),
            sum = new(part.Width, 1, hasAlpha: false),
            shares = new(part.Width, 1, hasAlpha: false),
            picture = new(width, height, hasAlpha: false) { IsDisplayReady = true };
        Image? clipped = null;
        Vector4 white = new(photo.White);
        double step = (double)part.Height / height;
        void Flush(Image wide, Span<Vector4> target)
        {
            (width == part.Width ? wide : wide.Shrunk(width, 1)).Data.CopyTo(target);
            Array.Clear(wide.Data);
        }

        for (int y = 0, read = -1; y < height; y++)
        {
            bool clips = false;
            for (int from = (int)(y * step); from < Math.Min((y + 1) * step, part.Height); from++)
            {
                if (from != read)
                {
                    photo.ReadRow(part.Top + (read = from), part.Left, line.Data);
                }

                float weight = (float)((Math.Min(from + 1, (y + 1) * step) - Math.Max(from, y * step)) / step);
                clips |= Accumulate(line.Data, weight, white, sum.Data, shares.Data);
            }

            Flush(sum, picture.Row(y));
            if (clips)
            {
                Flush(shares, (clipped ??= new(width, height, hasAlpha: false)).Row(y));
            }
        }

        return new(picture.OverBlack(), clipped);
    }

    public static Image Resize(Image picture, int width, int height)
    {
        Vector2 scale = new((float)picture.Width / width, (float)picture.Height / height);
        return scale == Vector2.One ? picture
            : scale is { X: >= 1, Y: >= 1 } ? picture.Shrunk(width, height)
            : Warp(picture, width, height, at => at * scale);
    }

    /// <summary>Warps a photograph; <paramref name="source"/> maps output pixels to the photograph's.</summary>
    public static Resampled Rectify(Photograph photo, int width, int height, Func<Vector2, Vector2> source)
    {
        const int Margin = 4;
        Vector2 size = new(photo.Width, photo.Height),
            least = size,
            most = Vector2.Zero,
            middle = new Vector2(width, height) / 2;
        for (int i = 0; i < 9; i++)
        {
            Vector2 at = source(middle * new Vector2(i % 3, i / 3));
            (least, most) = (Vector2.MinNumber(least, at), Vector2.MaxNumber(most, at));
        }

        // The part is first shrunk until its pixels are as large as the result's, so that the warp does not alias.
        float step = Math.Clamp(
            MathF.Min(
                Vector2.Distance(source(middle), source(middle + Vector2.UnitX)),
                Vector2.Distance(source(middle), source(middle + Vector2.UnitY))
            ),
            1,
            size.X
        );
        least = Vector2.Truncate(Vector2.Clamp(least - new Vector2(Margin * step), Vector2.Zero, size - Vector2.One));
        Vector2 part = Vector2.Truncate(
                Vector2.Clamp(most + new Vector2(Margin * step), least + Vector2.One, size) - least
            ),
            shrunk = Vector2.Max(Vector2.Round(part / step), Vector2.One);
        return Shrink(photo, ((int)least.X, (int)least.Y, (int)part.X, (int)part.Y), (int)shrunk.X, (int)shrunk.Y)
            .Map(picture => Warp(picture, width, height, at => (source(at) - least) * shrunk / part));
    }

    /// <summary>Warps with Catmull-Rom interpolation. Pixels that map outside the picture get alpha 0.</summary>
    public static Image Warp(Image picture, int width, int height, Func<Vector2, Vector2> source)
    {
        var result = new Image(width, height, hasAlpha: false) { IsDisplayReady = true };
        for (int i = 0; i < result.Data.Length; i++)
        {
            Vector2 at = source(new((i % width) + 0.5f, (i / width) + 0.5f));
            if (at.X >= 0 && at.Y >= 0 && at.X <= picture.Width && at.Y <= picture.Height)
            {
                result.Data[i] = Vector4.Max(Cubic(picture, at - new Vector2(0.5f)), Vector4.Zero);
            }
        }

        return result;
    }

    /// <summary>Catmull-Rom's weights of four pixels, at a share of the way between the middle two.</summary>
    public static Vector4 CubicWeights(float t) =>
        (new Vector4(-0.5f, 1.5f, -1.5f, 0.5f) * (t * t * t))
        + (new Vector4(1, -2.5f, 2, -0.5f) * (t * t))
        + new Vector4(-0.5f * t, 1, 0.5f * t, 0);

    // Adds a row to the sums of colour and of clipping, and returns whether any of it is clipped.
    private static bool Accumulate(Vector4[] row, float weight, Vector4 white, Vector4[] sum, Vector4[] shares)
    {
        bool clips = false;
        for (int x = 0; x < row.Length; x++)
        {
            sum[x] += row[x] * weight;
            if (Vector4.GreaterThanOrEqualAny(row[x], white))
            {
                shares[x] += Vector4.GreaterThanOrEqual(row[x], white) & new Vector4(weight);
                clips = true;
            }
        }

        return clips;
    }

    private static Vector4 Cubic(Image picture, Vector2 at)
    {
        var (left, top) = ((int)MathF.Floor(at.X), (int)MathF.Floor(at.Y));
        Vector4 across = CubicWeights(at.X - left),
            down = CubicWeights(at.Y - top),
            sum = default;
        for (int j = 0; j < 4; j++)
        {
            Span<Vector4> row = picture.Row(Math.Clamp(top + j - 1, 0, picture.Height - 1));
            for (int i = 0; i < 4; i++)
            {
                sum += row[Math.Clamp(left + i - 1, 0, picture.Width - 1)] * (across[i] * down[j]);
            }
        }

        return sum;
    }
}
