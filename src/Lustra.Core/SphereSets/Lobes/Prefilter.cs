namespace Lustra.SphereSets.Lobes;

/// <summary>
/// The prefiltered environment that lobes are fitted for: a cube map whose mipmap levels are convolved with GGX of
/// rising roughness, with normal = view as in the split sum, and blended linearly. The sizes and roughnesses are those
/// that three.js takes by default.
/// </summary>
internal static class Prefilter
{
    public const int Side = 256,
        Levels = 6;

    public static float Level(float roughness) => (Levels - 1) * roughness * (2 - roughness);

    public static float Roughness(float level) => 1 - MathF.Sqrt(1 - (level / (Levels - 1)));

    /// <summary>The level at or before a roughness, and how far the roughness lies toward the next.</summary>
    public static (int Level, float Blend) Locate(float roughness) => Filter.Locate(Level(roughness), Levels);

    public static float Alpha(int level) => Roughness(level) * Roughness(level);

    /// <summary>Roughly the radius of the blur at a fractional level, in radians.</summary>
    public static float Width(float level) => 0.01f + (2 * Roughness(level) * Roughness(level));

    /// <summary>
    /// <c>D cos</c>, up to a factor, by the squared chord from the kernel's axis. It is 1 on the axis.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static Wide Kernel(Wide chordSquared, float alpha) =>
        Max(1 - (0.5f * chordSquared), 0)
        / Square(MultiplyAdd(chordSquared, new(0.25f * ((1 / (alpha * alpha)) - 1)), 1));
}
