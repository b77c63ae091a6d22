namespace Lustra.Capture.Flat.Solver;

/// <summary>
/// The unknowns of one pixel of the maps, in each lane: the square roots of its base colour, in which a step is about
/// as visible at every level; metallic; roughness; and the slopes x / z and y / z of its normal.
/// </summary>
[InlineArray(Count)]
internal struct Texel
{
    public const int Metallic = 3,
        Roughness = 4,
        SlopeX = 5,
        SlopeY = 6,
        Count = 7;

    private Wide first;

    public Texel(ReadOnlySpan<float> values)
    {
        for (int i = 0; i < Count; i++)
        {
            this[i] = new(values[i]);
        }
    }

    /// <summary>
    /// The lower bounds. A smoother highlight would fall between pixels, and slopes end at 68 degrees.
    /// </summary>
    public static ReadOnlySpan<float> Least => [0.01f, 0.01f, 0.01f, 0, 0.06f, -2.5f, -2.5f];

    public static ReadOnlySpan<float> Most => [1, 1, 1, 1, 1, 2.5f, 2.5f];

    /// <summary>For the mean of a class, which is the same in every lane.</summary>
    public readonly bool IsMetal => this[Metallic][0] > 0.5f;

    public readonly RgbWide Color
    {
        [MethodImpl(AggressiveInlining)]
        get => new(Square(this[0]), Square(this[1]), Square(this[2]));
    }

    public readonly Vector3Wide Normal
    {
        [MethodImpl(AggressiveInlining)]
        get => new Vector3Wide(this[SlopeX], this[SlopeY], Wide.One).Normalized();
    }

    public static Texel operator +(in Texel a, in Texel b)
    {
        Texel sum = a;
        for (int i = 0; i < Count; i++)
        {
            sum[i] += b[i];
        }

        return sum;
    }

    public static Texel operator -(in Texel a, in Texel b)
    {
        Texel difference = a;
        for (int i = 0; i < Count; i++)
        {
            difference[i] -= b[i];
        }

        return difference;
    }

    /// <summary>Copies the lanes of the mask.</summary>
    public static void Take(Mask mask, ReadOnlySpan<Wide> from, Span<Wide> to)
    {
        for (int i = 0; i < to.Length; i++)
        {
            to[i] = Select(mask, from[i], to[i]);
        }
    }

    [MethodImpl(AggressiveInlining)]
    public readonly Wide Dot(in Texel other)
    {
        Wide sum = default;
        for (int i = 0; i < Count; i++)
        {
            sum = MultiplyAdd(this[i], other[i], sum);
        }

        return sum;
    }

    /// <summary>With its colour multiplied.</summary>
    public readonly Texel Times(float factor)
    {
        Texel scaled = this;
        for (int c = 0; c < 3; c++)
        {
            scaled[c] *= MathF.Sqrt(factor);
        }

        return scaled.Clamped();
    }

    public readonly Texel Clamped()
    {
        Texel clamped = this;
        for (int i = 0; i < Count; i++)
        {
            clamped[i] = Clamp(this[i], Least[i], Most[i]);
        }

        return clamped;
    }
}
