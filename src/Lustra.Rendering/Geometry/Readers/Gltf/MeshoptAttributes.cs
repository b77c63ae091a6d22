using System.Runtime.InteropServices;

namespace Lustra.Geometry.Readers.Gltf;

/// <summary>
/// The attribute streams of glTF's meshopt extensions, in versions 0 and 1, and their filters. Elements come in blocks;
/// a block holds the differences of their first bytes, then of their second ones, and so on.
/// </summary>
internal static class MeshoptAttributes
{
    private const int Group = 16,
        MaxBlock = 256;

    public static byte[] Decode(ReadOnlySpan<byte> packed, int count, int stride, string? filter)
    {
        bool isFirstVersion = packed[0] == 0xA0;
        int block = Math.Min((8192 / stride) & ~(Group - 1), MaxBlock);

        // Even a constant byte costs two bits a block, which bounds the count by the stream's length.
        if (stride % 4 != 0 || stride > MaxBlock || (long)(count / block) * stride / 4 > packed.Length)
        {
            throw new InvalidDataException("a meshopt stream is too short, or its stride impossible");
        }

        // The tail has the element before the first, and in version 1 a mode for every four bytes.
        ReadOnlySpan<byte> tail = packed[^(stride + (isFirstVersion ? 0 : stride / 4))..],
            rest = packed[1..^tail.Length];
        byte[] output = new byte[count * stride];
        Span<byte> deltas = stackalloc byte[MaxBlock];
        for (int first = 0; first < count; first += block)
        {
            int length = Math.Min(block, count - first);
            ReadOnlySpan<byte> controls = Take(ref rest, isFirstVersion ? 0 : stride / 4);
            for (int place = 0; place < stride; place++)
            {
                ReadDeltas(ref rest, deltas, length, isFirstVersion ? null : TwoBits(controls, place));
                for (int i = 0; i < length; i++)
                {
                    output[((first + i) * stride) + place] = deltas[i];
                }
            }
        }

        Span<uint> words = MemoryMarshal.Cast<byte, uint>(output.AsSpan());
        ReadOnlySpan<uint> start = MemoryMarshal.Cast<byte, uint>(tail[..stride]);
        for (int i = 0; i < words.Length; i++)
        {
            int mode = isFirstVersion ? 0 : tail[stride + (i % start.Length)];
            words[i] = Add(i < start.Length ? start[i] : words[i - start.Length], words[i], mode);
        }

        Unfilter(output, stride, filter);
        return output;
    }

    private static int TwoBits(ReadOnlySpan<byte> bytes, int index) => (bytes[index / 4] >> (index % 4 * 2)) & 3;

    private static ReadOnlySpan<byte> Take(scoped ref ReadOnlySpan<byte> rest, int count)
    {
        ReadOnlySpan<byte> taken = rest[..count];
        rest = rest[count..];
        return taken;
    }

    // Each group of 16 deltas has its own bit width. A field of all ones is an escape: the full byte follows the group.
    private static void ReadDeltas(ref ReadOnlySpan<byte> rest, scoped Span<byte> deltas, int length, int? control)
    {
        deltas.Clear();
        if (control >= 2)
        {
            Take(ref rest, control == 3 ? length : 0).CopyTo(deltas);
            return;
        }

        ReadOnlySpan<int> widths = control is null ? [0, 2, 4, 8] : control == 0 ? [0, 1, 2, 4] : [1, 2, 4, 8];
        int groups = (length + Group - 1) / Group;
        ReadOnlySpan<byte> header = Take(ref rest, (groups + 3) / 4);
        for (int group = 0; group < groups; group++)
        {
            int bits = widths[TwoBits(header, group)],
                ones = (1 << bits) - 1;
            ReadOnlySpan<byte> fields = Take(ref rest, Group * bits / 8);
            for (int i = 0; bits > 0 && i < Group; i++)
            {
                int field = (fields[i * bits / 8] >> (bits == 1 ? i % 8 : 8 - bits - (i * bits % 8))) & ones;
                deltas[(group * Group) + i] = field == ones && bits < 8 ? Take(ref rest, 1)[0] : (byte)field;
            }
        }
    }

    // The channel's mode reads four bytes as four 8-bit deltas, two 16-bit deltas, or a rotated XOR.
    private static uint Add(uint previous, uint deltas, int mode)
    {
        if (mode % 4 == 2)
        {
            return previous ^ uint.RotateRight(deltas, mode >> 4);
        }

        uint sum = 0;
        for (int bits = mode % 4 == 0 ? 8 : 16, shift = 0; shift < 32; shift += bits)
        {
            uint ones = (1u << bits) - 1;
            sum |= (((previous >> shift) + MeshoptIndices.FromZigzag((deltas >> shift) & ones)) & ones) << shift;
        }

        return sum;
    }

    // Vertex colours have a filter too, but are not read.
    private static void Unfilter(Span<byte> bytes, int stride, string? filter)
    {
        switch (filter)
        {
            case "OCTAHEDRAL" when stride == 4:
                FromOctahedral(MemoryMarshal.Cast<byte, sbyte>(bytes));
                break;
            case "OCTAHEDRAL":
                FromOctahedral(MemoryMarshal.Cast<byte, short>(bytes));
                break;
            case "QUATERNION":
                FromThreeComponents(MemoryMarshal.Cast<byte, short>(bytes));
                break;
            case "EXPONENTIAL":
                foreach (ref int word in MemoryMarshal.Cast<byte, int>(bytes))
                {
                    word = BitConverter.SingleToInt32Bits(MathF.ScaleB((word << 8) >> 8, word >> 24));
                }

                break;
        }
    }

    // Decodes octahedral unit vectors. The third number is the fixed-point value of 1.
    private static void FromOctahedral<T>(Span<T> numbers)
        where T : IBinaryInteger<T>, IMinMaxValue<T>
    {
        for (; !numbers.IsEmpty; numbers = numbers[4..])
        {
            Vector2 xy =
                new Vector2(float.CreateChecked(numbers[0]), float.CreateChecked(numbers[1]))
                / float.CreateChecked(numbers[2]);
            float z = 1 - Vector2.Sum(Vector2.Abs(xy));
            Vector3 unit = Vector3.Normalize(new(xy - Vector2.CopySign(new(MathF.Min(z, 0)), xy), z));
            for (int i = 0; i < 3; i++)
            {
                numbers[i] = T.CreateSaturating(MathF.Round(unit[i] * float.CreateChecked(T.MaxValue)));
            }
        }
    }

    // Decodes "smallest three" quaternions. The fourth number holds the index of the omitted component, and the
    // fixed-point value of 1 / sqrt(2).
    private static void FromThreeComponents(Span<short> numbers)
    {
        for (; !numbers.IsEmpty; numbers = numbers[4..])
        {
            Vector3 kept = new Vector3(numbers[0], numbers[1], numbers[2]) / ((numbers[3] | 3) * MathF.Sqrt(2));
            Vector4 whole = new(kept, MathF.Sqrt(MathF.Max(1 - kept.LengthSquared(), 0)));
            for (int i = 0, largest = numbers[3] & 3; i < 4; i++)
            {
                numbers[(largest + 1 + i) % 4] = short.CreateSaturating(MathF.Round(whole[i] * short.MaxValue));
            }
        }
    }
}
