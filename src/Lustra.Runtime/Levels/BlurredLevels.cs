using static Lustra.Runtime.Shaders.ShaderText;

namespace Lustra.Runtime.Levels;

/// <summary>A set convolved with ever wider Gaussians of normals. docs/formats.md has the formulas.</summary>
/// <param name="plan">Their slopes and shape.</param>
/// <param name="makeRoots">Gives <see cref="Roots"/> on first use, as a game may never blur the set.</param>
/// <param name="file">The value of the key that they were read from, if they were.</param>
internal sealed class BlurredLevels(LevelPlan plan, Func<float[]> makeRoots, byte[]? file = null)
{
    private readonly Lazy<float[]> roots = new(makeRoots);

    public LevelPlan Plan => plan;

    /// <summary>Red, green and blue; then x, y, z, the slab and the level run ever more slowly.</summary>
    public float[] Roots => roots.Value;

    public byte[]? File => file;

    /// <summary>The fields of shaders/levels.glsl and of its callers.</summary>
    public (string Name, object Value)[] ShaderFields
    {
        get
        {
            // Past the last level the heights fall so steeply that rounding does not reach the next.
            float Height(int level) => level <= plan.Count ? plan.HeightAt(level) : -100 * level;
            (string, object)[] own = plan.Symmetry is null
                ? []
                : [("LEVEL_HEIGHT", Floats(plan.Height)), ("LEVEL_SLABS", Floats(plan.Slabs))];
            return
            [
                .. own,
                ("WIDTHS", Floats(plan.Widths.X, plan.Widths.Y)),
                ("SHARP_SLOPE", Floats(plan.Slopes[0])),
                ("NARROW_HEIGHTS", Floats([.. Enumerable.Range(1, 4).Select(Height)])),
                ("WIDE_HEIGHTS", Floats([.. Enumerable.Range(5, 4).Select(Height)])),
            ];
        }
    }

    /// <summary>A texel in RGB9E5. The exponent is that of its largest channel once that is rounded.</summary>
    public uint Packed(int texel)
    {
        var (red, green, blue) = (Roots[3 * texel], Roots[(3 * texel) + 1], Roots[(3 * texel) + 2]);
        float largest = 1.001f * Math.Min(Math.Max(red, Math.Max(green, blue)), 16384);
        int exponent = Math.Clamp((FloatBits.Bits(largest) >> 23) - 126 + PackedTexture.ExponentBias, 0, 31);
        float scale = (1 << (PackedTexture.ExponentBias + PackedTexture.MantissaBits)) / (float)(1L << exponent);
        uint Mantissa(float root) => root > 0 ? (uint)Math.Min((root * scale) + 0.5f, PackedTexture.MantissaMask) : 0;

        return Mantissa(red) | (Mantissa(green) << 9) | (Mantissa(blue) << 18) | ((uint)exponent << 27);
    }
}
