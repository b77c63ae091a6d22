using System.Runtime.InteropServices;
using System.Text;

namespace Lustra.Files;

/// <summary>
/// A little-endian cursor over a file. Running off the end is reported as truncation inside <see cref="Place"/>.
/// </summary>
internal sealed class ByteReader(InputFile file, long position = 0)
{
    public InputFile File { get; } = file;

    public long Position { get; set; } = position;

    public string Place { get; set; } = "the header";

    public long Remaining => File.Bytes.Length - Position;

    public ReadOnlySpan<byte> Take(long count)
    {
        if (Position < 0 || count < 0 || count > Remaining)
        {
            throw File.Truncated(Place);
        }

        Position += count;
        return File.Bytes.AsSpan((int)(Position - count), (int)count);
    }

    public T Read<T>()
        where T : unmanaged => MemoryMarshal.Read<T>(Take(Unsafe.SizeOf<T>()));

    public ReadOnlySpan<T> Read<T>(long count)
        where T : unmanaged =>
        MemoryMarshal.Cast<byte, T>(Take(count is >= 0 and <= int.MaxValue ? count * Unsafe.SizeOf<T>() : -1));

    /// <summary>Reads text up to a terminator, which is consumed.</summary>
    public string ReadUntil(char terminator)
    {
        int length = Position >= 0 && Remaining > 0 ? File.Bytes.AsSpan((int)Position).IndexOf((byte)terminator) : -1;
        string text = Encoding.UTF8.GetString(Take(length));
        Position++;
        return text;
    }
}
