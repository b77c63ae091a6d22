namespace Lustra.Imaging;

/// <summary>An image as a map: filtered bilinearly and repeated, with v upward. It has one channel or three.</summary>
internal class Texture
{
    // One of the two is null.
    private readonly float[]? greys;
    private readonly Vector3[]? colors;
    private readonly int width,
        height;
    private readonly float repeat;

    /// <summary>Copies an image through a function. With one channel, the result's red is kept.</summary>
    public Texture(Image image, int channels, float repeat, Func<Rgb, Rgb> convert)
    {
        (width, height, this.repeat) = (image.Width, image.Height, repeat);
        (greys, colors) = channels == 1 ? (new float[width * height], colors) : (greys, new Vector3[width * height]);
        for (int y = 0, next = 0; y < height; y++)
        {
            Rgb rowSum = default;
            foreach (Vector4 pixel in image.Row(y))
            {
                Rgb value = convert(Rgb.From(pixel.W > 0 ? pixel / pixel.W : pixel));
                greys?[next] = value.R;
                colors?[next] = value.ToVector3();
                (next, rowSum) = (next + 1, rowSum + value);
            }

            Mean += rowSum / width;
        }

        Mean /= height;
    }

    private Texture(Texture source, int channel, Func<float, float> convert)
    {
        (width, height, repeat) = source.Extent;
        Mean = new(convert(source.Mean[channel]));
        greys = [.. (source.greys ?? source.colors!.Select(color => color[channel])).Select(convert)];
    }

    /// <summary>For a map without texels of its own.</summary>
    protected Texture(Rgb mean) => (width, height, repeat, Mean, colors) = (1, 1, 1, mean, [mean.ToVector3()]);

    public Rgb Mean { get; }

    /// <summary>Its size in texels, and its copies in a unit of texture coordinates.</summary>
    public (int Width, int Height, float Repeat) Extent => (width, height, repeat);

    /// <summary>One channel, through a linear function.</summary>
    public Texture Channel(int channel, Func<float, float> convert) => new(this, channel, convert);

    public virtual RgbWide At(in SurfacePoint at) => Sample(at.Uv);

    /// <summary>The filtered values. One channel gives a grey.</summary>
    public RgbWide Sample(in Vector2Wide uv)
    {
        var (u, v) = (Fraction(uv.X * repeat), 1 - Fraction(uv.Y * repeat));
        return colors is null
            ? new Grid<float>(greys!, width, height).Sample(u, v, wrapsU: true, wrapsV: true)
            : new Grid<Vector3>(colors, width, height).Sample(u, v, wrapsU: true, wrapsV: true);
    }

    /// <summary>As <see cref="Sample"/>, but the edges are held and do not wrap.</summary>
    public RgbWide SampleClamped(in Vector2Wide uv) =>
        Sample(new(Clamp(uv.X, 0.5f / width, 1 - (0.5f / width)), Clamp(uv.Y, 0.5f / height, 1 - (0.5f / height))));
}
