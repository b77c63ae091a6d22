using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Lustra.Numerics;

/// <summary>
/// Converts between arrays of structs (AoS) and wide structs, which have one vector for each component (SoA).
/// </summary>
internal static class Transpose
{
    public static bool IsAvx2
    {
        [MethodImpl(AggressiveInlining)]
        get => Avx2.IsSupported && Lanes == 8;
    }

    // After these permutations of red, green and blue, blends alone interleave them as RGBRGB.
    private static Vector256<int> FirstOrder => Vector256.Create(0, 3, 6, 1, 4, 7, 2, 5);

    private static Vector256<int> SecondOrder => Vector256.Create(5, 0, 3, 6, 1, 4, 7, 2);

    private static Vector256<int> ThirdOrder => Vector256.Create(2, 5, 0, 3, 6, 1, 4, 7);

    /// <summary>Loads one element for each lane. Lanes past the end of the span are zero.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector3Wide Load(ReadOnlySpan<Vector3> source) =>
        source.Length < Lanes ? LoadByLane(source) : LoadWhole(ref MemoryMarshal.GetReference(source));

    /// <summary>Loads one element for each lane, without a bounds check.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector3Wide LoadWhole(ref Vector3 source)
    {
        if (!IsAvx2)
        {
            return LoadByLane(MemoryMarshal.CreateReadOnlySpan(ref source, Lanes));
        }

        ref float start = ref Unsafe.As<Vector3, float>(ref source);

        // Each 128-bit half holds four elements, as x0 y0 z0 x1, y1 z1 x2 y2 and z2 x3 y3 z3.
        Vector256<float> a = Vector256.Create(Vector128.LoadUnsafe(ref start), Vector128.LoadUnsafe(ref start, 12)),
            b = Vector256.Create(Vector128.LoadUnsafe(ref start, 4), Vector128.LoadUnsafe(ref start, 16)),
            c = Vector256.Create(Vector128.LoadUnsafe(ref start, 8), Vector128.LoadUnsafe(ref start, 20));
        Vector256<float> lastXy = Avx.Shuffle(b, c, 0b10_01_11_10),
            firstYz = Avx.Shuffle(a, b, 0b01_00_10_01);
        return new(
            Avx.Shuffle(a, lastXy, 0b10_00_11_00).AsVector(),
            Avx.Shuffle(firstYz, lastXy, 0b11_01_10_00).AsVector(),
            Avx.Shuffle(firstYz, c, 0b11_00_11_01).AsVector()
        );
    }

    [MethodImpl(AggressiveInlining)]
    public static RgbWide Load(ReadOnlySpan<Rgb> source)
    {
        Vector3Wide value = Load(MemoryMarshal.Cast<Rgb, Vector3>(source));
        return new(value.X, value.Y, value.Z);
    }

    /// <summary>Stores as many lanes as the span has room for.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Store(in RgbWide value, Span<Rgb> target)
    {
        if (!IsAvx2 || target.Length < 8)
        {
            StoreByLane(value, target);
            return;
        }

        Vector256<float> r = Avx2.PermuteVar8x32(value.R.AsVector256(), FirstOrder);
        Vector256<float> g = Avx2.PermuteVar8x32(value.G.AsVector256(), SecondOrder);
        Vector256<float> b = Avx2.PermuteVar8x32(value.B.AsVector256(), ThirdOrder);
        ref float start = ref Unsafe.As<Rgb, float>(ref MemoryMarshal.GetReference(target));
        Interleave(r, g, b).StoreUnsafe(ref start);
        Interleave(b, r, g).StoreUnsafe(ref start, 8);
        Interleave(g, b, r).StoreUnsafe(ref start, 16);
    }

    /// <summary>Loads a <see cref="Vector4"/> for each lane, as a colour and its fourth component.</summary>
    [MethodImpl(AggressiveInlining)]
    public static RgbWide Load(ref LaneTexels texels, out Wide fourth)
    {
        if (!IsAvx2)
        {
            return LoadByLane(ref texels, out fourth);
        }

        return Unpair(
            Pair(texels[0], texels[4]),
            Pair(texels[1], texels[5]),
            Pair(texels[2], texels[6]),
            Pair(texels[3], texels[7]),
            out fourth
        );
    }

    /// <summary>The same for the entries of a table. The indices are not checked.</summary>
    [MethodImpl(AggressiveInlining)]
    public static QuadWide Load(ref Vector4 table, ref WideInt index)
    {
        if (!IsAvx2)
        {
            Unsafe.SkipInit(out LaneTexels texels);
            for (int lane = 0; lane < Lanes; lane++)
            {
                texels[lane] = Unsafe.Add(ref table, index[lane]);
            }

            return new(LoadByLane(ref texels, out Wide last), last);
        }

        ref uint at = ref Unsafe.As<int, uint>(ref Lane(ref index, 0));
        RgbWide first = Unpair(
            Pair(ref table, ref at, 0),
            Pair(ref table, ref at, 1),
            Pair(ref table, ref at, 2),
            Pair(ref table, ref at, 3),
            out Wide fourth
        );
        return new(first, fourth);
    }

    /// <summary>
    /// The 4 x 8 transpose. Its arguments hold the Vector4s of lanes 0 and 4, 1 and 5, 2 and 6, and 3 and 7. It needs
    /// <see cref="IsAvx2"/>.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static RgbWide Unpair(
        Vector256<float> a,
        Vector256<float> b,
        Vector256<float> c,
        Vector256<float> d,
        out Wide fourth
    )
    {
        Vector256<float> lowAb = Avx.UnpackLow(a, b),
            highAb = Avx.UnpackHigh(a, b),
            lowCd = Avx.UnpackLow(c, d),
            highCd = Avx.UnpackHigh(c, d);
        fourth = Avx.Shuffle(highAb, highCd, 0xEE).AsVector();
        return new(
            Avx.Shuffle(lowAb, lowCd, 0x44).AsVector(),
            Avx.Shuffle(lowAb, lowCd, 0xEE).AsVector(),
            Avx.Shuffle(highAb, highCd, 0x44).AsVector()
        );
    }

    /// <summary>Stores a <see cref="Vector4"/> for each lane, with 0 as its fourth component.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Store(in RgbWide value, ref LaneTexels texels)
    {
        if (!IsAvx2)
        {
            for (int lane = 0; lane < Lanes; lane++)
            {
                texels[lane] = value[lane].ToVector4();
            }

            return;
        }

        Vector256<float> r = value.R.AsVector256(),
            g = value.G.AsVector256(),
            b = value.B.AsVector256(),
            zero = Vector256<float>.Zero;
        Vector256<float> lowRg = Avx.UnpackLow(r, g),
            highRg = Avx.UnpackHigh(r, g),
            lowB = Avx.UnpackLow(b, zero),
            highB = Avx.UnpackHigh(b, zero);
        Split(Avx.Shuffle(lowRg, lowB, 0x44), out texels[0], out texels[4]);
        Split(Avx.Shuffle(lowRg, lowB, 0xEE), out texels[1], out texels[5]);
        Split(Avx.Shuffle(highRg, highB, 0x44), out texels[2], out texels[6]);
        Split(Avx.Shuffle(highRg, highB, 0xEE), out texels[3], out texels[7]);
    }

    // Lanes 0, 3, 6 of the first, 1, 4, 7 of the second and 2, 5 of the third.
    [MethodImpl(AggressiveInlining)]
    private static Vector256<float> Interleave(Vector256<float> a, Vector256<float> b, Vector256<float> c) =>
        Avx.Blend(Avx.Blend(a, b, 0b10010010), c, 0b00100100);

    [MethodImpl(AggressiveInlining)]
    private static Vector256<float> Pair(Vector4 low, Vector4 high) =>
        Vector256.Create(low.AsVector128(), high.AsVector128());

    [MethodImpl(AggressiveInlining)]
    private static Vector256<float> Pair(ref Vector4 table, ref uint indices, int lane) =>
        Pair(
            Unsafe.Add(ref table, Unsafe.Add(ref indices, lane)),
            Unsafe.Add(ref table, Unsafe.Add(ref indices, lane + 4))
        );

    [MethodImpl(AggressiveInlining)]
    private static void Split(Vector256<float> pair, out Vector4 low, out Vector4 high) =>
        (low, high) = (pair.GetLower().AsVector4(), pair.GetUpper().AsVector4());

    private static Vector3Wide LoadByLane(ReadOnlySpan<Vector3> source)
    {
        Vector3Wide value = default;
        for (int lane = 0; lane < Math.Min(Lanes, source.Length); lane++)
        {
            value[lane] = source[lane];
        }

        return value;
    }

    private static RgbWide LoadByLane(ref LaneTexels texels, out Wide fourth)
    {
        RgbWide value = default;
        fourth = default;
        for (int lane = 0; lane < Lanes; lane++)
        {
            value[lane] = Rgb.From(texels[lane]);
            Lane(ref fourth, lane) = texels[lane].W;
        }

        return value;
    }

    private static void StoreByLane(in RgbWide value, Span<Rgb> target)
    {
        for (int lane = 0; lane < Math.Min(Lanes, target.Length); lane++)
        {
            target[lane] = value[lane];
        }
    }
}

/// <summary>Room for one <see cref="Vector4"/> a lane at the widest vector size.</summary>
[InlineArray(16)]
internal struct LaneTexels
{
    private Vector4 first;
}
