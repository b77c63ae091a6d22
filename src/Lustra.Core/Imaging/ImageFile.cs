namespace Lustra.Imaging;

/// <summary>Reads an image of any <see cref="ImageFormat"/>.</summary>
internal static class ImageFile
{
    public const string Formats = "EXR, Radiance HDR, PFM, PNG, JPEG, TIFF, WebP, TGA, BMP or PNM";

    // The extensions of common image formats that Lustra cannot read.
    private static readonly string[] Foreign = [".psd", ".psb", ".xcf", ".dds", ".jxl", ".jp2", ".gif", ".tx", ".ktx"];

    /// <summary>Whether a path names an image, though perhaps not of an <see cref="ImageFormat"/>.</summary>
    public static bool IsAnyImage(string path) =>
        ImageFormat.FromPath(path) is not null || Foreign.Contains(FileNames.Extension(path));

    public static Image Read(InputFile file, ImageOptions options, AlphaUse alpha = AlphaUse.Cover)
    {
        using StoredImage stored = Open(file, options);
        return stored.ToImage(isColor: !options.IsData && alpha != AlphaUse.Only, alpha);
    }

    public static StoredImage Open(InputFile file, ImageOptions options)
    {
        // Most raw files are also TIFFs, whose first picture is a thumbnail. So the list is searched from its end,
        // where camera raw is.
        ImageFormat? format = ImageFormat.All.LastOrDefault(format => format.Decoder?.Recognizes(file) == true);
        StoredImage stored = format?.Decoder?.Read(file, options) ?? BitmapFile.Read(file);
        stored.Path = file.Path;
        if (options.Layer is not null && format != ImageFormat.Exr)
        {
            stored.Warnings.Add(new(Code.OptionUnused, $"{ImageOption.Layer} does nothing, as only EXR has layers."));
        }

        return stored;
    }

    /// <summary>Whether the size in its header is one that can be read.</summary>
    public static bool IsWithinLimits(InputFile file) =>
        SizeOf(file) is var (width, height) && Image.SizeProblem(width, height) is null;

    /// <summary>As its header states it; one pixel if that is not known before decoding.</summary>
    public static (long Width, long Height) SizeOf(InputFile file) =>
        (
            ImageFormat.All.LastOrDefault(format => format.Decoder?.Recognizes(file) == true) is { } format
                ? format.SizeOf?.Invoke(file)
                : BitmapFile.SizeOf(file)
        ) ?? (1, 1);

    /// <summary>
    /// Whether a file claims so many pixels for its length that it must be test-decoded before the image is allocated.
    /// </summary>
    public static bool IsDense(InputFile file, long width, long height) =>
        width * height > Math.Max(1 << 22, 16L * file.Bytes.Length);

    /// <summary>Checks a size that a file states, before any memory is taken for it.</summary>
    public static void CheckSize(InputFile file, long width, long height)
    {
        if (Image.SizeProblem(width, height) is { } problem)
        {
            throw file.Error(Code.TooLarge, $"{problem}. Use a smaller image, or export this one again.");
        }
    }

    /// <summary>For a file that is in none of the formats.</summary>
    public static LustraException Unknown(InputFile file) =>
        Foreign.Contains(file.Extension)
            ? file.Unsupported($"the format {file.Extension[1..].ToUpperInvariant()}", $"Save it as {Formats}.")
            : file.Error(Code.UnknownFormat, $"this is not an image that Lustra reads. Use {Formats}.");
}
