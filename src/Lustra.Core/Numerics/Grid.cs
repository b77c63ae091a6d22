namespace Lustra.Numerics;

/// <summary>Texels by column and row. A cube map, for one, also has them beyond the edges of a face.</summary>
internal interface ITexels
{
    Vector4 this[int x, int y] { get; }
}

/// <summary>Bilinear filtering of any texels, as a GPU does it, and linear filtering of a list.</summary>
internal static class Filter
{
    /// <summary>Between two columns and two rows, at a fraction of the way from the first of each.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector4 Bilinear<T>(T texels, (int, int, float) columns, (int, int, float) rows)
        where T : struct, ITexels
    {
        var ((left, right, across), (top, bottom, down)) = (columns, rows);
        return Vector4.Lerp(
            Vector4.Lerp(texels[left, top], texels[right, top], across),
            Vector4.Lerp(texels[left, bottom], texels[right, bottom], across),
            down
        );
    }

    /// <summary>
    /// The node before a position that is given in nodes, and the fraction of the way to the next. Beyond the ends the
    /// fraction extrapolates.
    /// </summary>
    public static (int Index, float Fraction) Locate(float position, int nodes)
    {
        int index = Math.Clamp((int)position, 0, nodes - 2);
        return (index, position - index);
    }

    /// <summary>Between two values or more that lie at even steps from 0 to 1.</summary>
    public static T Linear<T>(T[] values, float place, Func<T, T, float, T> lerp)
    {
        var (index, fraction) = Locate(place * (values.Length - 1), values.Length);
        return lerp(values[index], values[index + 1], fraction);
    }
}

/// <summary>An array of <c>float</c>, <c>Vector3</c> or <c>Vector4</c> as a texture.</summary>
internal readonly struct Grid<T>(T[] texels, int width, int height) : ITexels
    where T : unmanaged
{
    public Vector4 this[int x, int y]
    {
        [MethodImpl(AggressiveInlining)]
        get
        {
            ref T texel = ref texels[(y * width) + x];
            return typeof(T) == typeof(float) ? new(Unsafe.As<T, float>(ref texel))
                : typeof(T) == typeof(Vector3) ? Unsafe.As<T, Vector3>(ref texel).AsVector4Unsafe()
                : Unsafe.As<T, Vector4>(ref texel);
        }
    }

    /// <summary>At a position in texels, where the first texel's centre is (0.5, 0.5). The edges are clamped.</summary>
    [MethodImpl(AggressiveInlining)]
    public Vector4 Sample(Vector2 at) => Filter.Bilinear(this, Between(at.X, width), Between(at.Y, height));

    /// <summary>At coordinates from 0 to 1, from the top left corner. An axis that does not wrap is clamped.</summary>
    public RgbWide Sample(Wide u, Wide v, bool wrapsU, bool wrapsV)
    {
        var (left, right, across) = Between(u, width, wrapsU);
        var (top, bottom, down) = Between(v, height, wrapsV);
        Grid<T> grid = this;
        Unsafe.SkipInit(out LaneTexels values);
        for (int i = 0; i < Lanes; i++)
        {
            values[i] = Filter.Bilinear(
                grid,
                (Lane(ref left, i), Lane(ref right, i), Lane(ref across, i)),
                (Lane(ref top, i), Lane(ref bottom, i), Lane(ref down, i))
            );
        }

        return Transpose.Load(ref values, out _);
    }

    [MethodImpl(AggressiveInlining)]
    private static (int, int, float) Between(float position, int size)
    {
        position = float.MinNumber(float.MaxNumber(position - 0.5f, 0), size - 1);
        int first = (int)position;
        return (first, Math.Min(first + 1, size - 1), position - first);
    }

    [MethodImpl(AggressiveInlining)]
    private static (WideInt, WideInt, Wide) Between(Wide coordinate, int size, bool wraps)
    {
        // InRange takes both -1 and the size to the last texel.
        Wide position = (coordinate * size) + 0.5f;
        WideInt next = ToIndex(position, size),
            first = InRange(wraps ? next - WideInt.One : Vector.Max(next - WideInt.One, WideInt.Zero), size),
            second = wraps ? Vector.AndNot(next, Vector.Equals(next, new(size))) : InRange(next, size);
        return (first, second, position - ToWide(next));
    }
}
