namespace Lustra.Capture.Flat.Pictures;

/// <summary>
/// A photograph on the grid of the maps, in linear half floats. A clipped channel is stored negated, since it is only a
/// lower bound, and a pixel outside the photograph is NaN.
/// </summary>
internal sealed class Shot
{
    private readonly Half[] values;
    private float? clipped;

    /// <param name="path">Its file.</param>
    /// <param name="picture">Alpha under a half marks what was not seen.</param>
    /// <param name="white">The value from which a channel counts as clipped.</param>
    public Shot(string path, Image picture, float white)
    {
        (Path, Width, Height, values) = (path, picture.Width, picture.Height, new Half[3 * picture.Data.Length]);
        for (int i = 0; i < picture.Data.Length; i++)
        {
            Vector4 pixel = picture.Data[i];
            for (int c = 0; c < 3; c++)
            {
                float value = Math.Clamp(pixel[c], 0, 6e4f);
                values[(3 * i) + c] = pixel.W < 0.5f ? Half.NaN : (Half)(value >= white ? -value : value);
            }
        }
    }

    private Shot(Shot other, Half[] values) =>
        (Path, Width, Height, this.values) = (other.Path, other.Width, other.Height, values);

    public string Path { get; }

    public string Name => System.IO.Path.GetFileName(Path);

    public int Width { get; }

    public int Height { get; }

    /// <summary>The share of its pixels that have a clipped channel.</summary>
    public float Clipped =>
        clipped ??= (float)Enumerable.Range(0, Width * Height).Count(i => this[i].Min < 0) / (Width * Height);

    /// <summary>The stored value: negative where clipped, and NaN where missing.</summary>
    public Rgb this[int pixel]
    {
        [MethodImpl(AggressiveInlining)]
        get => new((float)values[3 * pixel], (float)values[(3 * pixel) + 1], (float)values[(3 * pixel) + 2]);
    }

    /// <summary>A quantile, over the pixels, of the largest channel.</summary>
    public float Level(float share) =>
        Raster.Quantile(share, Width * Height, i => this[i] is { IsFinite: true } value ? value.Map(MathF.Abs).Max : 0);

    public Raster Lightness() =>
        Raster.Of(Width, Height, i =>
            this[i] is { IsFinite: true } value ? Raster.LightnessOf(Vector4.Abs(value.ToVector4())) : 0
        );

    public RgbWide Read(WideInt pixels)
    {
        RgbWide packet = default;
        for (int lane = 0; lane < Lanes; lane++)
        {
            packet[lane] = this[Lane(ref pixels, lane)];
        }

        return packet;
    }

    /// <summary>A copy with each pixel multiplied by a positive factor, or by NaN to hide it.</summary>
    public Shot Times(Func<int, Rgb> factor) => With(i => this[i] * factor(i));

    /// <summary>A copy with a dark frame subtracted, which removes ambient light.</summary>
    public Shot Without(Shot dark) =>
        With(i =>
        {
            Vector3 own = this[i].ToVector3(),
                left = Vector3.Max(Vector3.Abs(own) - Vector3.Abs(dark[i].ToVector3()), Vector3.Zero);
            return Rgb.From(Vector3.CopySign(left, own).AsVector4());
        });

    /// <summary>A copy no wider than this. A channel stays clipped where most of what it covers was.</summary>
    public Shot NoWiderThan(int width)
    {
        if (Width <= width)
        {
            return this;
        }

        Garbage.Sweep(32L * Width * Height);
        int height = Math.Max((int)Math.Round((double)Height * width / Width), 1);
        Image picture = ToImage(),
            small = picture.Shrunk(width, height);
        for (int i = 0; i < picture.Data.Length; i++)
        {
            picture.Data[i] = this[i].Map(value => value < 0 ? -1 : 1).ToVector4();
        }

        Vector4[] signs = picture.Shrunk(width, height).Data;
        return new Shot(Path, small, float.PositiveInfinity).With(i =>
            Rgb.From(small.Data[i].W < 0.99f ? new(float.NaN) : Vector4.CopySign(small.Data[i], signs[i]))
        );
    }

    /// <summary>Converts to an image in which missing pixels are transparent black.</summary>
    public Image ToImage()
    {
        var image = new Image(Width, Height, hasAlpha: false) { IsDisplayReady = true };
        for (int i = 0; i < image.Data.Length; i++)
        {
            image.Data[i] = this[i] is { IsFinite: true } value ? Vector4.Abs(value.ToVector4(1)) : default;
        }

        return image;
    }

    private Shot With(Func<int, Rgb> pixel)
    {
        var scaled = new Half[values.Length];
        for (int i = 0; i < Width * Height; i++)
        {
            Rgb value = pixel(i);
            for (int c = 0; c < 3; c++)
            {
                scaled[(3 * i) + c] = (Half)Math.Clamp(value[c], -6e4f, 6e4f);
            }
        }

        return new(this, scaled);
    }
}
