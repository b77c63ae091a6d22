namespace Lustra.Reflectance.Terms.Waves;

/// <summary>
/// The series of Beckmann's theory for a surface of Gaussian heights and correlation:
/// <c>sum over m from 1 of e^-g g^m / (m! m) e^(-w / m)</c>. Summed as it is printed, it overflows at a g of about 90
/// and needs over g terms. Here each term is the exponential of its logarithm, and only those about the largest are
/// taken.
/// </summary>
internal static class KirchhoffSeries
{
    // From this peak on, the terms form a bell that is clear of m = 1, and every few of them stand for the rest.
    private const float BellFrom = 14;
    private const float NegligibleLog = -70;

    /// <param name="g">The variance of the phase, <c>(k sigma vz)^2</c>.</param>
    /// <param name="w">How far the direction is from the mirror's, <c>(k tau vxy / 2)^2</c>.</param>
    public static Wide Sum(Wide g, Wide w)
    {
        g = Max(g, 1e-12f);
        Wide peak = Peak(g, w),
            width = peak / Sqrt(peak + (2 * w / peak)),
            stride = Select(peak > BellFrom, Max(Vector.Floor(1.15f * width), 1), Wide.One),
            last = Where(LogTerm(peak, g, w) > NegligibleLog, peak + (4.6f * width) + 2),
            sum = default;
        for (Wide m = Max(Vector.Round(peak - (4.6f * width) - 1), 1); Any(m <= last); m += stride)
        {
            sum += Where(m <= last, Exp(LogTerm(m, g, w)) / (m * Sqrt(2 * Pi * m)));
        }

        return sum * stride;
    }

    // Newton's method on log(m / g) = w / m^2, in log m.
    private static Wide Peak(Wide g, Wide w)
    {
        Wide m = Max(Max(g, 1), Sqrt(w / Max(0.5f * Log(w / (g * g)), 1)));
        for (int step = 0; step < 2; step++)
        {
            Wide pull = w / (m * m);
            m = Max(m * Exp((pull - Log(m / g)) / (1 + (2 * pull))), 1);
        }

        return m;
    }

    // With Stirling's formula for m!, less its root of 2 pi m. The last quotient is the formula's error, within 2e-5.
    [MethodImpl(AggressiveInlining)]
    private static Wide LogTerm(Wide m, Wide g, Wide w) =>
        -Deviance(m, g) - ((w + (((5 * m * m) + 1) / ((60 * m * m) + 14))) / m);

    // m log(m / g) - (m - g). Near m = g the two cancel, so there it is a series in their relative difference.
    [MethodImpl(AggressiveInlining)]
    private static Wide Deviance(Wide m, Wide g)
    {
        Wide v = (m - g) / (m + g),
            v2 = v * v,
            near = v * (m - g + (m * v2 * MultiplyAdd(MultiplyAdd(v2, new(2f / 7), 2f / 5), v2, 2f / 3)));
        return Select(v2 < 0.01f, near, (m * Log(m / g)) - (m - g));
    }
}
