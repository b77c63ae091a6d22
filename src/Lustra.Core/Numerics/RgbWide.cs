namespace Lustra.Numerics;

/// <summary>A colour in each SIMD lane, stored as one vector for each channel.</summary>
[method: MethodImpl(AggressiveInlining)]
internal struct RgbWide(Wide r, Wide g, Wide b)
{
    public Wide R = r,
        G = g,
        B = b;

    [MethodImpl(AggressiveInlining)]
    public RgbWide(Wide grey)
        : this(grey, grey, grey) { }

    [MethodImpl(AggressiveInlining)]
    public RgbWide(Rgb value)
        : this(new Wide(value.R), new Wide(value.G), new Wide(value.B)) { }

    public readonly Wide Mean
    {
        [MethodImpl(AggressiveInlining)]
        get => (R + G + B) * (1f / 3);
    }

    public readonly Wide Largest
    {
        [MethodImpl(AggressiveInlining)]
        get => Max(R, Max(G, B));
    }

    public Rgb this[int lane]
    {
        [MethodImpl(AggressiveInlining)]
        readonly get => new(R[lane], G[lane], B[lane]);
        [MethodImpl(AggressiveInlining)]
        set => (Lane(ref R, lane), Lane(ref G, lane), Lane(ref B, lane)) = (value.R, value.G, value.B);
    }

    [MethodImpl(AggressiveInlining)]
    public static RgbWide operator +(in RgbWide a, in RgbWide b) => new(a.R + b.R, a.G + b.G, a.B + b.B);

    [MethodImpl(AggressiveInlining)]
    public static RgbWide operator -(in RgbWide a, in RgbWide b) => new(a.R - b.R, a.G - b.G, a.B - b.B);

    [MethodImpl(AggressiveInlining)]
    public static RgbWide operator -(float a, in RgbWide b) => new(a - b.R, a - b.G, a - b.B);

    [MethodImpl(AggressiveInlining)]
    public static RgbWide operator *(in RgbWide a, in RgbWide b) => new(a.R * b.R, a.G * b.G, a.B * b.B);

    [MethodImpl(AggressiveInlining)]
    public static RgbWide operator *(in RgbWide a, Wide scale) => new(a.R * scale, a.G * scale, a.B * scale);

    [MethodImpl(AggressiveInlining)]
    public static RgbWide operator *(in RgbWide a, float scale) => a * new Wide(scale);

    [MethodImpl(AggressiveInlining)]
    public static RgbWide operator /(in RgbWide a, Wide divisor) => a * (1 / divisor);

    [MethodImpl(AggressiveInlining)]
    public static RgbWide Lerp(in RgbWide a, in RgbWide b, Wide t) =>
        new(WideMath.Lerp(a.R, b.R, t), WideMath.Lerp(a.G, b.G, t), WideMath.Lerp(a.B, b.B, t));

    [MethodImpl(AggressiveInlining)]
    public static RgbWide Select(Mask mask, in RgbWide a, in RgbWide b) =>
        new(WideMath.Select(mask, a.R, b.R), WideMath.Select(mask, a.G, b.G), WideMath.Select(mask, a.B, b.B));

    /// <summary>Red for 0, green for 1 and blue for 2. The index is not checked.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly Wide Channel(int channel) => Unsafe.Add(ref Unsafe.AsRef(in R), channel);

    /// <summary>The colour where the mask is set and black elsewhere.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly RgbWide Where(Mask mask) =>
        new(WideMath.Where(mask, R), WideMath.Where(mask, G), WideMath.Where(mask, B));

    [MethodImpl(AggressiveInlining)]
    public readonly RgbWide NonNegative() => new(Max(R, 0), Max(G, 0), Max(B, 0));

    /// <summary>
    /// In the lanes of the mask, keeps only negative channels. That makes a residual one-sided, for a clipped pixel.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public readonly RgbWide OnlyBelow(Mask mask) => this - NonNegative().Where(mask);

    public readonly Rgb Sum() => new(Vector.Sum(R), Vector.Sum(G), Vector.Sum(B));
}
