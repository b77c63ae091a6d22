using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace Lustra.Runtime.Files;

/// <summary>
/// A little-endian cursor. Running off the end is reported as truncation inside <paramref name="place"/>.
/// </summary>
internal ref struct SpanReader(ReadOnlySpan<byte> bytes, string place, long position = 0)
{
    private readonly ReadOnlySpan<byte> bytes = bytes;

    public long Position { get; set; } = position;

    public readonly bool AtEnd => Position >= bytes.Length;

    public ReadOnlySpan<byte> Take(long count)
    {
        if (Position < 0 || count < 0 || count > bytes.Length - Position)
        {
            throw Fault.Truncated(bytes.Length, place);
        }

        Position += count;
        return bytes.Slice((int)(Position - count), (int)count);
    }

    // Nothing in the runtime indexes a ReadOnlySpan: Mono 6.8 declares that indexer differently from .NET Standard.
    public byte ReadByte() => MemoryMarshal.GetReference(Take(1));

    public uint ReadUInt32() => BinaryPrimitives.ReadUInt32LittleEndian(Take(4));

    public long ReadInt64() => BinaryPrimitives.ReadInt64LittleEndian(Take(8));

    /// <summary>
    /// Rows of 16-bit floats. Each is filled up with zeros from <paramref name="stored"/> to its width.
    /// </summary>
    public float[][] ReadRows(int count, int stored, int width)
    {
        float[][] rows = new float[count][];
        for (int row = 0; row < count; row++)
        {
            rows[row] = new float[width];
            for (int i = 0; i < stored; i++)
            {
                rows[row][i] = ReadFiniteHalf();
            }
        }

        return rows;
    }

    /// <summary>The same from bytes. A byte is the signed square root of a fraction of its column's scale.</summary>
    public float[][] ReadCompactRows(int count, int stored, int width)
    {
        float[] scales = ReadRows(1, stored, stored)[0];
        float[][] rows = new float[count][];
        for (int row = 0; row < count; row++)
        {
            rows[row] = new float[width];
            for (int i = 0; i < stored; i++)
            {
                float root = (float)(sbyte)ReadByte() / sbyte.MaxValue;
                rows[row][i] = scales[i] * root * Math.Abs(root);
            }
        }

        return rows;
    }

    public float ReadFiniteHalf() =>
        ReadHalf() is var number && float.IsFinite(number)
            ? number
            : throw Fault.Damaged($"{place} holds a value that is not finite");

    /// <summary>An IEEE 754 binary16 number. Its infinities and NaNs all come out as NaN.</summary>
    public float ReadHalf()
    {
        int bits = BinaryPrimitives.ReadUInt16LittleEndian(Take(2)),
            exponent = (bits >> 10) & 31,
            mantissa = bits & 1023;
        float size =
            exponent == 31 ? float.NaN
            : exponent == 0 ? mantissa / 16777216f
            : (1024 + mantissa) * (float)(1 << exponent) / 33554432f;
        return bits >= 0x8000 ? -size : size;
    }
}
