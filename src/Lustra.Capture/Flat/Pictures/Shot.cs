namespace Lustra.Capture.Flat.Pictures;

/// <summary>
/// A photograph on the grid of the maps, in linear half floats. A channel of which a noticeable part was clipped is
/// stored negated, since it is only a lower bound, and a pixel outside the photograph is NaN.
/// </summary>
internal sealed class Shot
{
    // The share of a pixel from which its clipped part makes it a lower bound. Were a few glints enough, nothing would
    // stop a fit from overshooting them.
    private const float Noticeable = 1 / 3f;

    private readonly Half[] values;

    // The channels that were clipped only in part, so that shrinking in two steps marks what one step would.
    private readonly (int Index, float Share)[] partly;

    /// <param name="path">Its file.</param>
    /// <param name="picture">Alpha under a half marks what was not seen.</param>
    /// <param name="white">The value from which a channel counts as clipped.</param>
    public Shot(string path, Image picture, float white)
        : this(path, picture, i => ClippingOf(picture.Data[i], white)) { }

    public Shot(string path, Resampled photo)
        : this(path, photo.Picture, i => photo.Clipped?.Data[i] ?? default) { }

    private Shot(string path, Image picture, Func<int, Vector4> clipping)
    {
        (Path, Width, Height, values) = (path, picture.Width, picture.Height, new Half[3 * picture.Data.Length]);
        List<(int, float)> some = [];
        double clipped = 0;
        for (int i = 0; i < picture.Data.Length; i++)
        {
            Vector4 pixel = Vector4.Clamp(picture.Data[i], Vector4.Zero, new(6e4f)),
                shares = pixel.W < 0.5f ? default : clipping(i);
            clipped += MathF.Min(shares.W, 1);
            for (int c = 0; c < 3; c++)
            {
                values[(3 * i) + c] = pixel.W < 0.5f ? Half.NaN : (Half)(shares[c] < Noticeable ? pixel[c] : -pixel[c]);
                if (shares[c] is > 0 and < 0.999f)
                {
                    some.Add(((3 * i) + c, shares[c]));
                }
            }
        }

        (partly, Clipped) = ([.. some], (float)(clipped / picture.Data.Length));
    }

    private Shot(Shot other, Half[] values) =>
        (Path, Width, Height, Clipped, partly, this.values) =
            (other.Path, other.Width, other.Height, other.Clipped, other.partly, values);

    public string Path { get; }

    public string Name => System.IO.Path.GetFileName(Path);

    public int Width { get; }

    public int Height { get; }

    /// <summary>The share of the photograph's own pixels that have a clipped channel.</summary>
    public float Clipped { get; private init; }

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

    /// <summary>A copy no wider than this, clipped as if it had been read at that size.</summary>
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
            picture.Data[i] = this[i].Map(value => value < 0 ? 1 : 0).ToVector4();
        }

        foreach (var (index, share) in partly)
        {
            picture.Data[index / 3][index % 3] = share;
        }

        foreach (ref Vector4 pixel in small.Data.AsSpan())
        {
            pixel.W = pixel.W < 0.99f ? 0 : 1;
        }

        return new(Path, new Resampled(small, picture.Shrunk(width, height))) { Clipped = Clipped };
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

    private static Vector4 ClippingOf(Vector4 pixel, float white) =>
        Vector4.GreaterThanOrEqual(pixel with { W = Rgb.From(pixel).Max }, new(white)) & Vector4.One;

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
