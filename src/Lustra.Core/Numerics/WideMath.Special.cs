namespace Lustra.Numerics;

internal static partial class WideMath
{
    /// <summary>1 / sqrt(pi).</summary>
    public const float InverseRootPi = 0.5641896f;

    /// <summary>The error function, within 1e-6 (Abramowitz and Stegun 7.1.26).</summary>
    public static Wide Erf(Wide x)
    {
        Wide t = 1 / MultiplyAdd(Abs(x), new(0.3275911f), 1);
        Wide series = Polynomial(t, [1.061405429f, -1.453152027f, 1.421413741f, -0.284496736f, 0.254829592f, 0]);
        return Vector.CopySign(1 - (series * Exp(-x * x)), x);
    }

    /// <summary>Its inverse on (-1, 1), within 1e-6 relative (Giles 2011).</summary>
    public static Wide InverseErf(Wide x)
    {
        Wide w = -Log((1 - x) * (1 + x));
        Wide central = Polynomial(
            w - 2.5f,
            [
                2.81022636e-8f,
                3.43273939e-7f,
                -3.5233877e-6f,
                -4.39150654e-6f,
                2.1858087e-4f,
                -1.25372503e-3f,
                -4.17768164e-3f,
                0.246640727f,
                1.50140941f,
            ]
        );
        Mask isTail = w > 5;
        return x
            * (
                !Any(isTail)
                    ? central
                    : Select(
                        isTail,
                        Polynomial(
                            Sqrt(w) - 3,
                            [
                                -2.00214257e-4f,
                                1.00950558e-4f,
                                1.34934322e-3f,
                                -3.67342844e-3f,
                                5.73950773e-3f,
                                -7.6224613e-3f,
                                9.43887047e-3f,
                                1.00167406f,
                                2.83297682f,
                            ]
                        ),
                        central
                    )
            );
    }

    /// <summary>
    /// The modified Bessel function times <c>e^-x</c>, for x from 0 up, within 1e-5 relative (Abramowitz and Stegun
    /// 9.8.1 and 9.8.2).
    /// </summary>
    public static Wide ScaledBesselI0(Wide x)
    {
        Wide t = x * (1 / 3.75f),
            far =
                Polynomial(
                    1 / t,
                    [
                        0.00392377f,
                        -0.01647633f,
                        0.02635537f,
                        -0.02057706f,
                        0.00916281f,
                        -0.00157565f,
                        0.00225319f,
                        0.01328592f,
                        0.39894228f,
                    ]
                ) / Sqrt(x);
        return !Any(t < 1)
            ? far
            : Select(
                t < 1,
                Exp(-x)
                    * Polynomial(t * t, [0.0045813f, 0.0360768f, 0.2659732f, 1.2067492f, 3.0899424f, 3.5156229f, 1]),
                far
            );
    }

    /// <summary>e^x - 1, keeping its precision where x is small.</summary>
    public static Wide ExpMinusOne(Wide x) =>
        Select(Abs(x) < 0.1f, x * Polynomial(x, [1f / 120, 1f / 24, 1f / 6, 0.5f, 1]), Exp(x) - 1);

    /// <summary>
    /// The logarithm of a cosine by way of the tangent, since a high power would magnify the cosine's own rounding.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static Wide LogCosine(Wide acrossSquared, Wide along) =>
        -0.5f * LogOnePlus(acrossSquared / MultiplyAdd(along, along, 1e-30f));

    /// <summary>The integral of <c>x^-power</c> from 1 to <c>e^logEnd</c>.</summary>
    public static Wide PowerLawIntegral(Wide power, Wide logEnd) =>
        ExpMinusOne(NonZero(1 - power) * logEnd) / NonZero(1 - power);

    /// <summary>The <c>logEnd</c> at which <see cref="PowerLawIntegral"/> has the given value.</summary>
    public static Wide InversePowerLawIntegral(Wide power, Wide integral) =>
        LogOnePlus(Max(NonZero(1 - power) * integral, -BelowOne)) / NonZero(1 - power);

    private static Wide NonZero(Wide x) => Select(Abs(x) < 1e-7f, new(1e-7f), x);

    // The highest power comes first.
    [MethodImpl(AggressiveInlining)]
    private static Wide Polynomial(Wide x, ReadOnlySpan<float> coefficients)
    {
        Wide sum = new(coefficients[0]);
        foreach (float coefficient in coefficients[1..])
        {
            sum = MultiplyAdd(sum, x, coefficient);
        }

        return sum;
    }
}
