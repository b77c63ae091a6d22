using Lustra.Capture.Flat.Solver;

namespace Lustra.Capture.Flat.Sets;

/// <summary>What tells the materials of a sample apart, in its maps.</summary>
internal enum Trait
{
    Metallic,
    Roughness,
    Lightness,
    Warmth,
}

/// <summary>Hands a region's pixels to a new region, more of each as its trait rises over a range.</summary>
internal readonly record struct Split(int Region, Trait Trait, float From, float To)
{
    [MethodImpl(AggressiveInlining)]
    public static Wide ValueOf(Trait trait, in Texel texel) =>
        trait switch
        {
            Trait.Metallic => texel[Texel.Metallic],
            Trait.Roughness => texel[Texel.Roughness],
            Trait.Lightness => (texel[0] + texel[1] + texel[2]) * (1 / 3f),
            _ => texel[0] - texel[2],
        };

    public Wide Share(in Texel texel) => Clamp((ValueOf(Trait, texel) - From) * (1 / (To - From)), 0, 1);
}

/// <summary>
/// Divides a sample by its texels alone, so that the same rule serves maps of any size, and maps that were made to
/// tile. Split i makes region i + 1. Borders are soft, which lets two regions span a range of roughness.
/// </summary>
internal sealed record Regions(Split[] Splits)
{
    /// <summary>An engine blends as many sets by one mask.</summary>
    public const int Most = 4;

    public int Count => Splits.Length + 1;

    public Regions With(Split split) => new([.. Splits, split]);

    /// <summary>The share of each region in a texel. They sum to 1.</summary>
    public void Shares(in Texel texel, Span<Wide> shares)
    {
        shares[0] = Wide.One;
        for (int i = 0; i < Splits.Length; i++)
        {
            shares[i + 1] = shares[Splits[i].Region] * Splits[i].Share(texel);
            shares[Splits[i].Region] -= shares[i + 1];
        }
    }
}
