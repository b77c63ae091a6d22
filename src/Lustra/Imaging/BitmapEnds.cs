namespace Lustra.Imaging;

/// <summary>
/// ImageSharp fills in what a cut file lacks, so a cut is caught here: by the lack of an end, or by more pixels than
/// the codec packs into so few bytes.
/// </summary>
internal static class BitmapEnds
{
    /// <summary>
    /// ImageSharp takes room for a BMP's palette as it reads the header: up to the pixels, or for the colours counted.
    /// </summary>
    public static bool IsPaletteCut(ReadOnlySpan<byte> bytes) =>
        bytes is [(byte)'B', (byte)'M', ..] and { Length: >= 18 }
        && (
            BitConverter.ToUInt32(bytes[10..]) > bytes.Length
            || (bytes.Length >= 50 && bytes[14] >= 40 && BitConverter.ToUInt32(bytes[46..]) > 1 << 24)
        );

    public static bool IsCut(ReadOnlySpan<byte> bytes, string format, long width, long height, int pixelBits)
    {
        // Deflate and LZW shrink less than 1,400 times. JPEG spends a bit or more on 8 x 8 pixels. WebP has no bound.
        bool isTooShort = bytes.Length < width * height * pixelBits / 8 / 1400;
        return format switch
        {
            "PNG" => isTooShort || bytes.LastIndexOf("IEND"u8) < 0,
            "JPEG" => bytes.Length < width * height / 512
                || bytes.LastIndexOf<byte>([0xFF, 0xD9]) < Math.Max(bytes.IndexOf<byte>([0xFF, 0xDA]), 0),
            "Webp" => bytes.Length < 7L + BitConverter.ToUInt32(bytes[4..]),
            "BMP" => isTooShort || bytes.Length < BmpEnd(bytes, width * pixelBits, height),
            "TGA" => bytes.Length < TgaEnd(bytes, width * height),
            _ => isTooShort,
        };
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
