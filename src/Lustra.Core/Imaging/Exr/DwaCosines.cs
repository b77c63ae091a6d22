using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Lustra.Imaging.Exr;

/// <summary>
/// The lossy DCT stage of DWA. As in JPEG, colours are stored as luma and chroma, in the cosine coefficients of 8 x 8
/// cells.
/// </summary>
/// <param name="ac">All but the first coefficient of each cell, in zigzag order and with runs of zeros coded.</param>
/// <param name="dc">The first, for one channel after another.</param>
/// <param name="block">What is being decoded.</param>
/// <param name="planes">Takes the samples.</param>
internal ref struct DwaCosines(ReadOnlySpan<ushort> ac, ReadOnlySpan<Half> dc, ExrBlock block, byte[] planes)
{
    private const int Side = 8,
        Cell = Side * Side,
        ZeroRun = 0xFF00;

    private static readonly int[] Zigzag =
    [
        .. Enumerable
            .Range(0, Cell)
            .OrderBy(i => (i / Side) + (i % Side))
            .ThenBy(i => ((i / Side) + (i % Side)) % 2 == 0 ? i % Side : i / Side),
    ];

    // The orthonormal DCT basis, with frequency k in row k.
    private static readonly float[] Waves =
    [
        .. from k in Enumerable.Range(0, Side)
        from x in Enumerable.Range(0, Side)
        select float.CosPi(((2 * x) + 1) * k / 16f) * MathF.Sqrt((k == 0 ? 1f : 2f) / Side),
    ];

    // Samples were stored with a gamma of 2.2 up to 1, and as logarithms above it.
    private static readonly Half[] Linear =
    [
        .. from bits in Enumerable.Range(0, 1 << 16)
        let stored = (float)BitConverter.UInt16BitsToHalf((ushort)bits)
        let size = MathF.Abs(stored)
        select float.IsFinite(size)
            ? (Half)MathF.CopySign(size <= 1 ? MathF.Pow(size, 2.2f) : MathF.Exp(2.2f * (size - 1)), stored)
            : Half.Zero,
    ];

    private readonly Range[] ranges = block.Planes();
    private ReadOnlySpan<ushort> ac = ac;
    private ReadOnlySpan<Half> dc = dc;

    /// <summary>Decodes the next channel, or the next red, green and blue.</summary>
    public void Decode(int[] group)
    {
        ExrChannel first = block.Channels[group[0]];
        int across = (block.Columns(first) + Side - 1) / Side,
            count = across * ((block.Rows(first) + Side - 1) / Side);
        Span<Vector256<float>> rows = stackalloc Vector256<float>[3 * Side];
        for (int cell = 0; cell < count; cell++)
        {
            for (int i = 0; i < group.Length; i++)
            {
                ReadCell((float)dc[(i * count) + cell], rows.Slice(i * Side, Side));
            }

            for (int y = 0; group.Length == 3 && y < Side; y++)
            {
                var (luma, blue, red) = (rows[y], rows[Side + y], rows[(2 * Side) + y]);
                rows[y] = luma + (1.5747f * red);
                rows[Side + y] = luma - (0.1873f * blue) - (0.4682f * red);
                rows[(2 * Side) + y] = luma + (1.8556f * blue);
            }

            for (int i = 0; i < group.Length; i++)
            {
                ReadOnlySpan<float> values = MemoryMarshal.Cast<Vector256<float>, float>(rows.Slice(i * Side, Side));
                Store(
                    values,
                    group[i],
                    cell % across * Side,
                    cell / across * Side,
                    group.Length == 3 || !first.IsPerceptual
                );
            }
        }

        dc = dc[(group.Length * count)..];
    }

    // The inverse DCT: along the rows as the coefficients are read, and then down the columns.
    private void ReadCell(float mean, scoped Span<Vector256<float>> rows)
    {
        ReadOnlySpan<Vector256<float>> waves = MemoryMarshal.Cast<float, Vector256<float>>(Waves);
        Span<Vector256<float>> sums = stackalloc Vector256<float>[Side];
        sums.Clear();
        sums[0] = mean * waves[0];
        for (int next = 1; next < Cell; ac = ac[1..])
        {
            if (ac[0] >= ZeroRun)
            {
                next += ac[0] == ZeroRun ? Cell : ac[0] - ZeroRun;
            }
            else
            {
                int place = Zigzag[next++];
                sums[place / Side] += (float)BitConverter.UInt16BitsToHalf(ac[0]) * waves[place % Side];
            }
        }

        rows.Clear();
        for (int i = 0; i < Cell; i++)
        {
            rows[i % Side] += Waves[i] * sums[i / Side];
        }
    }

    private readonly void Store(scoped ReadOnlySpan<float> values, int index, int left, int top, bool isCurved)
    {
        ExrChannel channel = block.Channels[index];
        var (width, height) = (block.Columns(channel), block.Rows(channel));
        Span<byte> plane = planes.AsSpan(ranges[index]);
        for (int y = top; y < Math.Min(top + Side, height); y++)
        {
            for (int x = left; x < Math.Min(left + Side, width); x++)
            {
                var value = (Half)values[((y - top) * Side) + x - left];
                value = isCurved ? Linear[BitConverter.HalfToUInt16Bits(value)] : value;
                if (channel.Type == ExrSampleType.Half)
                {
                    MemoryMarshal.Write(plane[(2 * ((y * width) + x))..], value);
                }
                else
                {
                    MemoryMarshal.Write(plane[(4 * ((y * width) + x))..], (float)value);
                }
            }
        }
    }
}
