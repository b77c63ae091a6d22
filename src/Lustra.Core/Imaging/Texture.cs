namespace Lustra.Imaging;

/// <summary>An image as a map: filtered bilinearly and repeated, with v upward. It has one channel or three.</summary>
internal sealed class Texture
{
    private readonly float[] values;
    private readonly int width,
        height,
        channels;
    private readonly float repeat;

    /// <summary>Copies an image through a function. With one channel, the result's red is kept.</summary>
    public Texture(Image image, int channels, float repeat, Func<Rgb, Rgb> convert)
    {
        (width, height, this.channels, this.repeat) = (image.Width, image.Height, channels, repeat);

        // Two spare floats let the last texel be loaded as three, like any other.
        values = new float[(image.Data.Length * channels) + 2];
        Rgb sum = default;
        for (int y = 0, next = 0; y < height; y++)
        {
            Rgb rowSum = default;
            foreach (Vector4 pixel in image.Row(y))
            {
                Rgb value = convert(Rgb.From(pixel.W > 0 ? pixel / pixel.W : pixel));
                (values[next], values[next + 1], values[next + 2]) = (value.R, value.G, value.B);
                (next, rowSum) = (next + channels, rowSum + value);
            }

            sum += rowSum / width;
        }

        Mean = sum / height;
    }

    private Texture(Texture source, int channel, Func<float, float> convert)
    {
        (width, height, channels, repeat, Mean) = (
            source.width,
            source.height,
            1,
            source.repeat,
            new(convert(source.Mean[channel]))
        );
        values =
        [
            .. Enumerable.Range(0, width * height).Select(i => convert(source.values[(i * source.channels) + channel])),
            0,
            0,
        ];
    }

    public Rgb Mean { get; }

    /// <summary>Its size in texels, and its copies in a unit of texture coordinates.</summary>
    public (int Width, int Height, float Repeat) Extent => (width, height, repeat);

    /// <summary>One channel, through a linear function.</summary>
    public Texture Channel(int channel, Func<float, float> convert) => new(this, channel, convert);

    /// <summary>The filtered values. One channel gives a grey.</summary>
    public RgbWide Sample(in Vector2Wide uv)
    {
        var columns = new FilterAxis(Fraction(uv.X * repeat), width, wraps: true);
        var rows = new FilterAxis(1 - Fraction(uv.Y * repeat), height, wraps: true);
        Unsafe.SkipInit(out LaneTexels texels);
        for (int lane = 0; lane < Lanes; lane++)
        {
            var (left, right, across) = columns.At(lane);
            var (top, bottom, down) = rows.At(lane);
            Vector3 upper = Vector3.Lerp(Texel(left, top), Texel(right, top), across);
            Vector3 lower = Vector3.Lerp(Texel(left, bottom), Texel(right, bottom), across);
            texels[lane] = Vector3.Lerp(upper, lower, down).AsVector4();
        }

        RgbWide color = Transpose.Load(ref texels, out _);
        return channels == 1 ? new(color.R) : color;
    }

    /// <summary>As <see cref="Sample"/>, but the edges are held and do not wrap.</summary>
    public RgbWide SampleClamped(in Vector2Wide uv) =>
        Sample(new(Clamp(uv.X, 0.5f / width, 1 - (0.5f / width)), Clamp(uv.Y, 0.5f / height, 1 - (0.5f / height))));

    [MethodImpl(AggressiveInlining)]
    private Vector3 Texel(int x, int y) => new(values.AsSpan(((y * width) + x) * channels, 3));
}
