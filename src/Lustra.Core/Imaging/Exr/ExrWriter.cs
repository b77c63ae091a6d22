using System.Runtime.InteropServices;
using System.Text;

namespace Lustra.Imaging.Exr;

/// <summary>
/// Writes scanline OpenEXR with 32-bit floats and ZIP compression, so that every value is kept exactly.
/// </summary>
internal static class ExrWriter
{
    private const int RowsInBlock = 16;

    public static void Write(Stream stream, Image image)
    {
        // The format lists channels in alphabetical order.
        string channels = image.HasAlpha ? "ABGR" : "BGR";
        byte[] header = Header(image, channels);
        byte[][] blocks =
        [
            .. Enumerable
                .Range(0, (image.Height + RowsInBlock - 1) / RowsInBlock)
                .Select(i => Block(image, i * RowsInBlock, channels.Length)),
        ];
        stream.Write(header);
        long offset = header.Length + (8L * blocks.Length);
        foreach (byte[] block in blocks)
        {
            stream.Write(Bytes(offset));
            offset += block.Length;
        }

        Array.ForEach(blocks, block => stream.Write(block));
    }

    private static byte[] Header(Image image, string channels)
    {
        byte[] window = Bytes(0, 0, image.Width - 1, image.Height - 1);
        return
        [
            .. Bytes(ExrHeader.Magic, 2),
            .. Attribute(
                "channels",
                "chlist",
                [
                    .. channels.SelectMany(name =>
                        (byte[])[(byte)name, 0, .. Bytes((int)ExrSampleType.Single, 0, 1, 1)]
                    ),
                    0,
                ]
            ),
            .. Attribute("compression", "compression", [(byte)ExrCompression.Zip]),
            .. Attribute("dataWindow", "box2i", window),
            .. Attribute("displayWindow", "box2i", window),
            .. Attribute("lineOrder", "lineOrder", [0]),
            .. Attribute("pixelAspectRatio", "float", Bytes(1f)),
            .. Attribute("screenWindowCenter", "v2f", Bytes(0f, 0f)),
            .. Attribute("screenWindowWidth", "float", Bytes(1f)),
            0,
        ];
    }

    private static byte[] Block(Image image, int top, int channels)
    {
        int rows = Math.Min(RowsInBlock, image.Height - top),
            next = 0;
        float[] samples = new float[rows * channels * image.Width];
        for (int y = top; y < top + rows; y++)
        {
            ReadOnlySpan<float> row = MemoryMarshal.Cast<Vector4, float>(image.Row(y));
            for (int component = channels - 1; component >= 0; component--)
            {
                for (int x = component; x < row.Length; x += 4)
                {
                    samples[next++] = row[x];
                }
            }
        }

        ReadOnlySpan<byte> plain = MemoryMarshal.AsBytes(samples.AsSpan()),
            packed = ByteCodecs.Deflate(plain);
        ReadOnlySpan<byte> shorter = packed.Length < plain.Length ? packed : plain;
        return [.. Bytes(top, shorter.Length), .. shorter];
    }

    private static byte[] Attribute(string name, string type, byte[] value) =>
        [.. Encoding.ASCII.GetBytes($"{name}\0{type}\0"), .. Bytes(value.Length), .. value];

    private static byte[] Bytes<T>(params ReadOnlySpan<T> values)
        where T : unmanaged => MemoryMarshal.AsBytes(values).ToArray();
}
