namespace Lustra.Numerics;

// The runtime has no vector Atan2 or Pow, and its Exp and Log are too slow for the shading kernels.
internal static partial class WideMath
{
    private const float Ln2 = 0.6931472f;

    /// <summary>
    /// e^x, within 1e-5 relative. Gives exactly 0 below -80, which keeps denormals out of the kernels.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static Wide Exp(Wide x)
    {
        Wide bounded = Clamp(x, -80, 88);
        Wide octaves = Vector.Round(bounded * (1 / Ln2));
        Wide r = MultiplyAdd(octaves, new Wide(-Ln2), bounded);

        // Estrin's scheme, which has a shorter chain of dependencies than Horner's.
        Wide r2 = r * r,
            high = MultiplyAdd(r2, new Wide(1f / 720), MultiplyAdd(r, new Wide(1f / 120), 1f / 24));
        Wide series = MultiplyAdd(high, r2 * r2, MultiplyAdd(MultiplyAdd(r, new Wide(1f / 6), 0.5f), r2, r + 1));
        Wide scale = Vector.AsVectorSingle((Vector.ConvertToInt32Native(octaves) + new WideInt(127)) << 23);
        return Where(x > -80, series * scale);
    }

    /// <summary>The natural logarithm of a positive number, within 1e-6 relative. Gives about -88 for 0.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Wide Log(Wide x) => Log(x, x - 1);

    /// <summary>log(1 + x) for x above -1, keeping its precision where x is small.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Wide LogOnePlus(Wide x) => Log(x + 1, x);

    /// <summary>x^y for x from 0 up.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Wide Pow(Wide x, Wide y) => Where(x > 0, Exp(y * Log(x)));

    [MethodImpl(AggressiveInlining)]
    public static Wide Pow(Wide x, float y) => Pow(x, new Wide(y));

    /// <summary>The angle of (x, y), within 5e-7 radians; 0 at the origin.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Wide Atan2(Wide y, Wide x)
    {
        Wide ratio = Min(Abs(x), Abs(y)) / Max(Max(Abs(x), Abs(y)), 1e-37f);

        // Abramowitz and Stegun 4.4.49, by Estrin's scheme.
        Wide s = ratio * ratio,
            s2 = s * s;
        Wide low = MultiplyAdd(
            MultiplyAdd(s, new Wide(0.1065626393f), -0.1420889944f),
            s2,
            MultiplyAdd(s, new Wide(0.1999355085f), -0.3333314528f)
        );
        Wide high = MultiplyAdd(
            MultiplyAdd(s, new Wide(0.0028662257f), -0.0161657367f),
            s2,
            MultiplyAdd(s, new Wide(0.0429096138f), -0.0752896400f)
        );
        Wide angle = MultiplyAdd(MultiplyAdd(high, s2 * s2, low), s * ratio, ratio);
        angle = Select(Abs(y) > Abs(x), (Pi / 2) - angle, angle);
        angle = Select(x < 0, Pi - angle, angle);
        return Select(y < 0, -angle, angle);
    }

    public static (Wide Sin, Wide Cos) SinCos(Wide x) => Vector.SinCos(x);

    // Near 1 the series takes the difference from 1 as given, which may hold digits that x has lost.
    [MethodImpl(AggressiveInlining)]
    private static Wide Log(Wide x, Wide minusOne)
    {
        const int SqrtHalfBits = 0x3F3504F3;
        WideInt bits = Vector.AsVectorInt32(x),
            octaves = (bits - new WideInt(SqrtHalfBits)) >> 23;
        Wide rest = Select(
            Vector.Equals(octaves, WideInt.Zero),
            minusOne,
            Vector.AsVectorSingle(bits - (octaves << 23)) - 1
        );
        Wide s = rest / (rest + 2),
            s2 = s * s;
        Wide series = MultiplyAdd(
            MultiplyAdd(s2, new Wide(2f / 7), 2f / 5),
            s2 * s2,
            MultiplyAdd(s2, new Wide(2f / 3), 2)
        );
        return MultiplyAdd(s, series, ToWide(octaves) * Ln2);
    }
}
