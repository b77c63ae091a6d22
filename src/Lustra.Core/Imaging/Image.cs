namespace Lustra.Imaging;

/// <summary>A picture in linear Rec. 709, top row first. Colours are premultiplied by alpha.</summary>
public sealed partial class Image
{
    internal const int MaxSide = 1 << 15,
        MaxPixels = 1 << 27;

    internal Image(int width, int height, bool hasAlpha, Vector4[]? pixels = null)
    {
        (Width, Height, HasAlpha) = (width, height, hasAlpha);
        Data = pixels ?? new Vector4[checked(width * height)];
    }

    /// <summary>The number of columns.</summary>
    public int Width { get; }

    /// <summary>The number of rows.</summary>
    public int Height { get; }

    /// <summary>Whether alpha is kept when the image is saved.</summary>
    public bool HasAlpha { get; private set; }

    /// <summary>
    /// The pixels themselves, to read or to change: red, green, blue and alpha, row by row from the top.
    /// </summary>
    public Span<Vector4> Pixels => Data;

    /// <summary>What was dropped or guessed in reading its file.</summary>
    public IReadOnlyList<LustraWarning> Warnings { get; internal init; } = [];

    /// <summary>Its file, for messages.</summary>
    internal string Path { get; init; } = "image";

    /// <summary>Null unless its file's header says.</summary>
    internal EnvironmentLayout? StatedLayout { get; init; }

    /// <summary>Whether the values are display-referred, and so must not be tone-mapped again.</summary>
    internal bool IsDisplayReady { get; init; }

    internal ToneMap DefaultToneMap => IsDisplayReady ? ToneMap.Clip : ToneMap.Soft;

    internal Vector4[] Data { get; }

    internal Grid<Vector4> Grid => new(Data, Width, Height);

    /// <summary>The colour in column <paramref name="x"/> of row <paramref name="y"/>.</summary>
    public Rgb this[int x, int y] => Rgb.From(Row(y)[x]);

    /// <summary>Makes an opaque image from a copy of colours, row by row from the top.</summary>
    /// <exception cref="LustraException">The size is out of range, or is not that of the span.</exception>
    public static Image FromPixels(int width, int height, ReadOnlySpan<Rgb> pixels)
    {
        Image image = ForPixels(width, height, pixels.Length, hasAlpha: false);
        for (int i = 0; i < pixels.Length; i++)
        {
            image.Data[i] = pixels[i].ToVector4(1);
        }

        return image;
    }

    /// <summary>
    /// Makes an image from a copy of red, green, blue and alpha, laid out as <see cref="Pixels"/> is.
    /// </summary>
    /// <exception cref="LustraException">The size is out of range, or is not that of the span.</exception>
    public static Image FromPixels(int width, int height, ReadOnlySpan<Vector4> pixels)
    {
        Image image = ForPixels(width, height, pixels.Length, hasAlpha: true);
        pixels.CopyTo(image.Data);
        image.HasAlpha = Array.Exists(image.Data, pixel => pixel.W != 1);
        return image;
    }

    /// <summary>How much of a pixel is covered, from 0 to 1.</summary>
    public float Alpha(int x, int y) => Row(y)[x].W;

    /// <summary>A copy of the same shape with no side above <paramref name="side"/>, by a box filter.</summary>
    public Image ShrinkToFit(int side)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(side);
        float scale = MathF.Min((float)side / Math.Max(Width, Height), 1);
        return Shrunk(Math.Max((int)MathF.Round(Width * scale), 1), Math.Max((int)MathF.Round(Height * scale), 1));
    }

    /// <summary>The next mipmap level: half of each side, by a box filter.</summary>
    public Image Halved() => Shrunk(Math.Max(Width / 2, 1), Math.Max(Height / 2, 1));

    /// <summary>Why no image can have this size, or null if one can.</summary>
    internal static string? SizeProblem(long width, long height) =>
        width is < 1 or > MaxSide || height is < 1 or > MaxSide || width * height > MaxPixels
            ? $"the dimensions {width} x {height} are outside the limits: "
                + $"sides of 1 to {MaxSide}, and {MaxPixels} pixels in all"
            : null;

    internal Span<Vector4> Row(int y) =>
        (uint)y < Height ? Data.AsSpan(y * Width, Width) : throw new ArgumentOutOfRangeException(nameof(y));

    /// <summary>A smaller copy, each pixel the mean of the area that it covers.</summary>
    internal Image Shrunk(int width, int height)
    {
        var result = new Image(width, height, HasAlpha) { IsDisplayReady = IsDisplayReady };
        double stepX = (double)Width / width,
            stepY = (double)Height / height;
        static float Overlap(int source, int target, double step) =>
            (float)((Math.Min(source + 1, (target + 1) * step) - Math.Max(source, target * step)) / step);

        for (int y = 0; y < height; y++)
        {
            for (int fromY = (int)(y * stepY); fromY < Math.Min((y + 1) * stepY, Height); fromY++)
            {
                Span<Vector4> source = Row(fromY),
                    target = result.Row(y);
                float share = Overlap(fromY, y, stepY);
                for (int x = 0; x < width; x++)
                {
                    for (int fromX = (int)(x * stepX); fromX < Math.Min((x + 1) * stepX, Width); fromX++)
                    {
                        target[x] += source[fromX] * (share * Overlap(fromX, x, stepX));
                    }
                }
            }
        }

        return result;
    }

    /// <summary>Makes every pixel opaque, in place, as if black lay behind it.</summary>
    internal Image OverBlack()
    {
        foreach (ref Vector4 pixel in Data.AsSpan())
        {
            pixel.W = 1;
        }

        return this;
    }

    /// <summary>Composites another image over this one, with its top left corner at the given pixel.</summary>
    internal void Draw(Image other, int left, int top)
    {
        for (int y = 0; y < other.Height; y++)
        {
            Span<Vector4> source = other.Row(y),
                target = Row(top + y).Slice(left, other.Width);
            for (int x = 0; x < source.Length; x++)
            {
                target[x] = source[x] + (target[x] * (1 - source[x].W));
            }
        }
    }

    private static Image ForPixels(int width, int height, int count, bool hasAlpha) =>
        (
            SizeProblem(width, height)
            ?? (count == width * height ? null : $"{width} x {height} is not the {count} pixels given")
        )
            is { } problem
            ? throw new LustraException(Code.BadOption, $"Cannot make an image: {problem}.")
            : new(width, height, hasAlpha);
}
