using System.Runtime.CompilerServices;

namespace Lustra.Runtime;

/// <summary>Arithmetic on the bits of floats, which needs no branch and no conversion.</summary>
internal static class FloatBits
{
    /// <summary>
    /// 1.5 * 2^23. A float of this size has no fraction, so adding it rounds a small number and leaves that integer in
    /// the low bits. A cast to int and back takes three times the instructions.
    /// </summary>
    public const float Rounder = 12_582_912;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Bits(float value) => BitConverter.SingleToInt32Bits(value);

    /// <summary>The smaller of two floats that are not negative, which have the order of their bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Least(float a, float b) => BitConverter.Int32BitsToSingle(Math.Min(Bits(a), Bits(b)));

    /// <summary>The value, negated if <paramref name="sign"/> is negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Signed(float value, int sign) =>
        BitConverter.Int32BitsToSingle(Bits(value) ^ (sign & int.MinValue));
}
