namespace Lustra.Training;

/// <summary>The tone curve under which errors are measured: <c>(x / (1 + x))^(1 / 2.2)</c>.</summary>
internal static class ScoreCurve
{
    /// <summary>The tone-mapped error at which the colour ramp of an error picture ends.</summary>
    public const float FullError = 0.1f;

    private const float Exponent = 1 / 2.2f;

    // The curve has reached 1 long before this, and infinity would make it NaN.
    private const float White = 1e30f;

    /// <summary>The score of identical images, where the logarithm has no value.</summary>
    public const double PerfectScore = 200;

    [MethodImpl(AggressiveInlining)]
    public static Wide Apply(Wide x) => Pow(Min(x, White) / (1 + Min(x, White)), Exponent);

    public static RgbWide Apply(in RgbWide x) => new(Apply(x.R), Apply(x.G), Apply(x.B));

    /// <summary>The derivative with respect to log x, given x and its tone-mapped value.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Wide LogDerivative(Wide x, Wide mapped) => mapped * Exponent / (1 + x);

    public static double Decibels(double meanSquaredError) =>
        Math.Min(-10 * Math.Log10(meanSquaredError), PerfectScore);
}
