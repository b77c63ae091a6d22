using Lustra.Imaging.Color;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats;
using SixLabors.ImageSharp.Formats.Gif;
using SixLabors.ImageSharp.Formats.Jpeg;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.Formats.Tiff;
using SixLabors.ImageSharp.Memory;
using SixLabors.ImageSharp.Metadata;
using SixLabors.ImageSharp.Metadata.Profiles.Exif;
using SixLabors.ImageSharp.PixelFormats;
using Bitmap = SixLabors.ImageSharp.Image;

namespace Lustra.Imaging;

/// <summary>Reads PNG, JPEG, WebP, TGA, BMP and TIFF in YCbCr, through ImageSharp.</summary>
internal static class BitmapFile
{
    public static StoredImage Read(InputFile file) => file.Parse("image data", () =>
        {
            try
            {
                return Decode(file);
            }
            catch (Exception e) when (e is NotSupportedException or NotImplementedException)
            {
                throw file.Unsupported(
                    $"this kind of image ({Wording.Excerpt(e.Message, 160).TrimEnd('.')})",
                    "Save it as a plain PNG or TIFF.",
                    e
                );
            }
        });

    public static (long, long) SizeOf(InputFile file) => file.Parse("image data", () =>
        Identify(file).Info is var info ? (info.Width, info.Height) : default
    );

    private static (IImageInfo Info, IImageFormat Format, byte[] Bytes) Identify(InputFile file)
    {
        if (BitmapEnds.IsPaletteCut(file.Bytes))
        {
            throw file.Truncated("the palette");
        }

        byte[] bytes = WebpChunks.Recognizes(file) ? WebpChunks.Checked(file) : file.Bytes;
        IImageInfo info = Bitmap.Identify(Within(file, 0, 0), bytes, out var format) ?? throw ImageFile.Unknown(file);
        return (info, format, bytes);
    }

    // Caps ImageSharp's allocations at what the checked size needs, since a later header in the file may claim more.
    private static Configuration Within(InputFile file, long width, long height)
    {
        Configuration configuration = Configuration.Default.Clone();
        long bytes = ((width + 64) * (height + 64) * Unsafe.SizeOf<Rgba64>()) + file.Bytes.Length;
        configuration.MemoryAllocator = MemoryAllocator.Create(
            new() { MaximumPoolSizeMegabytes = 0, AllocationLimitMegabytes = (int)(bytes >> 20) + 16 }
        );
        return configuration;
    }

    private static StoredImage Decode(InputFile file)
    {
        var (info, format, bytes) = Identify(file);
        ImageFile.CheckSize(file, info.Width, info.Height);
        BitmapEnds.Check(file, format.Name, info.Width, info.Height, info.PixelType.BitsPerPixel);
        Configuration configuration = Within(file, info.Width, info.Height);
        IImageDecoder decoder = format.Name switch
        {
            "TIFF" => new TiffDecoder { DecodingMode = FrameDecodingMode.First },
            "GIF" => new GifDecoder { DecodingMode = FrameDecodingMode.First },
            _ => configuration.ImageFormatsManager.FindDecoder(format),
        };
        var bitmap = Bitmap.Load<Rgba64>(configuration, bytes, decoder);
        ExifProfile? exif = bitmap.Metadata.ExifProfile;
        var stored = new StoredImage(bitmap)
        {
            IsDeep = format.Name == "PNG" && (int?)bitmap.Metadata.GetPngMetadata().BitDepth > 8,
            LacksAlpha =
                format.Name == "PNG"
                    ? bitmap.Metadata.GetPngMetadata().ColorType is PngColorType.Rgb or PngColorType.Grayscale
                    : format.Name == "JPEG" || (format.Name is "TGA" or "BMP" && info.PixelType.BitsPerPixel == 24),
            ChromaBlock = (format.Name == "JPEG" ? bitmap.Metadata.GetJpegMetadata().ColorType : null) switch
            {
                JpegColorType.YCbCrRatio420 => (2, 2),
                JpegColorType.YCbCrRatio422 => (2, 1),
                _ => (1, 1),
            },
            Color = format.Name == "PNG" ? ColorTag.OfPng(file.Bytes) : ColorOf(file, bitmap.Metadata),
            Orientation = exif?.Values.FirstOrDefault(value => value.Tag == ExifTag.Orientation)?.GetValue() switch
            {
                ushort turn and >= 1 and <= 8 => turn,
                _ => 1,
            },
        };
        stored.Settings = new(
            exif?.GetValue(ExifTag.ExposureTime)?.Value.ToDouble(),
            exif?.GetValue(ExifTag.ISOSpeedRatings)?.Value?.FirstOrDefault(),
            exif?.GetValue(ExifTag.FNumber)?.Value.ToDouble(),
            exif?.GetValue(ExifTag.Flash)?.Value,
            exif?.GetValue(ExifTag.FocalLengthIn35mmFilm)?.Value
        );
        return stored;
    }

    private static ColorTag? ColorOf(InputFile file, ImageMetadata metadata)
    {
        const ushort Uncalibrated = 0xFFFF;
        ReadOnlySpan<byte> start = file.Bytes.AsSpan(0, Math.Min(file.Bytes.Length, 1 << 17));

        // ImageSharp silently drops an invalid ICC profile, so its marker is looked for too. Cameras mark Adobe RGB
        // with no profile, by DCF's interoperability index "R03".
        return metadata.IccProfile is { } profile ? Color.IccProfile.Read(profile.ToByteArray())
            : start.IndexOf("ICC_PROFILE\0"u8) >= 0 ? Color.IccProfile.Read([])
            : metadata.ExifProfile?.GetValue(ExifTag.ColorSpace)?.Value == Uncalibrated && start.IndexOf("R03\0"u8) >= 0
                ? ColorTag.AdobeRgb
            : null;
    }
}
