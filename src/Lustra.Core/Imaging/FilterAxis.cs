namespace Lustra.Imaging;

/// <summary>
/// One axis of a bilinear look-up: the texels on either side of a coordinate from 0 to 1, and the share of the second.
/// </summary>
internal struct FilterAxis
{
    public WideInt First,
        Second;
    public Wide Share;

    /// <summary>
    /// Past the centre of an outermost texel, an axis that wraps blends with the far end, and any other holds its edge.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public FilterAxis(Wide coordinate, int size, bool wraps)
    {
        Wide position = (coordinate * size) + 0.5f;
        WideInt next = ToIndex(position, size),
            last = new(size - 1);
        Share = position - ToWide(next);
        First = Vector.ConditionalSelect(
            Vector.Equals(next, WideInt.Zero),
            wraps ? last : WideInt.Zero,
            next - WideInt.One
        );
        Second = Vector.ConditionalSelect(Vector.GreaterThan(next, last), wraps ? WideInt.Zero : last, next);
    }

    [MethodImpl(AggressiveInlining)]
    public (int First, int Second, float Share) At(int lane) =>
        (Lane(ref First, lane), Lane(ref Second, lane), Lane(ref Share, lane));
}
