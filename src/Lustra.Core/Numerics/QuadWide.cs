namespace Lustra.Numerics;

/// <summary>A <see cref="Vector4"/> in each lane, for tables that keep four numbers together for one load.</summary>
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
    /// Reads an entry for each lane, in about the time of one gather instruction. An index out of range reads the last
    /// entry.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static QuadWide Gather(Vector4[] table, WideInt index)
    {
        index = InRange(index, table.Length);
        return Transpose.Load(ref table[0], ref index);
    }
}
