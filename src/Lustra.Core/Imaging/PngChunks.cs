using System.Buffers.Binary;
using System.Text;

namespace Lustra.Imaging;

internal static class PngChunks
{
    /// <summary>The data of each whole chunk of one name, in order.</summary>
    public static IEnumerable<ArraySegment<byte>> Named(byte[] png, string name)
    {
        for (long start = 8, length; start + 12 <= png.Length; start += 12 + length)
        {
            length = BinaryPrimitives.ReadUInt32BigEndian(png.AsSpan((int)start));
            if (Ascii.Equals(png.AsSpan((int)start + 4, 4), name) && length <= png.Length - start - 8)
            {
                yield return new(png, (int)start + 8, (int)length);
            }
        }
    }
}
