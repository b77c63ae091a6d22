using System.Runtime.InteropServices;

namespace Lustra.Imaging.Exr;

/// <summary>
/// OpenEXR's PIZ: 16-bit words are remapped to the dense range of those that occur, Haar-transformed, and
/// Huffman-coded.
/// </summary>
internal static class PizDecoder
{
    public static byte[] Decode(ReadOnlySpan<byte> packed, ExrBlock block)
    {
        ushort[] values = ReadValuesInUse(ref packed);
        byte[] planes = new byte[block.Length];
        Span<ushort> words = MemoryMarshal.Cast<byte, ushort>(planes.AsSpan());
        PizHuffman.Decode(packed.Slice(4, MemoryMarshal.Read<int>(packed)), words);
        foreach (var (channel, range) in block.Channels.Zip(block.Planes()))
        {
            Span<ushort> plane = MemoryMarshal.Cast<byte, ushort>(planes.AsSpan(range));
            for (int part = 0, step = channel.Bytes / 2; part < step && !plane.IsEmpty; part++)
            {
                UndoWavelet(plane[part..], block.Columns(channel), block.Rows(channel), step, values.Length > 1 << 14);
            }
        }

        foreach (ref ushort word in words)
        {
            word = values[word];
        }

        return planes;
    }

    // A slice of a bitmap of all 65536 values. Zero always counts as used.
    private static ushort[] ReadValuesInUse(ref ReadOnlySpan<byte> packed)
    {
        int first = MemoryMarshal.Read<ushort>(packed),
            count = Math.Max(MemoryMarshal.Read<ushort>(packed[2..]) - first + 1, 0);
        List<ushort> values = [0];
        for (int value = Math.Max(8 * first, 1); value < 8 * (first + count); value++)
        {
            if (((packed[4 + (value >> 3) - first] >> (value & 7)) & 1) != 0)
            {
                values.Add((ushort)value);
            }
        }

        packed = packed[(4 + count)..];
        return [.. values];
    }

    private static void UndoWavelet(Span<ushort> words, int width, int height, int step, bool wraps)
    {
        for (int cell = 1 << int.Log2(Math.Min(width, height)); cell >= 2; cell /= 2)
        {
            int half = cell / 2,
                right = half * step,
                below = half * step * width;
            for (int y = 0; y + half <= height; y += cell)
            {
                for (int x = 0; x + half <= width; x += cell)
                {
                    // At the far edges only half a cell may be left, which was transformed along one axis alone.
                    int corner = ((y * width) + x) * step;
                    bool isWide = x + cell <= width,
                        isTall = y + cell <= height;
                    Separate(words, corner, below, isTall, wraps);
                    Separate(words, corner + right, below, isWide && isTall, wraps);
                    Separate(words, corner, right, isWide, wraps);
                    Separate(words, corner + below, right, isWide && isTall, wraps);
                }
            }
        }
    }

    // One inverse Haar step, from a mean and a difference to two values. With more than 14 bits in use the arithmetic
    // is modular.
    [MethodImpl(AggressiveInlining)]
    private static void Separate(Span<ushort> words, int first, int distance, bool exists, bool wraps)
    {
        if (exists)
        {
            int mean = words[first],
                difference = wraps ? words[first + distance] : (short)words[first + distance];
            int second = mean - (difference >> 1);
            (words[first], words[first + distance]) = (
                (ushort)(second + difference - (wraps ? 0x8000 : 0)),
                (ushort)second
            );
        }
    }
}
