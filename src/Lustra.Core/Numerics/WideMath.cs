using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Lustra.Numerics;

/// <summary>
/// Arithmetic on <c>Wide</c>, a SIMD vector of floats with an independent value in each lane. A packet is as many items
/// as there are lanes. Every file imports this class statically.
/// </summary>
internal static partial class WideMath
{
    public const float Pi = MathF.PI;

    /// <summary>Keeps a quotient finite when its divisor vanishes; its square is still a normal float.</summary>
    public const float Tiny = 1e-18f;

    /// <summary>The largest float below 1, for numbers that must stay in [0, 1).</summary>
    public const float BelowOne = 0.99999994f;

    public static int Lanes
    {
        [MethodImpl(AggressiveInlining)]
        get => Wide.Count;
    }

    /// <summary>How many vectors hold <paramref name="count"/> values.</summary>
    public static int PacketCount(int count) => (count + Lanes - 1) / Lanes;

    [MethodImpl(AggressiveInlining)]
    public static Wide Sqrt(Wide x) => Vector.SquareRoot(x);

    /// <summary>The square root of a value that rounding may have pushed just below zero.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Wide SafeSqrt(Wide x) => Vector.SquareRoot(Max(x, 0));

    [MethodImpl(AggressiveInlining)]
    public static Wide Square(Wide x) => x * x;

    [MethodImpl(AggressiveInlining)]
    public static Wide Pow5(Wide x) => Square(x * x) * x;

    [MethodImpl(AggressiveInlining)]
    public static Wide Abs(Wide x) => Vector.Abs(x);

    [MethodImpl(AggressiveInlining)]
    public static Wide Min(Wide a, Wide b) => Vector.MinNative(a, b);

    [MethodImpl(AggressiveInlining)]
    public static Wide Min(Wide a, float b) => Vector.MinNative(a, new Wide(b));

    [MethodImpl(AggressiveInlining)]
    public static Wide Max(Wide a, Wide b) => Vector.MaxNative(a, b);

    [MethodImpl(AggressiveInlining)]
    public static Wide Max(Wide a, float b) => Vector.MaxNative(a, new Wide(b));

    [MethodImpl(AggressiveInlining)]
    public static Wide Clamp(Wide x, float low, float high) => Min(Max(x, low), high);

    [MethodImpl(AggressiveInlining)]
    public static Wide Fraction(Wide x) => x - Vector.Floor(x);

    [MethodImpl(AggressiveInlining)]
    public static Wide MultiplyAdd(Wide a, Wide b, Wide c) => Vector.MultiplyAddEstimate(a, b, c);

    [MethodImpl(AggressiveInlining)]
    public static Wide MultiplyAdd(Wide a, Wide b, float c) => Vector.MultiplyAddEstimate(a, b, new Wide(c));

    [MethodImpl(AggressiveInlining)]
    public static Wide Lerp(Wide a, Wide b, Wide t) => MultiplyAdd(b - a, t, a);

    public static Wide Smoothstep(float from, float to, Wide x)
    {
        Wide t = Clamp((x - from) / (to - from), 0, 1);
        return t * t * (3 - (2 * t));
    }

    [MethodImpl(AggressiveInlining)]
    public static Wide Select(Mask mask, Wide whereSet, Wide otherwise) =>
        Vector.ConditionalSelect(mask, whereSet, otherwise);

    /// <summary>The value where the mask is set and 0 elsewhere, even where the value is NaN.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Wide Where(Mask mask, Wide value) => Vector.AsVectorSingle(mask) & value;

    [MethodImpl(AggressiveInlining)]
    public static bool Any(Mask mask) => mask != Mask.Zero;

    [MethodImpl(AggressiveInlining)]
    public static Mask IsFinite(Wide x) => Abs(x) < float.PositiveInfinity;

    /// <summary>The whole part as an index from 0 to <paramref name="last"/>, even for NaN.</summary>
    [MethodImpl(AggressiveInlining)]
    public static WideInt ToIndex(Wide x, int last) =>
        Vector.Min(Vector.Max(Vector.ConvertToInt32Native(Min(x, last)), WideInt.Zero), new WideInt(last));

    /// <summary>
    /// The cell that holds a position given in nodes, and the fraction of the way across it. It clamps.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static (WideInt Index, Wide Fraction) ToCell(Wide position, int nodes)
    {
        position = Clamp(position, 0, nodes - 1);
        WideInt index = InRange(Vector.ConvertToInt32Native(position), nodes - 1);
        return (index, position - ToWide(index));
    }

    /// <summary>The index if it is one of <paramref name="count"/>, and otherwise the last.</summary>
    [MethodImpl(AggressiveInlining)]
    public static WideInt InRange(WideInt index, int count) =>
        Vector.AsVectorInt32(Vector.Min(Vector.AsVectorUInt32(index), new((uint)count - 1)));

    [MethodImpl(AggressiveInlining)]
    public static Wide ToWide(WideInt x) => Vector.ConvertToSingle(x);

    /// <summary>The numbers <paramref name="first"/>, <paramref name="first"/> + 1 and so on, one a lane.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Wide Counting(float first) => Wide.Indices + first;

    /// <summary>The dot product of two spans, in each lane by itself.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Wide Dot(ReadOnlySpan<Wide> a, ReadOnlySpan<Wide> b)
    {
        // Four accumulators hide the latency of the additions.
        ref Wide x = ref MemoryMarshal.GetReference(a),
            y = ref MemoryMarshal.GetReference(b[..a.Length]);
        QuadWide sums = default;
        int left = a.Length;
        for (; left >= 4; left -= 4, x = ref Unsafe.Add(ref x, 4), y = ref Unsafe.Add(ref y, 4))
        {
            sums.X = MultiplyAdd(x, y, sums.X);
            sums.Y = MultiplyAdd(Unsafe.Add(ref x, 1), Unsafe.Add(ref y, 1), sums.Y);
            sums.Z = MultiplyAdd(Unsafe.Add(ref x, 2), Unsafe.Add(ref y, 2), sums.Z);
            sums.W = MultiplyAdd(Unsafe.Add(ref x, 3), Unsafe.Add(ref y, 3), sums.W);
        }

        for (int i = 0; i < left; i++)
        {
            sums.X = MultiplyAdd(Unsafe.Add(ref x, i), Unsafe.Add(ref y, i), sums.X);
        }

        return sums.X + sums.Y + (sums.Z + sums.W);
    }

    /// <summary>One lane, by reference.</summary>
    [MethodImpl(AggressiveInlining)]
    public static ref T Lane<T>(ref Vector<T> vector, int lane) =>
        ref Unsafe.Add(ref Unsafe.As<Vector<T>, T>(ref vector), lane);

    /// <summary>Reads an entry for each lane. An index out of range reads the last entry.</summary>
    [MethodImpl(AggressiveInlining)]
    public static unsafe Wide Gather(float[] table, WideInt index)
    {
        index = InRange(index, table.Length);
        if (Transpose.IsAvx2)
        {
            fixed (float* start = &table[0])
            {
                return Avx2.GatherVector256(start, index.AsVector256(), sizeof(float)).AsVector();
            }
        }

        Wide values = default;
        for (int lane = 0; lane < Lanes; lane++)
        {
            Lane(ref values, lane) = table[Lane(ref index, lane)];
        }

        return values;
    }
}
