namespace Lustra.Numerics;

/// <summary>A short list of rising places, between which values are blended linearly.</summary>
internal static class Knots
{
    /// <summary>The knot at or before each value, but never the last; and how far it lies toward the next.</summary>
    public static (WideInt Index, Wide Fraction) Locate(float[] knots, Wide value)
    {
        WideInt index = default;
        for (int knot = 1; knot < knots.Length - 1; knot++)
        {
            index -= Vector.GreaterThanOrEqual(value, new Wide(knots[knot]));
        }

        Wide low = Gather(knots, index),
            high = Gather(knots, index + WideInt.One);
        return (index, knots.Length == 1 ? Wide.Zero : Clamp((value - low) / (high - low), 0, 1));
    }
}
