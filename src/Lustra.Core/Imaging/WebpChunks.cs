using System.Text;

namespace Lustra.Imaging;

/// <summary>
/// Validates WebP's container (RFC 9649). ImageSharp allocates whatever a chunk or a stream claims, so it is given only
/// what has been checked here.
/// </summary>
internal static class WebpChunks
{
    public static bool Recognizes(InputFile file) =>
        file.StartsWith("RIFF"u8) && file.Bytes.Length >= 12 && file.Bytes.AsSpan(8).StartsWith("WEBP"u8);

    /// <summary>The file with just the chunks of its one picture, in their proper order.</summary>
    public static byte[] Checked(InputFile file)
    {
        Dictionary<string, byte[]> chunks = Split(file);
        if (chunks.ContainsKey("ANMF"))
        {
            throw file.Unsupported("animated WebP", "Save one frame.");
        }

        bool isLossless = chunks.ContainsKey("VP8L");
        var (width, height) =
            isLossless ? CheckLossless(file, chunks["VP8L"])
            : chunks.TryGetValue("VP8 ", out byte[]? lossy) ? CheckLossy(file, lossy)
            : throw file.Damaged("it holds no picture");
        if (
            chunks.TryGetValue("VP8X", out byte[]? canvas)
            && (canvas.Length != 10 || (Three(canvas, 4) + 1, Three(canvas, 7) + 1) != (width, height))
        )
        {
            throw file.Damaged("its canvas is not the size of its picture");
        }

        if (!isLossless && chunks.TryGetValue("ALPH", out byte[]? alpha))
        {
            CheckAlpha(file, alpha, width, height);
        }

        string[] order =
            canvas is null ? [isLossless ? "VP8L" : "VP8 "]
            : isLossless ? ["VP8X", "ICCP", "VP8L", "EXIF"]
            : ["VP8X", "ICCP", "ALPH", "VP8 ", "EXIF"];
        List<byte> body = [.. "WEBP"u8];
        foreach (string name in order.Where(chunks.ContainsKey))
        {
            body.AddRange([.. Encoding.ASCII.GetBytes(name), .. BitConverter.GetBytes(chunks[name].Length)]);
            body.AddRange(chunks[name]);
            body.AddRange(new byte[chunks[name].Length % 2]);
        }

        return [.. "RIFF"u8, .. BitConverter.GetBytes(body.Count), .. body];
    }

    private static int Three(byte[] bytes, int at) => bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16);

    // The last chunk's padding is sometimes left out.
    private static Dictionary<string, byte[]> Split(InputFile file)
    {
        var reader = new ByteReader(file, 12) { Place = "a chunk" };
        Dictionary<string, byte[]> chunks = [];
        for (long end = 8L + BitConverter.ToUInt32(file.Bytes, 4); reader.Position + 8 <= end;)
        {
            string name = Encoding.ASCII.GetString(reader.Take(4));
            ReadOnlySpan<byte> data = reader.Take(reader.Read<uint>());
            reader.Position += data.Length % 2;
            if (name is "VP8X" or "ICCP" or "ALPH" or "VP8 " or "VP8L" or "EXIF" or "ANMF" && !chunks.ContainsKey(name))
            {
                chunks[name] = data.ToArray();
            }
        }

        return chunks;
    }

    private static (int, int) CheckLossless(InputFile file, byte[] data)
    {
        uint size = data is [0x2F, _, _, _, _, ..]
            ? BitConverter.ToUInt32(data, 1)
            : throw file.Damaged("it lacks its signature");
        var (width, height) = ((int)(size & 0x3FFF) + 1, (int)((size >> 14) & 0x3FFF) + 1);
        new WebpLosslessCheck(file, data, start: 5).Check(width, height);
        return (width, height);
    }

    // The first partition holds the prediction modes, whose fixed probabilities cost over 2 bits for each 16 x 16
    // macroblock (RFC 6386, 11.2).
    private static (int, int) CheckLossy(InputFile file, byte[] data)
    {
        var (width, height) = data.Length >= 10
            ? (BitConverter.ToUInt16(data, 6) & 0x3FFF, BitConverter.ToUInt16(data, 8) & 0x3FFF)
            : throw file.Truncated("the header");
        int modeBytes = Three(data, 0) >> 5;
        return modeBytes <= data.Length - 10 && modeBytes >= width / 16 * (height / 16) / 4
            ? (width, height)
            : throw file.Truncated("the pixels");
    }

    private static void CheckAlpha(InputFile file, byte[] data, int width, int height)
    {
        if (data is [var method, ..] && (method & 3) == 1)
        {
            new WebpLosslessCheck(file, data, start: 1).Check(width, height);
        }
        else if (data.Length <= width * height)
        {
            throw file.Truncated("its alpha");
        }
    }
}
