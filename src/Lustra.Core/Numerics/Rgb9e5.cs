using Lustra.Runtime;

namespace Lustra.Numerics;

/// <summary>The GPU's shared-exponent format: three 9-bit mantissas and a 5-bit exponent in 32 bits.</summary>
internal static class Rgb9e5
{
    internal const float MaxValue = 65408;

    private const int MantissaBits = PackedTexture.MantissaBits,
        MantissaMask = PackedTexture.MantissaMask,
        Bias = PackedTexture.ExponentBias;

    /// <summary>
    /// Packs colours for a <see cref="PackedTexture"/>. They are clamped to 0 to 65408, and NaN becomes 0.
    /// </summary>
    public static void Pack(ReadOnlySpan<Rgb> colors, Span<uint> texels)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(texels.Length, colors.Length);
        Span<uint> packed = stackalloc uint[Lanes];
        for (int i = 0; i < colors.Length; i += Lanes)
        {
            Pack(Transpose.Load(colors[i..])).CopyTo(packed);
            packed[..Math.Min(Lanes, colors.Length - i)].CopyTo(texels[i..]);
        }
    }

    /// <summary>Rounds to the nearest value; clamps to the format's range, and stores NaN as 0.</summary>
    internal static Vector<uint> Pack(in RgbWide color)
    {
        static Wide InRange(Wide c) => Where(c > 0, Min(c, MaxValue));

        RgbWide held = new(InRange(color.R), InRange(color.G), InRange(color.B));
        WideInt exponent = Vector.Max(
            (Vector.AsVectorInt32(held.Largest) >> 23) - new WideInt(126 - Bias),
            WideInt.Zero
        );
        exponent -= Vector.GreaterThan(Mantissa(held.Largest, exponent), new WideInt(MantissaMask));
        return Vector.AsVectorUInt32(
            Mantissa(held.R, exponent)
                | (Mantissa(held.G, exponent) << 9)
                | (Mantissa(held.B, exponent) << 18)
                | (exponent << 27)
        );
    }

    internal static uint Pack(Rgb color) => Pack(new RgbWide(color))[0];

    internal static uint[] PackAll(Vector4[] colors) => Array.ConvertAll(colors, color => Pack(Rgb.From(color)));

    [MethodImpl(AggressiveInlining)]
    private static WideInt Mantissa(Wide value, WideInt exponent) =>
        Vector.ConvertToInt32Native(
            (value * Vector.AsVectorSingle((new WideInt(127 + Bias + MantissaBits) - exponent) << 23)) + 0.5f
        );
}
