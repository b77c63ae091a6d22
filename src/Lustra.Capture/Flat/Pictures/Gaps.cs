namespace Lustra.Capture.Flat.Pictures;

/// <summary>Filters for rasters in which NaN marks a pixel that is not known.</summary>
internal static class Gaps
{
    /// <summary>Zero if no pixel is known.</summary>
    public static float KnownMean(this Raster raster)
    {
        var (sum, count) = (0.0, 0);
        foreach (float value in raster.Values)
        {
            (sum, count) = float.IsNaN(value) ? (sum, count) : (sum + value, count + 1);
        }

        return (float)(sum / Math.Max(count, 1));
    }

    /// <summary>The median of a few thousand of the known pixels.</summary>
    public static float KnownMedian(this Raster raster) =>
        raster.Values.Where((value, i) => i % ((raster.Values.Length / 4099) | 1) == 0 && !float.IsNaN(value)).Median();

    /// <summary>The standard deviation about zero, from the median, so that a few glints do not count.</summary>
    public static float Spread(this Raster raster) => raster.Map(MathF.Abs).KnownMedian() / 0.6745f;

    public static float Variance(this Raster raster)
    {
        float mean = raster.KnownMean();
        return raster.Map(value => (value - mean) * (value - mean)).KnownMean();
    }

    public static Raster Or(this Raster raster, float standIn) =>
        raster.Map(value => float.IsNaN(value) ? standIn : value);

    public static Raster Without(this Raster raster, Func<int, bool> isHidden) =>
        Raster.Of(raster.Width, raster.Height, i => isHidden(i) ? float.NaN : raster.Values[i]);

    /// <summary>
    /// A Gaussian blur of the known pixels, of this share of the width. Deep in a gap it tends to their mean.
    /// </summary>
    public static Raster Local(this Raster raster, float share)
    {
        const float Doubt = 1e-3f;
        float mean = raster.KnownMean(),
            sigma = MathF.Max(share * raster.Width, 0.3f);
        Raster weights = raster.Map(value => float.IsNaN(value) ? 0 : 1).Blurred(sigma);
        return raster.Or(0).Blurred(sigma).Zip(weights, (sum, weight) => (sum + (Doubt * mean)) / (weight + Doubt));
    }

    /// <summary>What <see cref="Local"/> leaves.</summary>
    public static Raster Detail(this Raster raster, float share) => raster.Zip(raster.Local(share), (a, b) => a - b);

    /// <summary>A copy no wider than this, by a box filter. What covers a gap is not known.</summary>
    public static Raster NoWiderThan(this Raster raster, int width)
    {
        if (raster.Width <= width)
        {
            return raster;
        }

        int height = Math.Max((int)Math.Round((double)raster.Height * width / raster.Width), 1);
        return raster.Shorter(height).Transposed().Shorter(width).Transposed();
    }

    private static Raster Shorter(this Raster raster, int height)
    {
        var result = new Raster(raster.Width, height);
        double step = (double)raster.Height / height;
        for (int y = 0; y < height; y++)
        {
            for (int from = (int)(y * step); from < Math.Min(((y + 1) * step) - 1e-6, raster.Height); from++)
            {
                float share = (float)((Math.Min(from + 1, (y + 1) * step) - Math.Max(from, y * step)) / step);
                for (int x = 0; x < raster.Width; x++)
                {
                    result[x, y] += share * raster[x, from];
                }
            }
        }

        return result;
    }
}
