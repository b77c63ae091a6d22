namespace Lustra.Tests.Support;

/// <summary>Writes a TIFF of one strip tag by tag, for files that no tool at hand makes.</summary>
internal static class TiffWriter
{
    public static (int Tag, int Type, int Count, byte[] Bytes) Shorts(int tag, params int[] values) =>
        (tag, 3, values.Length, [.. values.SelectMany(value => BitConverter.GetBytes((ushort)value))]);

    public static (int Tag, int Type, int Count, byte[] Bytes) Fractions(int tag, int type, params double[] values) =>
        (
            tag,
            type,
            values.Length,
            [
                .. values
                    .SelectMany(value => (int[])[(int)Math.Round(value * 1e4), 10_000])
                    .SelectMany(BitConverter.GetBytes),
            ]
        );

    public static byte[] Write(byte[] strip, params (int Tag, int Type, int Count, byte[] Bytes)[] tags)
    {
        tags = [.. tags, (273, 4, 1, BitConverter.GetBytes(8)), (279, 4, 1, BitConverter.GetBytes(strip.Length))];
        List<byte> data = [.. strip],
            directory = [.. BitConverter.GetBytes((short)tags.Length)];
        foreach (var (tag, type, count, bytes) in tags.OrderBy(entry => entry.Tag))
        {
            directory.AddRange([.. BitConverter.GetBytes(tag + (type << 16)), .. BitConverter.GetBytes(count)]);
            directory.AddRange(
                bytes.Length <= 4 ? [.. bytes, .. new byte[4 - bytes.Length]] : BitConverter.GetBytes(8 + data.Count)
            );
            data.AddRange(bytes);
        }

        return [.. "II*\0"u8, .. BitConverter.GetBytes(8 + data.Count), .. data, .. directory, 0, 0, 0, 0];
    }

    /// <summary>A raw file from a Bayer sensor whose filters are Rec. 709's.</summary>
    public static byte[] Dng(
        int width,
        int height,
        Func<int, int, Rgb> linear,
        double seconds = 0.01,
        (int Tag, int Type, int Count, byte[] Bytes)[]? balance = null
    ) =>
        Write(
            [
                .. Enumerable
                    .Range(0, width * height)
                    .Select(i => linear(i % width, i / width)[(i % width % 2) + (i / width % 2)])
                    .SelectMany(value => BitConverter.GetBytes((ushort)Math.Round(value * 65535))),
            ],
            [
                Shorts(254, 0),
                Shorts(256, width),
                Shorts(257, height),
                Shorts(258, 16),
                Shorts(259, 1),
                Shorts(262, 32803),
                (271, 2, 8, "Made up\0"u8.ToArray()),
                (272, 2, 8, "Sensor \0"u8.ToArray()),
                Shorts(277, 1),
                Shorts(33421, 2, 2),
                (33422, 1, 4, [0, 1, 1, 2]),
                Fractions(33434, 5, seconds),
                (50706, 1, 4, [1, 4, 0, 0]),
                Fractions(50721, 10, 3.2405, -1.5371, -0.4985, -0.9693, 1.876, 0.0416, 0.0556, -0.204, 1.0572),
                .. balance ?? [Fractions(50728, 5, 1, 1, 1)],
                Shorts(50778, 21),
            ]
        );
}
