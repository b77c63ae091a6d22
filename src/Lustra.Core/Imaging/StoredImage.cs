using Lustra.Imaging.Color;
using SixLabors.ImageSharp.Advanced;
using SixLabors.ImageSharp.PixelFormats;
using Bitmap = SixLabors.ImageSharp.Image<SixLabors.ImageSharp.PixelFormats.Rgba64>;

namespace Lustra.Imaging;

/// <summary>What a file's fourth channel is.</summary>
internal enum AlphaKind
{
    Straight,
    Premultiplied,

    /// <summary>Some other data, not opacity.</summary>
    Unrelated,
}

/// <summary>How a caller uses the fourth channel: as opacity, not at all, or alone.</summary>
internal enum AlphaUse
{
    Cover,
    Ignore,

    /// <summary>Alpha alone, as a grey image.</summary>
    Only,
}

/// <summary>
/// A file's samples as they are stored, in 16-bit levels or in floats, and what the file says of them. Rows are turned
/// upright as they are read.
/// </summary>
internal sealed class StoredImage : IDisposable
{
    private readonly Bitmap? levels;
    private readonly Image? floats;

    public StoredImage(Bitmap levels) => this.levels = levels;

    public StoredImage(Image floats) =>
        (this.floats, Alpha) = (floats, floats.HasAlpha ? AlphaKind.Premultiplied : AlphaKind.Unrelated);

    /// <summary>Its file, for messages.</summary>
    public string Path { get; set; } = "image";

    /// <summary>Whether the file is known to have no fourth channel.</summary>
    public bool LacksAlpha { get; set; }

    public bool IsFloat => floats is not null;

    /// <summary>Whether the samples had more than 8 bits.</summary>
    public bool IsDeep { get; set; }

    public AlphaKind Alpha { get; set; }

    public ColorTag? Color { get; set; }

    /// <summary>As TIFF and EXIF count it: 1 is upright, and from 5 to 8 rows are stored as columns.</summary>
    public int Orientation { get; set; } = 1;

    /// <summary>Over how many pixels across and down a JPEG's decoder repeats each sample of chroma.</summary>
    public (int Across, int Down) ChromaBlock { get; set; } = (1, 1);

    public CameraSettings Settings { get; set; }

    /// <summary>Null unless the header says.</summary>
    public EnvironmentLayout? Layout { get; set; }

    public List<LustraWarning> Warnings { get; } = [];

    public int Width => IsTransposed ? StoredSize.Height : StoredSize.Width;

    public int Height => IsTransposed ? StoredSize.Width : StoredSize.Height;

    private bool IsTransposed => Orientation is >= 5 and <= 8;

    private (int Width, int Height) StoredSize =>
        floats is null ? (levels!.Width, levels.Height) : (floats.Width, floats.Height);

    /// <summary>The space that the file states, or else the given one. One that cannot be applied is refused.</summary>
    public ColorSpace SpaceOr(ColorSpace fallback)
    {
        if (Color is { Problem: { } unsupported, IsDamaged: false })
        {
            throw new LustraException(
                Code.Unsupported,
                Path,
                $"it has {unsupported}, which is unsupported. Convert it to sRGB."
            );
        }

        if (Color?.Problem is { } problem)
        {
            Warnings.Add(
                new(
                    Code.ColorNotApplied,
                    $"it has {problem}, so its colour space is lost, and is taken as "
                        + $"{(fallback == ColorSpace.Srgb ? "sRGB" : "linear Rec. 709")}."
                )
            );
        }

        if (Color?.HdrWhite is { } white)
        {
            Warnings.Add(
                LustraWarning.Decision(Code.HdrWhite, $"{white} is read as 1, being the white of ITU-R BT.2408.")
            );
        }

        return Color?.Space ?? fallback;
    }

    /// <summary>Part of a row, through the space's curves but not its matrix.</summary>
    public void ReadRow(int y, int left, Span<Vector4> row, ColorSpace space, bool dividesByAlpha = false)
    {
        var (x0, y0) = StoredPlace(left, y);
        var (x1, y1) = StoredPlace(left + 1, y);
        var (stepX, stepY) = (x1 - x0, y1 - y0);
        if (floats is not null)
        {
            for (int i = 0; i < row.Length; i++)
            {
                Vector4 pixel = floats.Data[((y0 + (i * stepY)) * floats.Width) + x0 + (i * stepX)];
                row[i] = dividesByAlpha && pixel.W > 0 ? (pixel / pixel.W) with { W = pixel.W } : pixel;
            }

            space.ApplyCurves(row);
            return;
        }

        var (red, green, blue) = (space.Levels[0], space.Levels[1], space.Levels[2]);
        ReadOnlySpan<Rgba64> line = levels!.DangerousGetPixelRowMemory(y0).Span;
        for (int i = 0; i < row.Length; i++)
        {
            Rgba64 sample = stepY == 0 ? line[x0 + (i * stepX)] : levels![x0, y0 + (i * stepY)];
            sample = dividesByAlpha ? Divided(sample) : sample;
            row[i] = new(red[sample.R], green[sample.G], blue[sample.B], sample.A / 65535f);
        }
    }

    /// <summary>
    /// Converts colour to linear Rec. 709, and leaves data as it is. A float image may be converted in place, so call
    /// it once.
    /// </summary>
    public Image ToImage(bool isColor, AlphaUse use)
    {
        ColorSpace space = isColor ? SpaceOr(IsFloat ? ColorSpace.Linear : ColorSpace.Srgb) : ColorSpace.Linear;

        // Premultiplied floats are already in Image's form, and may have emission where alpha is 0.
        bool isReady = IsFloat && Alpha == AlphaKind.Premultiplied && use == AlphaUse.Cover,
            covers = isColor && use == AlphaUse.Cover && Alpha != AlphaKind.Unrelated,
            isOpaque = true;
        Vector4[] pixels = Orientation == 1 && floats is not null ? floats.Data : new Vector4[Width * Height];
        for (int y = 0; y < Height; y++)
        {
            Span<Vector4> row = pixels.AsSpan(y * Width, Width);
            ReadRow(y, 0, row, space, dividesByAlpha: isColor && Alpha == AlphaKind.Premultiplied && !isReady);
            space.ApplyMatrix(row);
            foreach (ref Vector4 pixel in isReady ? [] : row)
            {
                isOpaque &= pixel.W == 1;
                pixel =
                    use == AlphaUse.Only
                        ? new(new Vector3(pixel.W), 1)
                        : (pixel with { W = 1 }) * (covers ? pixel.W : 1);
            }
        }

        if (use == AlphaUse.Only && isOpaque)
        {
            Warnings.Add(
                LustraWarning.Decision(Code.NoAlpha, "its alpha is wanted, and is 1, as it is opaque all over.")
            );
        }

        return new(Width, Height, hasAlpha: isReady || (covers && !isOpaque), pixels)
        {
            Path = Path,
            IsDisplayReady = !IsFloat && !(isColor && Color?.HdrWhite is not null),
            StatedLayout = Layout,
            Warnings = Warnings,
        };
    }

    public void Dispose() => levels?.Dispose();

    private static Rgba64 Divided(Rgba64 sample) =>
        sample.A == 0 ? sample : new(sample.ToVector4() / (sample.A / 65535f)) { A = sample.A };

    private (int X, int Y) StoredPlace(int x, int y)
    {
        (x, y) = IsTransposed ? (y, x) : (x, y);
        return (
            Orientation is 2 or 3 or 7 or 8 ? StoredSize.Width - 1 - x : x,
            Orientation is 3 or 4 or 6 or 7 ? StoredSize.Height - 1 - y : y
        );
    }
}
