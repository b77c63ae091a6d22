using System.IO.Compression;
using Lustra.Files;

namespace Lustra.Imaging;

/// <summary>
/// ImageSharp fills in what a cut file lacks, so a cut is caught here: by the lack of an end, or by more pixels than
/// the codec packs into so few bytes.
/// </summary>
internal static class BitmapEnds
{
    /// <summary>JPEG spends a bit or more on 8 x 8 pixels.</summary>
    public const int JpegPixelsPerByte = 512;

    /// <summary>
    /// ImageSharp takes room for a BMP's palette as it reads the header: up to the pixels, or for the colours counted.
    /// </summary>
    public static bool IsPaletteCut(ReadOnlySpan<byte> bytes) =>
        bytes is [(byte)'B', (byte)'M', ..] and { Length: >= 18 }
        && (
            BitConverter.ToUInt32(bytes[10..]) > bytes.Length
            || (bytes.Length >= 50 && bytes[14] >= 40 && BitConverter.ToUInt32(bytes[46..]) > 1 << 24)
        );

    public static void Check(InputFile file, string format, long width, long height, int pixelBits)
    {
        byte[] bytes = file.Bytes;
        int stored = format == "TGA" ? bytes[16] : pixelBits;
        if (format is "BMP" or "TGA" && stored is not (1 or 2 or 4 or 8 or 15 or 16 or 24 or 32))
        {
            throw file.Damaged($"its header gives a pixel {stored} bits");
        }

        // Deflate and LZW shrink less than 1,400 times. A run of BMP is 2 bytes for 255 pixels.
        long pixels = width * height;
        bool isTooShort = bytes.Length < pixels * Math.Max(pixelBits, 1) / 8 / 1400,
            isDense = ImageFile.IsDense(file, width, height);
        bool isCut = format switch
        {
            "PNG" => isTooShort
                || bytes.AsSpan().LastIndexOf("IEND"u8) < 0
                || (isDense && PngLength(bytes) < pixels * pixelBits / 8),
            "JPEG" => bytes.AsSpan().LastIndexOf<byte>([0xFF, 0xD9])
                - Math.Max(bytes.AsSpan().IndexOf<byte>([0xFF, 0xDA]), 0)
                < pixels / JpegPixelsPerByte,
            "Webp" => false,
            "BMP" => (isDense && bytes.Length < pixels / 128)
                || bytes.Length < BmpEnd(bytes, width * pixelBits, height),
            "TGA" => bytes.Length < TgaEnd(bytes, pixels),
            "PBM" => bytes.Length < pixels / 8,
            _ => isTooShort,
        };
        if (isCut)
        {
            throw file.Truncated("the pixels");
        }
    }

    // How many bytes the IDAT chunks unpack to, found without keeping them.
    private static long PngLength(byte[] png)
    {
        using var packed = new MemoryStream();
        foreach (ArraySegment<byte> chunk in PngChunks.Named(png, "IDAT"))
        {
            packed.Write(chunk);
        }

        packed.Position = 0;
        using var stream = new ZLibStream(packed, CompressionMode.Decompress);
        byte[] block = new byte[1 << 16];
        long length = 0;
        for (int count; length <= 8L * Image.MaxPixels && (count = stream.Read(block)) > 0;)
        {
            length += count;
        }

        return length;
    }

    // Rows are padded to four bytes, though not always the last. A header of 40 bytes or more may name a kind of runs,
    // and then gives their length.
    private static long BmpEnd(ReadOnlySpan<byte> bytes, long rowBits, long height) =>
        BitConverter.ToUInt32(bytes[10..])
        + (
            bytes[14] >= 40 && bytes[30] is not (0 or 3 or 6)
                ? BitConverter.ToUInt32(bytes[34..])
                : ((rowBits + 31) / 32 * 4 * (height - 1)) + (rowBits / 8)
        );

    // The pixels follow a header, a name and a palette. Types from 9 on hold runs, each with a count in front.
    private static long TgaEnd(ReadOnlySpan<byte> bytes, long pixels)
    {
        int pixelBytes = (bytes[16] + 7) / 8;
        long end = 18 + bytes[0] + (bytes[1] * BitConverter.ToUInt16(bytes[5..]) * ((bytes[7] + 7) / 8));
        while (bytes[2] >= 9 && pixels > 0 && end < bytes.Length)
        {
            int count = (bytes[(int)end] & 0x7F) + 1;
            end += 1 + ((bytes[(int)end] >= 0x80 ? 1 : count) * pixelBytes);
            pixels -= count;
        }

        return end + (Math.Max(pixels, 0) * pixelBytes);
    }
}
