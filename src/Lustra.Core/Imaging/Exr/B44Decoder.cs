using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace Lustra.Imaging.Exr;

/// <summary>OpenEXR's B44 and B44A: 4 x 4 halves in 14 bytes, or in 3 if they are all alike.</summary>
internal static class B44Decoder
{
    private const int FlatShift = 13;

    public static byte[] Decode(ReadOnlySpan<byte> packed, ExrBlock block)
    {
        byte[] planes = new byte[block.Length];
        Span<ushort> cell = stackalloc ushort[16];
        foreach (var (channel, range) in block.Channels.Zip(block.Planes()))
        {
            Span<byte> plane = planes.AsSpan(range);
            if (channel.Type != ExrSampleType.Half)
            {
                packed[..plane.Length].CopyTo(plane);
                packed = packed[plane.Length..];
                continue;
            }

            Span<Half> halves = MemoryMarshal.Cast<byte, Half>(plane);
            var (width, height) = (block.Columns(channel), block.Rows(channel));
            for (int top = 0; top < height; top += 4)
            {
                for (int left = 0; left < width; left += 4)
                {
                    packed = packed[Unpack(packed, cell)..];
                    for (int i = 0; i < cell.Length; i++)
                    {
                        if (left + (i % 4) < width && top + (i / 4) < height)
                        {
                            halves[((top + (i / 4)) * width) + left + (i % 4)] = ToHalf(cell[i], channel.IsPerceptual);
                        }
                    }
                }
            }
        }

        return planes;
    }

    // 16 bits of the first sample, and 6 each for a shift and 15 differences: down the first column, and then from
    // column to column. Gives the bytes that it used.
    private static int Unpack(ReadOnlySpan<byte> packed, Span<ushort> cell)
    {
        int shift = packed[2] >> 2;
        cell.Fill(BinaryPrimitives.ReadUInt16BigEndian(packed));
        for (int n = 1; shift < FlatShift && n < cell.Length; n++)
        {
            int last = 21 + (6 * n),
                field = (BinaryPrimitives.ReadUInt16BigEndian(packed[((last / 8) - 1)..]) >> (7 - (last % 8))) & 63,
                place = (4 * (n % 4)) + (n / 4);
            cell[place] = (ushort)(cell[place - (n < 4 ? 4 : 1)] + ((field - 32) << shift));
        }

        return shift < FlatShift ? 14 : 3;
    }

    // Undoes the mapping of half floats to ordered integers. A perceptually linear channel was stored as exp(x / 8).
    private static Half ToHalf(ushort ordered, bool isPerceptual)
    {
        Half value = BitConverter.UInt16BitsToHalf((ushort)(ordered >= 0x8000 ? ordered - 0x8000 : ~ordered));
        return !isPerceptual ? value
            : Half.IsFinite(value) && value >= Half.Zero ? (Half)(8 * MathF.Log((float)value))
            : Half.Zero;
    }
}
