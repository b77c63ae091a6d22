using Lustra.Reflectance.Models;
using Lustra.Reflectance.Parameters;

namespace Lustra.Export.Maps;

/// <summary>A material that is the same everywhere, and the masks whose product is its share of a surface.</summary>
internal sealed record BlendLayer(Brdf Material, ColorInput[] Masks)
{
    /// <summary>One for each of a mask's three channels, and one for the remainder.</summary>
    public const int Most = 4;

    /// <summary>Takes nested blends apart. What comes out may still have maps of its own.</summary>
    public static BlendLayer[] Of(Brdf brdf) =>
        (brdf is MirrorAsLobe blurred ? blurred.Source : brdf) is Sum { IsBlend: true, HasMaps: true } blend
            ?
            [
                .. from part in blend.Parts
                from layer in Of(part.Item)
                select layer with { Masks = [part.Weight, .. layer.Masks] },
            ]
            : [new(brdf, [])];

    public Wide Share(in SurfacePoint at)
    {
        Wide share = Wide.One;
        foreach (ColorInput mask in Masks)
        {
            share *= mask.At(at).R;
        }

        return share;
    }
}
