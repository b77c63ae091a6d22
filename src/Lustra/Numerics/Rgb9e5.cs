namespace Lustra.Numerics;

/// <summary>The GPU's shared-exponent format: three 9-bit mantissas and a 5-bit exponent in 32 bits.</summary>
internal static class Rgb9e5
{
    public const float MaxValue = 65408;

    private const int MantissaBits = 9,
        MantissaMask = 511,
        Bias = 15;

    /// <summary>Rounds to the nearest value; clamps to the format's range, and stores NaN as 0.</summary>
    public static uint Pack(Rgb color)
    {
        color = color.Map(static c => c > 0 ? MathF.Min(c, MaxValue) : 0);
        int exponent = Math.Max(MathF.ILogB(color.Max), -Bias - 1) + 1 + Bias;
        if (Mantissa(color.Max, exponent) > MantissaMask)
        {
            exponent++;
        }

        return Mantissa(color.R, exponent)
            | (Mantissa(color.G, exponent) << 9)
            | (Mantissa(color.B, exponent) << 18)
            | ((uint)exponent << 27);
    }

    [MethodImpl(AggressiveInlining)]
    public static Vector4 Unpack(uint bits)
    {
        float scale = BitConverter.UInt32BitsToSingle(((bits >> 27) + 127 - Bias - MantissaBits) << 23);
        return new Vector4(bits & MantissaMask, (bits >> 9) & MantissaMask, (bits >> 18) & MantissaMask, 0) * scale;
    }

    private static uint Mantissa(float value, int exponent) => (uint)(MathF.ScaleB(value, Bias + MantissaBits - exponent) + 0.5f);
}
