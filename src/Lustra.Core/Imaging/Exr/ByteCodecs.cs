using System.IO.Compression;

namespace Lustra.Imaging.Exr;

/// <summary>
/// OpenEXR's RLE and ZIP. Both pack the even bytes, then the odd ones, each as a difference from the one before.
/// </summary>
internal static class ByteCodecs
{
    public static byte[] DecodeRuns(ReadOnlySpan<byte> packed, int length)
    {
        byte[] bytes = new byte[length];
        Span<byte> rest = bytes;
        while (!packed.IsEmpty)
        {
            int code = (sbyte)packed[0],
                count = code < 0 ? -code : code + 1,
                stored = code < 0 ? count : 1;
            if (count > rest.Length || stored >= packed.Length)
            {
                break;
            }

            rest[..count].Fill(packed[1]);
            packed.Slice(1, stored).CopyTo(rest);
            rest = rest[count..];
            packed = packed[(1 + stored)..];
        }

        return rest.IsEmpty ? bytes : throw new InvalidDataException("the runs do not fill the block");
    }

    public static byte[] Deflate(ReadOnlySpan<byte> bytes)
    {
        byte[] deltas = new byte[bytes.Length];
        for (int i = 0, previous = 128; i < deltas.Length; i++)
        {
            byte value = bytes[Interleaved(i, bytes.Length)];
            (deltas[i], previous) = ((byte)(value - previous + 128), value);
        }

        using var packed = new MemoryStream();
        using (var stream = new ZLibStream(packed, new ZLibCompressionOptions { CompressionLevel = 3 }))
        {
            stream.Write(deltas);
        }

        return packed.ToArray();
    }

    public static byte[] Restore(byte[] deltas)
    {
        byte[] bytes = new byte[deltas.Length];
        for (int i = 0, value = 128; i < deltas.Length; i++)
        {
            value += deltas[i] - 128;
            bytes[Interleaved(i, bytes.Length)] = (byte)value;
        }

        return bytes;
    }

    // Every sample type has an even size, so the two halves are equal.
    private static int Interleaved(int index, int length) => 2 * index < length ? 2 * index : (2 * index) - length + 1;
}
