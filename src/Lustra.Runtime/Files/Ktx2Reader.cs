using System.Runtime.InteropServices;
using System.Text;

namespace Lustra.Runtime.Files;

/// <summary>Reads the part of KTX 2.0 that sphere sets use: uncompressed RGB9E5, and keys of our own.</summary>
internal static class Ktx2Reader
{
    public const uint Rgb9e5Format = 123;
    private const int MaxSide = 1 << 14,
        HeaderWords = 17;

    public static ReadOnlySpan<byte> Signature =>
        [0xAB, 0x4B, 0x54, 0x58, 0x20, 0x32, 0x30, 0xBB, 0x0D, 0x0A, 0x1A, 0x0A];

    /// <summary>
    /// The texture, and the values of the keys that begin with <paramref name="key"/>, which must be one.
    /// </summary>
    public static (PackedTexture Texture, Dictionary<string, byte[]> Values) Read(ReadOnlySpan<byte> bytes, string key)
    {
        if (!bytes.StartsWith(Signature))
        {
            throw new InvalidDataException("this is not a KTX 2.0 file. Bake a sphere set with Lustra.");
        }

        var reader = new SpanReader(bytes, "the header", Signature.Length);
        uint[] header = new uint[HeaderWords];
        for (int i = 0; i < header.Length; i++)
        {
            header[i] = reader.ReadUInt32();
        }

        var (format, width, height, depth, layers) = (header[0], header[2], header[3], header[4], header[5]);
        var (faces, levelCount, supercompression) = (header[6], header[7], header[8]);
        var values = ReadValues(new(bytes, "the key/value data", header[11]), header[12], key);
        if (!values.ContainsKey(key))
        {
            throw new InvalidDataException(
                $"this KTX2 texture is not a sphere set, as it has no '{key}' key. Make one with SphereSet.Bake."
            );
        }

        if (format != Rgb9e5Format || faces != 1 || supercompression != 0)
        {
            throw new InvalidDataException(
                "the texels are not uncompressed RGB9E5, as a sphere set's must be. Use the file as it was baked."
            );
        }

        bool hasTooManyLevels = levelCount > 15 || Math.Max(width, height) >> (int)(levelCount - 1) == 0;
        if (
            width is 0 or > MaxSide
            || height is 0 or > MaxSide
            || depth > MaxSide
            || layers > MaxSide
            || levelCount == 0
            || hasTooManyLevels
        )
        {
            throw Fault.Damaged(
                $"the dimensions {width} x {height} x {depth}, with {layers} layers and {levelCount} levels, "
                    + "are impossible"
            );
        }

        uint[][] levels = new uint[levelCount][];
        for (int level = 0; level < levels.Length; level++)
        {
            var (offset, length, _) = (reader.ReadInt64(), reader.ReadInt64(), reader.ReadInt64());
            long needed = 4 * PackedTexture.TexelCount(width, height, depth, layers, level);
            ReadOnlySpan<byte> packed =
                length == needed
                    ? new SpanReader(bytes, "the texels", offset).Take(length)
                    : throw Fault.Damaged($"level {level} has {length} bytes where its dimensions need {needed}");
            levels[level] = new uint[length / 4];
            packed.CopyTo(MemoryMarshal.AsBytes(levels[level].AsSpan()));
        }

        return (new((int)width, (int)height, (int)depth, (int)layers, levels), values);
    }

    // Keys of other programs are passed over, however many there are.
    private static Dictionary<string, byte[]> ReadValues(SpanReader reader, uint length, string prefix)
    {
        Dictionary<string, byte[]> values = [];
        byte[] start = Encoding.ASCII.GetBytes(prefix);
        for (long end = reader.Position + length; reader.Position < end; reader.Position += -reader.Position & 3)
        {
            ReadOnlySpan<byte> entry = reader.Take(reader.ReadUInt32());
            if (entry.StartsWith(start) && entry.IndexOf((byte)0) is >= 0 and var keyLength)
            {
                values.TryAdd(Encoding.UTF8.GetString(entry[..keyLength]), entry[(keyLength + 1)..].ToArray());
            }
        }

        return values;
    }
}
