namespace Lustra.Numerics;

/// <summary>Texels in rows. They can also be read one step outside, which is where an edge rule applies.</summary>
internal interface ITexels
{
    Vector4 this[int x, int y] { get; }
}

/// <summary>Bilinear filtering of any texels, as a GPU does it, and linear filtering of a list.</summary>
internal static class Filter
{
    /// <summary>Between the texel (x, y) and those to its right and below it.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector4 Bilinear<T>(in T texels, int x, int y, float across, float down)
        where T : struct, ITexels =>
        Vector4.Lerp(
            Vector4.Lerp(texels[x, y], texels[x + 1, y], across),
            Vector4.Lerp(texels[x, y + 1], texels[x + 1, y + 1], across),
            down
        );

    /// <summary>At a position in texels, where the first texel's centre is (0.5, 0.5).</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector4 Bilinear<T>(in T texels, Vector2 position)
        where T : struct, ITexels
    {
        position -= new Vector2(0.5f);
        var (x, y) = (MathF.Floor(position.X), MathF.Floor(position.Y));
        return Bilinear(texels, (int)x, (int)y, position.X - x, position.Y - y);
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

/// <summary>An array of <c>float</c>, <c>Vector3</c> or <c>Vector4</c> as a texture, clamped unless it wraps.</summary>
internal readonly struct Grid<T>(T[] texels, int width, int height, bool wrapsX = false, bool wrapsY = false) : ITexels
    where T : unmanaged
{
    public Vector4 this[int x, int y]
    {
        [MethodImpl(AggressiveInlining)]
        get
        {
            ref T texel = ref texels[(Inside(y, height, wrapsY) * width) + Inside(x, width, wrapsX)];
            return typeof(T) == typeof(float) ? new(Unsafe.As<T, float>(ref texel))
                : typeof(T) == typeof(Vector3) ? Unsafe.As<T, Vector3>(ref texel).AsVector4()
                : Unsafe.BitCast<T, Vector4>(texel);
        }
    }

    /// <summary>At a position in texels, which is clamped to the centres of the outermost ones.</summary>
    [MethodImpl(AggressiveInlining)]
    public Vector4 Sample(Vector2 position) =>
        Filter.Bilinear(this, Vector2.Min(Vector2.MaxNumber(position, new(0.5f)), new(width - 0.5f, height - 0.5f)));

    /// <summary>At coordinates from 0 to 1, from the top left corner.</summary>
    public RgbWide Sample(Wide u, Wide v)
    {
        Wide x = (u * width) + 0.5f,
            y = (v * height) + 0.5f;
        var (right, below) = (ToIndex(x, width), ToIndex(y, height));
        var (across, down) = (x - ToWide(right), y - ToWide(below));
        Unsafe.SkipInit(out LaneTexels values);
        for (int i = 0; i < Lanes; i++)
        {
            var (left, top) = (Lane(ref right, i) - 1, Lane(ref below, i) - 1);
            values[i] = Filter.Bilinear(this, left, top, Lane(ref across, i), Lane(ref down, i));
        }

        return Transpose.Load(ref values, out _);
    }

    [MethodImpl(AggressiveInlining)]
    private static int Inside(int index, int size, bool wraps) =>
        (uint)index < (uint)size ? index
        : index < 0 == wraps ? size - 1
        : 0;
}
