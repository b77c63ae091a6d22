namespace Lustra.Numerics;

/// <summary>Four numbers a lane, which a table keeps side by side so that one load fetches them all.</summary>
[method: MethodImpl(AggressiveInlining)]
internal struct QuadWide(Wide x, Wide y, Wide z, Wide w)
{
    public Wide X = x,
        Y = y,
        Z = z,
        W = w;

    [MethodImpl(AggressiveInlining)]
    public QuadWide(in RgbWide color, Wide fourth)
        : this(color.R, color.G, color.B, fourth) { }

    [MethodImpl(AggressiveInlining)]
    public static QuadWide Lerp(in QuadWide a, in QuadWide b, Wide t) =>
        new(
            WideMath.Lerp(a.X, b.X, t),
            WideMath.Lerp(a.Y, b.Y, t),
            WideMath.Lerp(a.Z, b.Z, t),
            WideMath.Lerp(a.W, b.W, t)
        );

    /// <summary>
    /// One entry a lane, in about the time of one gather. An index out of range reads the last entry.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static QuadWide Gather(Vector4[] table, WideInt index)
    {
        index = InRange(index, table.Length);
        return Transpose.Load(ref table[0], ref index);
    }
}
