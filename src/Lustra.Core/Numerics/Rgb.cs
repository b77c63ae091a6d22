namespace Lustra.Numerics;

/// <summary>A colour in linear Rec. 709 RGB.</summary>
/// <param name="R">Red.</param>
/// <param name="G">Green.</param>
/// <param name="B">Blue.</param>
public readonly record struct Rgb(float R, float G, float B)
{
    internal static readonly Rgb LuminanceWeights = new(0.2126f, 0.7152f, 0.0722f);

    /// <summary>A grey.</summary>
    public Rgb(float grey)
        : this(grey, grey, grey) { }

    /// <summary>The Rec. 709 luminance.</summary>
    public float Luminance => (R * LuminanceWeights.R) + (G * LuminanceWeights.G) + (B * LuminanceWeights.B);

    /// <summary>The largest channel.</summary>
    public float Max => MathF.Max(R, MathF.Max(G, B));

    /// <summary>The smallest channel.</summary>
    public float Min => MathF.Min(R, MathF.Min(G, B));

    internal bool IsFinite => float.IsFinite(R) && float.IsFinite(G) && float.IsFinite(B);

    /// <summary>Red for 0, green for 1, and otherwise blue.</summary>
    public float this[int channel] =>
        channel == 0 ? R
        : channel == 1 ? G
        : B;

    /// <summary>Adds channel by channel.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Rgb operator +(Rgb a, Rgb b) => new(a.R + b.R, a.G + b.G, a.B + b.B);

    /// <summary>Subtracts channel by channel.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Rgb operator -(Rgb a, Rgb b) => new(a.R - b.R, a.G - b.G, a.B - b.B);

    /// <summary>Multiplies channel by channel.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Rgb operator *(Rgb a, Rgb b) => new(a.R * b.R, a.G * b.G, a.B * b.B);

    /// <summary>Scales every channel.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Rgb operator *(Rgb a, float scale) => new(a.R * scale, a.G * scale, a.B * scale);

    /// <summary>Divides every channel.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Rgb operator /(Rgb a, float divisor) => new(a.R / divisor, a.G / divisor, a.B / divisor);

    /// <summary>The channels as <c>(r, g, b)</c>, the same under any locale.</summary>
    public override string ToString() => FormattableString.Invariant($"({R}, {G}, {B})");

    /// <summary>Packs colours as RGB9_E5 texels, the format of a set's texture, which every GPU filters.</summary>
    public static void Pack(ReadOnlySpan<Rgb> colors, Span<uint> texels) => Rgb9e5.Pack(colors, texels);

    /// <summary>Red, green and blue as x, y and z.</summary>
    public Vector3 ToVector3() => new(R, G, B);

    internal static Rgb From(Vector4 value) => new(value.X, value.Y, value.Z);

    internal static Rgb Lerp(Rgb a, Rgb b, float t) => a + ((b - a) * t);

    internal Vector4 ToVector4(float w = 0) => new(R, G, B, w);

    internal Rgb Map(Func<float, float> function) => new(function(R), function(G), function(B));
}
