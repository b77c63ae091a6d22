using SixLabors.ImageSharp.Formats.Jpeg;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.PixelFormats;
using Bitmap = SixLabors.ImageSharp.Image;

namespace Lustra.Imaging;

/// <summary>Writes PNG and JPEG, through ImageSharp.</summary>
internal static class BitmapWriter
{
    public static void WritePng(Stream stream, Image image, DisplayTransform display) =>
        WritePng(stream, Encode(image, display, image.HasAlpha), image.Width, image.HasAlpha);

    /// <summary>Writes 8-bit values unchanged, top row first.</summary>
    public static void WritePng(Stream stream, Memory<Rgba32> levels, int width, bool hasAlpha) =>
        WritePng(stream, levels, width, hasAlpha ? PngColorType.RgbWithAlpha : PngColorType.Rgb, PngBitDepth.Bit8);

    /// <summary>A file of opaque values, unchanged: grey or in colour, and in 8 or 16 bits, as their type is.</summary>
    public static byte[] ToPng<T>(T[] levels, int width)
        where T : unmanaged, IPixel<T>
    {
        using var png = new MemoryStream();
        WritePng<T>(
            png,
            levels,
            width,
            levels is (L8[] or L16[]) ? PngColorType.Grayscale : PngColorType.Rgb,
            levels is (L16[] or Rgb48[]) ? PngBitDepth.Bit16 : PngBitDepth.Bit8
        );
        return png.ToArray();
    }

    public static void WriteJpeg(Stream stream, Image image, DisplayTransform display)
    {
        using var bitmap = Bitmap.WrapMemory<Rgba32>(
            Encode(image, display, keepAlpha: false),
            image.Width,
            image.Height
        );
        new JpegEncoder { Quality = 92, ColorType = JpegColorType.YCbCrRatio444 }.Encode(bitmap, stream);
    }

    private static void WritePng<T>(Stream stream, Memory<T> levels, int width, PngColorType type, PngBitDepth depth)
        where T : unmanaged, IPixel<T>
    {
        using var bitmap = Bitmap.WrapMemory(levels, width, levels.Length / width);
        new PngEncoder
        {
            ColorType = type,
            BitDepth = depth,
            FilterMethod = PngFilterMethod.Paeth,
            CompressionLevel = PngCompressionLevel.Level4,
        }.Encode(bitmap, stream);
    }

    // Tone-maps and encodes to sRGB with straight alpha. Without alpha, the picture is composited over black.
    private static Memory<Rgba32> Encode(Image image, DisplayTransform display, bool keepAlpha)
    {
        var encoded = new Rgba32[image.Data.Length];
        for (int i = 0; i < encoded.Length; i++)
        {
            Vector4 pixel = image.Data[i];
            float alpha = keepAlpha ? Math.Clamp(pixel.W, 0, 1) : 1;
            Vector3 color = display.Apply(alpha > 0 ? pixel.AsVector3() / alpha : default);
            encoded[i] = new(
                Srgb.ToByte(color.X),
                Srgb.ToByte(color.Y),
                Srgb.ToByte(color.Z),
                (byte)((alpha * 255) + 0.5f)
            );
        }

        return encoded;
    }
}
