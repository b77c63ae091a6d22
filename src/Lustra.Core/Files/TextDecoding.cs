using System.Text;
using System.Text.Unicode;

namespace Lustra.Files;

/// <summary>Decodes text in any Unicode encoding, with or without a byte-order mark, or else as Windows-1252.</summary>
internal static class TextDecoding
{
    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        Encoding encoding = DetectWide(bytes)
            ?? (Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!);
        return encoding.GetString(bytes.StartsWith(encoding.Preamble) ? bytes[encoding.Preamble.Length..] : bytes);
    }

    /// <summary>The text as bytes in which ASCII stands for itself; copies only when it must.</summary>
    public static ReadOnlySpan<byte> AsUtf8(ReadOnlySpan<byte> bytes) =>
        DetectWide(bytes) is not null ? Encoding.UTF8.GetBytes(Decode(bytes))
        : bytes.StartsWith(Encoding.UTF8.Preamble) ? bytes[3..]
        : bytes;

    private static Encoding? DetectWide(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };
}
