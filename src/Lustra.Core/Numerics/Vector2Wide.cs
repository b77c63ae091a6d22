namespace Lustra.Numerics;

/// <summary>A 2D vector in each SIMD lane: a pair of random numbers, or texture coordinates.</summary>
[method: MethodImpl(AggressiveInlining)]
internal struct Vector2Wide(Wide x, Wide y)
{
    public Wide X = x,
        Y = y;

    public Vector2 this[int lane]
    {
        [MethodImpl(AggressiveInlining)]
        readonly get => new(X[lane], Y[lane]);
        [MethodImpl(AggressiveInlining)]
        set => (Lane(ref X, lane), Lane(ref Y, lane)) = (value.X, value.Y);
    }
}
