using System.IO.Compression;

namespace Lustra.Imaging;

/// <summary>
/// Detects truncated files, which ImageSharp would silently pad. A file is truncated if its end marker is missing, or
/// if it claims more pixels than its codec could pack into its length.
/// </summary>
internal static class BitmapEnds
{
    /// <summary>JPEG spends a bit or more on 8 x 8 pixels.</summary>
    public const int JpegPixelsPerByte = 512;

    /// <summary>
    /// Whether a BMP claims an impossible palette. ImageSharp allocates that while it reads the header, so this check
    /// comes first.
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

        // Deflate and LZW compress by less than 1,400 to 1, and BMP's run-length code needs 2 bytes for 255 pixels.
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

    // The least length of a whole BMP. Rows are padded to four bytes, though not always the last. A compressed file,
    // with a header of 40 bytes or more, states its data's length.
    private static long BmpEnd(ReadOnlySpan<byte> bytes, long rowBits, long height) =>
        BitConverter.ToUInt32(bytes[10..])
        + (
            bytes[14] >= 40 && bytes[30] is not (0 or 3 or 6)
                ? BitConverter.ToUInt32(bytes[34..])
                : ((rowBits + 31) / 32 * 4 * (height - 1)) + (rowBits / 8)
        );

    // The least length of a whole TGA. The pixels follow the header, an ID and a palette. Image types from 9 on are
    // run-length coded.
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
