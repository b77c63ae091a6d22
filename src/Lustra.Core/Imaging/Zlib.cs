using System.IO.Compression;

namespace Lustra.Imaging;

/// <summary>Deflate in zlib's wrapper, as OpenEXR uses it.</summary>
internal static class Zlib
{
    /// <summary>Deflate's highest compression ratio.</summary>
    public const int MaxRatio = 1032;

    public static byte[] Inflate(byte[] packed, long length)
    {
        using var stream = new ZLibStream(new MemoryStream(packed), CompressionMode.Decompress);
        byte[] bytes = length >= 0 && length <= (long)MaxRatio * packed.Length ? new byte[length] : throw WrongSize();
        stream.ReadExactly(bytes);
        return stream.ReadByte() < 0 ? bytes : throw WrongSize();
    }

    private static InvalidDataException WrongSize() => new("the block does not unpack to its size");
}
