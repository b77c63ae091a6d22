using System.Buffers.Binary;
using System.IO.Compression;

namespace Lustra.Runtime.Files;

/// <summary>Unpacks gzip of one member or several, and trusts no large size that the file only claims.</summary>
internal static class Gzip
{
    public const int MaxBytes = 1 << 30;

    // Up to this size the length in the trailer is trusted, which saves a pass.
    private const int TrustedBytes = 1 << 26;

    // Deflate cannot shrink data by more than this factor.
    private const int MaxRatio = 1032;
    private const int ShortestFile = 18;

    private static ReadOnlySpan<byte> EndMark => "The end of the last member."u8;

    public static bool Recognizes(ReadOnlySpan<byte> bytes) =>
        bytes.Length >= 2 && BinaryPrimitives.ReadUInt16BigEndian(bytes) == 0x1F8B;

    public static byte[] Unpack(byte[] bytes)
    {
        // The trailer states the size of the last member alone.
        uint stated =
            bytes.Length >= ShortestFile
                ? BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(bytes.Length - 4))
                : uint.MaxValue;
        bool isTrusted = stated > 0 && stated <= Math.Min(TrustedBytes, (long)bytes.Length * MaxRatio);
        return (isTrusted ? Inflate(bytes, (int)stated) : null)
            ?? (Measure(bytes) is { } length ? Inflate(bytes, length) : null)
            ?? throw Fault.Damaged("the gzip stream is cut short, or unpacks to more than the limit of 1 GiB");
    }

    // Null unless it unpacks to exactly this length.
    private static byte[]? Inflate(byte[] bytes, int length)
    {
        try
        {
            using var stream = new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress);
            byte[] content = new byte[length];
            return Fill(stream, content) == length && stream.ReadByte() < 0 ? content : null;
        }
        catch (Exception e) when (e is InvalidDataException or IOException)
        {
            throw Fault.Damaged($"it is not valid gzip ({e.Message.TrimEnd('.')})", e);
        }
    }

    // The size of all members; null if they pass the limit or are cut short. GZipStream ends quietly at a cut, so one
    // more member is put behind the file, and comes out whole only if the file is.
    private static int? Measure(byte[] bytes)
    {
        using var marked = new MemoryStream(bytes.Length + 128);
        marked.Write(bytes);
        using (var member = new GZipStream(marked, CompressionLevel.Optimal, leaveOpen: true))
        {
            member.Write(EndMark);
        }

        marked.Position = 0;
        using var stream = new GZipStream(marked, CompressionMode.Decompress);
        int mark = EndMark.Length,
            length = -mark;
        byte[] block = new byte[1 << 16];
        try
        {
            while (length <= MaxBytes && Fill(stream, block.AsSpan(mark)) is > 0 and var count)
            {
                length += count;
                block.AsSpan(count, mark).CopyTo(block);
            }
        }
        catch (Exception e) when (e is InvalidDataException or IOException)
        {
            return null;
        }

        return length <= MaxBytes && block.AsSpan().StartsWith(EndMark) ? length : null;
    }

    private static int Fill(Stream stream, Span<byte> target)
    {
        int filled = 0;
        while (filled < target.Length && stream.Read(target[filled..]) is > 0 and var count)
        {
            filled += count;
        }

        return filled;
    }
}
