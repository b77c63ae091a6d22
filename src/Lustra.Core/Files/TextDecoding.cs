using System.Text;

namespace Lustra.Files;

/// <summary>
/// Text is UTF-8, or what its byte-order mark says. Any other byte, such as a degree sign in Windows-1252, becomes
/// U+FFFD: the patterns for units accept that, and messages show it as not UTF-8.
/// </summary>
internal static class TextDecoding
{
    public static string Decode(byte[] bytes, int limit = int.MaxValue) => Open(bytes, limit).ReadToEnd();

    public static StreamReader Open(byte[] bytes, int limit = int.MaxValue) =>
        new(new MemoryStream(bytes, 0, Math.Min(bytes.Length, limit)));

    /// <summary>For parsers of bytes. UTF-8 is not copied, as a mesh is large and may go on in binary.</summary>
    public static ReadOnlySpan<byte> AsUtf8(byte[] bytes, int limit = int.MaxValue)
    {
        using StreamReader reader = Open(bytes, limit);
        reader.Peek();
        ReadOnlySpan<byte> text = bytes.AsSpan(0, Math.Min(bytes.Length, limit));
        return reader.CurrentEncoding is UTF8Encoding
            ? text[(text.StartsWith(Encoding.UTF8.Preamble) ? 3 : 0)..]
            : Encoding.UTF8.GetBytes(reader.ReadToEnd());
    }
}
