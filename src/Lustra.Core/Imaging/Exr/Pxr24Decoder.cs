using System.Buffers.Binary;

namespace Lustra.Imaging.Exr;

/// <summary>
/// OpenEXR's PXR24: floats lose their last byte, and each row's differences are zipped, the highest bytes first.
/// </summary>
internal static class Pxr24Decoder
{
    public static byte[] Decode(byte[] packed, ExrBlock block)
    {
        static int Kept(ExrChannel channel) => channel.Type == ExrSampleType.Single ? 3 : channel.Bytes;

        ReadOnlySpan<byte> rest = Zlib.Inflate(
            packed,
            block.Channels.Sum(c => block.PlaneBytes(c) / c.Bytes * Kept(c))
        );
        byte[] planes = new byte[block.Length];
        Span<byte> sample = stackalloc byte[4];
        foreach (var (channel, bytes) in block.Lines())
        {
            var (count, kept, size) = (block.Columns(channel), Kept(channel), channel.Bytes);
            Span<byte> line = planes.AsSpan(bytes);
            uint sum = 0;
            for (int x = 0; x < count; x++)
            {
                for (int part = 0; part < kept; part++)
                {
                    sum += (uint)rest[(part * count) + x] << (8 * (size - 1 - part));
                }

                BinaryPrimitives.WriteUInt32LittleEndian(sample, sum);
                sample[..size].CopyTo(line[(x * size)..]);
            }

            rest = rest[(kept * count)..];
        }

        return planes;
    }
}
