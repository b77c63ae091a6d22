namespace Lustra.Numerics;

/// <summary>Linear interpolation over a short, ascending list of unevenly spaced knots.</summary>
internal static class Knots
{
    /// <summary>
    /// The first knot of the interval that holds each value, and the fraction of the way to the next.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static (WideInt Index, Wide Fraction) Locate(float[] knots, Wide value)
    {
        if (knots.Length == 1)
        {
            return default;
        }

        WideInt index = default;
        Wide low = new(knots[0]),
            high = new(knots[1]);
        for (int knot = 2; knot < knots.Length; knot++)
        {
            Wide last = new(knots[knot - 1]);
            Mask isPast = value >= last;
            (index, low, high) = (index - isPast, Select(isPast, last, low), Select(isPast, new(knots[knot]), high));
        }

        return (index, Clamp((value - low) / (high - low), 0, 1));
    }
}
