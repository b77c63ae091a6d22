using System.Runtime.InteropServices;
using SixLabors.ImageSharp.PixelFormats;

namespace Lustra.Imaging.Tiff;

/// <summary>The compressions and predictors of TIFF 6.0 and of Adobe's technical notes on it.</summary>
internal static class TiffCodecs
{
    private const int Clear = 256,
        End = 257,
        MaxCodes = 1 << 12;

    // Each code stands for a stretch of the output so far: the string before it was made, and one more byte.
    public static byte[] DecodeLzw(ReadOnlySpan<byte> packed, int length)
    {
        byte[] output = new byte[length];
        Span<(int Start, int Length)> strings = stackalloc (int, int)[MaxCodes];
        int done = 0;
        for (int read = 0, held = 0, buffer = 0, next = End + 1; done < length;)
        {
            int bits = Math.Min(int.Log2(next) + 1, 12);
            for (; held < bits; held += 8)
            {
                buffer = (buffer << 8) | packed[read++];
            }

            int code = (buffer >> (held -= bits)) & ((1 << bits) - 1);
            if (code == Clear)
            {
                next = End + 1;
                continue;
            }

            var (start, count) =
                code < Clear ? (done, 1)
                : code > End && code < next ? strings[code]
                : throw new InvalidDataException("the LZW codes do not fill the block");
            output[done] = (byte)code;
            for (int i = 0; i < count && done + i < length; i++)
            {
                output[done + i] = output[start + i];
            }

            if (next < MaxCodes)
            {
                strings[next++] = (done, count + 1);
            }

            done += count;
        }

        return output;
    }

    public static byte[] DecodePackBits(ReadOnlySpan<byte> packed, int length)
    {
        byte[] output = new byte[length];
        for (Span<byte> rest = output; !rest.IsEmpty;)
        {
            int code = (sbyte)packed[0],
                count = code == sbyte.MinValue ? 0 : Math.Min(Math.Abs(code) + 1, rest.Length),
                stored = code < 0 ? Math.Min(count, 1) : count;
            rest[..count].Fill(packed[stored]);
            packed.Slice(1, stored).CopyTo(rest);
            rest = rest[count..];
            packed = packed[(1 + stored)..];
        }

        return output;
    }

    /// <summary>The tables, if any, are a JPEG of their own that all the blocks share.</summary>
    public static byte[] DecodeJpeg(byte[] packed, byte[] tables, int width, int height, int channels)
    {
        byte[] whole = tables.Length > 4 ? [.. tables[..^2], .. packed[2..]] : packed;
        if (
            SixLabors.ImageSharp.Image.Identify(whole) is var info
            && (info?.Width != width || info.Height > 2 * height + 16)
        )
        {
            throw new InvalidDataException("a JPEG block has the wrong size");
        }

        using var block = SixLabors.ImageSharp.Image.Load<Rgb24>(whole);
        byte[] rgb = new byte[3 * block.Width * block.Height];
        block.CopyPixelDataTo(rgb);
        return channels == 3 ? rgb : [.. rgb.Where((_, i) => i % 3 == 0)];
    }

    /// <summary>Turns a row of differences from the pixel to the left back into samples.</summary>
    public static void SumRow(Span<byte> row, int sampleBytes, int channels)
    {
        switch (sampleBytes)
        {
            case 1:
                Sum(row, channels);
                break;
            case 2:
                Sum(MemoryMarshal.Cast<byte, ushort>(row), channels);
                break;
            case 4:
                Sum(MemoryMarshal.Cast<byte, uint>(row), channels);
                break;
            default:
                Sum(MemoryMarshal.Cast<byte, ulong>(row), channels);
                break;
        }
    }

    /// <summary>
    /// The predictor for floats keeps differences of bytes, with all the highest bytes of a row first.
    /// </summary>
    public static void SumFloatRow(Span<byte> row, Span<byte> scratch, int sampleBytes, int channels)
    {
        Sum(row, channels);
        row.CopyTo(scratch);
        for (int part = sampleBytes - 1, next = 0; part >= 0; part--)
        {
            for (int place = part; place < row.Length; place += sampleBytes)
            {
                row[place] = scratch[next++];
            }
        }
    }

    private static void Sum<T>(Span<T> samples, int channels)
        where T : IBinaryInteger<T>
    {
        for (int i = channels; i < samples.Length; i++)
        {
            samples[i] += samples[i - channels];
        }
    }
}
