namespace Lustra.Numerics;

/// <summary>
/// The operators that <see cref="Vector{T}"/> lacks, so that a vectorised formula reads like a scalar one.
/// </summary>
internal static class WideOperators
{
    extension(Wide)
    {
        [MethodImpl(AggressiveInlining)]
        public static Wide operator +(Wide a, float b) => a + new Wide(b);

        [MethodImpl(AggressiveInlining)]
        public static Wide operator +(float a, Wide b) => new Wide(a) + b;

        [MethodImpl(AggressiveInlining)]
        public static Wide operator -(Wide a, float b) => a - new Wide(b);

        [MethodImpl(AggressiveInlining)]
        public static Wide operator -(float a, Wide b) => new Wide(a) - b;

        [MethodImpl(AggressiveInlining)]
        public static Wide operator /(float a, Wide b) => new Wide(a) / b;

        [MethodImpl(AggressiveInlining)]
        public static Mask operator <(Wide a, Wide b) => Vector.LessThan(a, b);

        [MethodImpl(AggressiveInlining)]
        public static Mask operator >(Wide a, Wide b) => Vector.GreaterThan(a, b);

        [MethodImpl(AggressiveInlining)]
        public static Mask operator <=(Wide a, Wide b) => Vector.LessThanOrEqual(a, b);

        [MethodImpl(AggressiveInlining)]
        public static Mask operator >=(Wide a, Wide b) => Vector.GreaterThanOrEqual(a, b);

        [MethodImpl(AggressiveInlining)]
        public static Mask operator <(Wide a, float b) => Vector.LessThan(a, new Wide(b));

        [MethodImpl(AggressiveInlining)]
        public static Mask operator >(Wide a, float b) => Vector.GreaterThan(a, new Wide(b));
    }
}
