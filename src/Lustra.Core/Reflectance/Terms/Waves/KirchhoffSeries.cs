namespace Lustra.Reflectance.Terms.Waves;

/// <summary>
/// The series of Beckmann's theory for a surface of Gaussian heights and correlation: <c>sum over m from 1 of e^-g g^m
/// / (m! m) e^(-w / m)</c>. Summed naively, it overflows at a g of about 90 and needs more than g terms. Here each term
/// is computed through its logarithm, and only those near the largest are summed.
/// </summary>
internal static class KirchhoffSeries
{
    // If the largest term's index is above this, the terms form a smooth bell clear of m = 1, which is summed with a
    // stride.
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

    // The index of the largest term, which solves log(m / g) = w / m^2, by Newton's method in log m.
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

    // The logarithm of a term, by Stirling's formula for m!, without the factor 1 / (m sqrt(2 pi m)) that Sum applies.
    // The rational function is Stirling's correction, accurate to 2e-5.
    [MethodImpl(AggressiveInlining)]
    private static Wide LogTerm(Wide m, Wide g, Wide w) =>
        -Deviance(m, g) - ((w + (((5 * m * m) + 1) / ((60 * m * m) + 14))) / m);

    // m log(m / g) - (m - g). Near m = g the two parts cancel, so there it is a series in (m - g) / (m + g).
    [MethodImpl(AggressiveInlining)]
    private static Wide Deviance(Wide m, Wide g)
    {
        Wide v = (m - g) / (m + g),
            v2 = v * v,
            near = v * (m - g + (m * v2 * MultiplyAdd(MultiplyAdd(v2, new(2f / 7), 2f / 5), v2, 2f / 3)));
        return Select(v2 < 0.01f, near, (m * Log(m / g)) - (m - g));
    }
}
