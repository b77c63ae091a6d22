namespace Lustra.Imaging;

/// <summary>A single-channel image of floats, top row first.</summary>
internal sealed class Raster(int width, int height)
{
    public int Width => width;

    public int Height => height;

    public float[] Values { get; } = new float[width * height];

    public ref float this[int x, int y] => ref Values[(y * width) + x];

    public static Raster Of(int width, int height, Func<int, float> value)
    {
        var raster = new Raster(width, height);
        for (int i = 0; i < raster.Values.Length; i++)
        {
            raster.Values[i] = value(i);
        }

        return raster;
    }

    public static Raster Of(Image image, Func<Vector4, float> value) =>
        Of(image.Width, image.Height, i => value(image.Data[i]));

    /// <summary>The square root of the mean of the channels, which is near to how bright they look.</summary>
    public static float LightnessOf(Vector4 pixel) => MathF.Sqrt((pixel.X + pixel.Y + pixel.Z) / 3);

    public static Raster Lightness(Image image) => Of(image, LightnessOf);

    public Raster Map(Func<float, float> function) => Of(width, height, i => function(Values[i]));

    public Raster Zip(Raster other, Func<float, float, float> function) =>
        Of(width, height, i => function(Values[i], other.Values[i]));

    public float Mean() => Values.Average();

    /// <summary>An approximate quantile, from a few thousand evenly spaced pixels.</summary>
    public float Quantile(float share) => Quantile(share, Values.Length, i => Values[i]);

    /// <summary>The same for values that a function gives.</summary>
    public static float Quantile(float share, int count, Func<int, float> value)
    {
        float[] some = new float[Math.Min(count, 4099)];
        for (int i = 0; i < some.Length; i++)
        {
            some[i] = value((int)((long)i * count / some.Length));
        }

        Array.Sort(some);
        return some[(int)(share * (some.Length - 1))];
    }

    /// <summary>Bilinear, with the centre of the first pixel at (0.5, 0.5). The edges carry on outward.</summary>
    public float Sample(Vector2 at) => new Grid<float>(Values, width, height).Sample(at).X;

    /// <summary>The change from one pixel to the next, to the right or downward, by central differences.</summary>
    public Raster Derivative(bool isAcross) => Of(width, height, i =>
        {
            var (at, size, stride) = isAcross ? (i % width, width, 1) : (i / width, height, width);
            return (Values[at + 1 < size ? i + stride : i] - Values[at > 0 ? i - stride : i]) / 2;
        });

    /// <summary>A Gaussian blur, with its kernel renormalised at the borders.</summary>
    public Raster Blurred(float sigma)
    {
        // A wide blur is done on a coarser grid, so that its time does not grow with its width.
        int step = (int)(sigma / 3);
        if (step < 2)
        {
            return BlurredDown(sigma).Transposed().BlurredDown(sigma).Transposed();
        }

        return Shrunk(step).Blurred(sigma / step).Enlarged(step, width, height);
    }

    /// <summary>Upsamples bilinearly, the inverse of <see cref="Shrunk"/>.</summary>
    public Raster Enlarged(int step, int columns, int rows) =>
        Of(columns, rows, i => Sample(new Vector2((i % columns) + 0.5f, (i / columns) + 0.5f) / step));

    /// <summary>Downsamples by a box filter of <paramref name="step"/> pixels a side.</summary>
    public Raster Shrunk(int step)
    {
        Raster sums = new((width + step - 1) / step, (height + step - 1) / step);
        for (int y = 0; y < height; y++)
        {
            int rows = Math.Min(step, height - (y / step * step));
            for (int x = 0; x < width; x++)
            {
                sums[x / step, y / step] += this[x, y] / (rows * Math.Min(step, width - (x / step * step)));
            }
        }

        return sums;
    }

    public Raster Transposed()
    {
        var turned = new Raster(height, width);
        for (int y = 0; y < height; y++)
        {
            for (int x = 0; x < width; x++)
            {
                turned[y, x] = this[x, y];
            }
        }

        return turned;
    }

    private Raster BlurredDown(float sigma)
    {
        var blurred = new Raster(width, height);
        int reach = (int)MathF.Ceiling(3 * sigma);
        float[] kernel = [.. Enumerable.Range(0, reach + 1).Select(i => MathF.Exp(-0.5f * i * i / (sigma * sigma)))];
        for (int y = 0; y < height; y++)
        {
            var (first, last) = (Math.Max(y - reach, 0), Math.Min(y + reach, height - 1));
            float total = 0;
            for (int row = first; row <= last; row++)
            {
                total += kernel[Math.Abs(row - y)];
            }

            Span<float> target = blurred.Values.AsSpan(y * width, width);
            for (int row = first; row <= last; row++)
            {
                ReadOnlySpan<float> source = Values.AsSpan(row * width, width);
                float share = kernel[Math.Abs(row - y)] / total;
                int x = 0;
                for (; x + Lanes <= width; x += Lanes)
                {
                    (new Wide(target[x..]) + (new Wide(source[x..]) * share)).CopyTo(target[x..]);
                }

                for (; x < width; x++)
                {
                    target[x] += source[x] * share;
                }
            }
        }

        return blurred;
    }
}
