using Lustra.Imaging.Exr;
using Lustra.Imaging.Tiff;

namespace Lustra.Imaging;

/// <summary>A format of image files. A file is read by its content, and written by its extension.</summary>
public sealed class ImageFormat
{
    private ImageFormat(string name, params string[] extensions) => (Name, Extensions) = (name, extensions);

    /// <summary>PNG, written at 8 bits.</summary>
    public static ImageFormat Png { get; } = new("PNG", ".png") { Writer = BitmapWriter.WritePng };

    /// <summary>JPEG, which has no alpha.</summary>
    public static ImageFormat Jpeg { get; } = new("JPEG", ".jpg", ".jpeg") { Writer = BitmapWriter.WriteJpeg };

    /// <summary>TIFF, which is only read.</summary>
    public static ImageFormat Tiff { get; } =
        new("TIFF", ".tif", ".tiff")
        {
            Decoder = (TiffDirectory.Recognizes, (file, _) => TiffFile.Read(file)),
            SizeOf = TiffFile.SizeOf,
        };

    /// <summary>OpenEXR, written as 32-bit floats.</summary>
    public static ImageFormat Exr { get; } =
        new("OpenEXR", ".exr")
        {
            IsLinear = true,
            Decoder = (ExrReader.Recognizes, ExrReader.Read),
            SizeOf = ExrReader.SizeOf,
            Writer = (stream, image, _) => ExrWriter.Write(stream, image),
        };

    /// <summary>Radiance RGBE.</summary>
    public static ImageFormat Hdr { get; } =
        new("Radiance HDR", ".hdr")
        {
            IsLinear = true,
            Decoder = (RadianceFile.Recognizes, (file, _) => RadianceFile.Read(file)),
            SizeOf = RadianceFile.SizeOf,
            Writer = (stream, image, _) => RadianceFile.Write(stream, image),
        };

    /// <summary>Portable float map.</summary>
    public static ImageFormat Pfm { get; } =
        new("PFM", ".pfm")
        {
            IsLinear = true,
            Decoder = (PfmFile.Recognizes, (file, _) => PfmFile.Read(file)),
            Writer = (stream, image, _) => PfmFile.Write(stream, image),
        };

    /// <summary>WebP, which is only read.</summary>
    public static ImageFormat WebP { get; } = new("WebP", ".webp");

    /// <summary>Truevision TGA, which is only read.</summary>
    public static ImageFormat Tga { get; } = new("TGA", ".tga");

    /// <summary>Windows bitmaps, which are only read.</summary>
    public static ImageFormat Bmp { get; } = new("BMP", ".bmp");

    /// <summary>Netpbm's PPM, PGM and PBM, which are only read.</summary>
    public static ImageFormat Pnm { get; } =
        new("PNM", ".ppm", ".pgm", ".pbm", ".pnm") { Decoder = (PnmFile.Recognizes, (file, _) => PnmFile.Read(file)) };

    /// <summary>HEIC and AVIF, which are read through <c>heif-convert</c> if that is on the PATH.</summary>
    public static ImageFormat Heic { get; } =
        new("HEIC", ".heic", ".heif", ".hif", ".avif")
        {
            Helper = CameraFile.Heif,
            Decoder = (CameraFile.IsHeif, (file, _) => CameraFile.ReadHeif(file)),
        };

    /// <summary>
    /// DNG and cameras' own raw files, which are read through <c>dcraw_emu</c> if that is on the PATH.
    /// </summary>
    public static ImageFormat CameraRaw { get; } =
        new("camera raw", CameraFile.RawExtensions)
        {
            Helper = CameraFile.Raw,
            Decoder = (CameraFile.IsRaw, (file, _) => CameraFile.ReadRaw(file)),
        };

    /// <summary>Every format.</summary>
    public static IReadOnlyList<ImageFormat> All { get; } =
    [Png, Jpeg, Tiff, Exr, Hdr, Pfm, WebP, Tga, Bmp, Pnm, Heic, CameraRaw];

    /// <summary>The usual name.</summary>
    public string Name { get; }

    /// <summary>In lower case, with the dot.</summary>
    public IReadOnlyList<string> Extensions { get; }

    /// <summary>Whether it holds linear floats, which are written untouched.</summary>
    public bool IsLinear { get; private init; }

    /// <summary>Whether Lustra writes it.</summary>
    public bool CanWrite => Writer is not null;

    /// <summary>Null for the formats that ImageSharp reads.</summary>
    internal (Func<InputFile, bool> Recognizes, Func<InputFile, ImageOptions, StoredImage> Read)? Decoder
    {
        get;
        private init;
    }

    /// <summary>
    /// Reads the size from the header alone. Null for ImageSharp's formats, and where the limit on a file's length is
    /// the tighter one.
    /// </summary>
    internal Func<InputFile, (long Width, long Height)>? SizeOf { get; private init; }

    /// <summary>The outside program that it needs, if any.</summary>
    internal CameraFile? Helper { get; private init; }

    internal Action<Stream, Image, DisplayTransform>? Writer { get; private init; }

    /// <summary>The format that a path's extension names, looking through a final <c>.gz</c>; otherwise null.</summary>
    public static ImageFormat? FromPath(string path) =>
        All.FirstOrDefault(format => format.Extensions.Contains(FileNames.Extension(path)));

    /// <summary>The name.</summary>
    public override string ToString() => Name;
}
