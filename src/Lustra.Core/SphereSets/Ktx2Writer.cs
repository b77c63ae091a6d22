using System.Runtime.InteropServices;
using System.Text;
using Lustra.Runtime;
using Lustra.Runtime.Files;

namespace Lustra.SphereSets;

/// <summary>A key of a KTX2 file, with its value.</summary>
internal sealed record Ktx2Entry(string Key, byte[] Value);

/// <summary>Writes the part of KTX 2.0 that sphere sets use: uncompressed RGB9E5, and keys of our own.</summary>
internal static class Ktx2Writer
{
    private const int HeaderBytes = 80,
        LevelEntryBytes = 24,
        DescriptorBytes = 124;

    private static readonly Ktx2Entry Writer = new("KTXwriter", [.. "Lustra\0"u8]);

    public static long Size(PackedTexture texture, Ktx2Entry[] entries) =>
        HeaderBytes
        + DescriptorBytes
        + KeyValueBytes(entries)
        + texture.Levels.Sum(level => LevelEntryBytes + (4L * level.Length));

    /// <summary>The entries must be in the order of their keys.</summary>
    public static void Write(Stream stream, PackedTexture texture, Ktx2Entry[] entries)
    {
        int descriptorStart = HeaderBytes + (LevelEntryBytes * texture.Levels.Length);
        stream.Write(Ktx2Reader.Signature);
        Put(
            stream,
            [
                (int)Ktx2Reader.Rgb9e5Format,
                4,
                texture.Width,
                texture.Height,
                texture.Depth,
                texture.Layers,
                texture.Faces,
            ]
        );
        Put(stream, [texture.Levels.Length, 0]);
        Put(
            stream,
            [descriptorStart, DescriptorBytes, descriptorStart + DescriptorBytes, KeyValueBytes(entries), 0, 0, 0, 0]
        );

        // The index lists the largest level first, and the file holds it last.
        long end = Size(texture, entries);
        foreach (uint[] level in texture.Levels)
        {
            end -= 4L * level.Length;
            Put(stream, [end, 4L * level.Length, 4L * level.Length]);
        }

        WriteDescriptor(stream);
        Array.ForEach([Writer, .. entries], entry => WriteEntry(stream, entry));
        foreach (uint[] level in texture.Levels.Reverse())
        {
            Put<uint>(stream, level);
        }
    }

    public static byte[] ToBytes(PackedTexture texture, Ktx2Entry[] entries)
    {
        byte[] bytes = new byte[Size(texture, entries)];
        Write(new MemoryStream(bytes), texture, entries);
        return bytes;
    }

    /// <summary>Where each level starts in a file of ours, which ends with the largest.</summary>
    public static long[] LevelOffsets(PackedTexture texture, long fileBytes) =>
        [
            .. texture.Levels.Select(
                (_, level) => fileBytes - texture.Levels[..(level + 1)].Sum(texels => 4L * texels.Length)
            ),
        ];

    private static int KeyValueBytes(Ktx2Entry[] entries) =>
        entries.Prepend(Writer).Sum(entry => 4 + ((Length(entry) + 3) & ~3));

    private static int Length(Ktx2Entry entry) => entry.Key.Length + 1 + entry.Value.Length;

    private static void WriteEntry(Stream stream, Ktx2Entry entry)
    {
        Put(stream, [Length(entry)]);
        stream.Write([.. Encoding.ASCII.GetBytes(entry.Key), 0, .. entry.Value, .. new byte[-Length(entry) & 3]]);
    }

    // The Khronos Data Format's description of E5B9G9R9 in linear Rec. 709: a mantissa and an exponent sample for each
    // channel.
    private static void WriteDescriptor(Stream stream)
    {
        const int Version = 2,
            RgbModel = 1,
            Rec709 = 1,
            Linear = 1,
            ExponentFlag = 0x20;
        Put(
            stream,
            [
                DescriptorBytes,
                0,
                Version | ((DescriptorBytes - 4) << 16),
                RgbModel | (Rec709 << 8) | (Linear << 16),
                0,
                4,
                0,
            ]
        );
        for (int channel = 0; channel < 3; channel++)
        {
            Put(stream, [(9 * channel) | (8 << 16) | (channel << 24), 0, 0, 8448]);
            Put(stream, [27 | (4 << 16) | ((channel | ExponentFlag) << 24), 0, 15, 31]);
        }
    }

    private static void Put<T>(Stream stream, ReadOnlySpan<T> values)
        where T : unmanaged => stream.Write(MemoryMarshal.AsBytes(values));
}
