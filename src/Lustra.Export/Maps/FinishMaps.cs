using Lustra.Reflectance.Finishes;
using Lustra.Reflectance.Parameters;

namespace Lustra.Export.Maps;

/// <summary>The maps of a finish, as an engine reads them. A number is grey, so any channel serves.</summary>
internal static class FinishMaps
{
    public const string Color = "finish-color",
        Roughness = "finish-roughness",
        Coat = "coat",
        CoatRoughness = "coat-roughness",
        CoatNormal = "coat-normal",
        Sparkle = "sparkle";

    private delegate RgbWide Levels(in SurfacePoint at);

    /// <summary>Each map's name, what it is made from, and what paints it.</summary>
    public static IEnumerable<(string Name, Texture Source, MapTile.Painter Paint)> Of(Finisher finish)
    {
        static (string, Texture?, Levels) Grey(string name, ScalarInput input) =>
            (name, input.Map, (in at) => new(input.At(at)));

        Brdf coat = finish.CoatHighlight;
        (string Name, Texture? Source, Levels At)[] all =
        [
            (Color, finish.Color?.Map, (in at) => MapTile.Encode(finish.Color!.Value.At(at))),

            // An engine's roughness is perceptual: the square root of the alpha.
            (Roughness, finish.Roughen.Map, (in at) => new(Sqrt(finish.Roughen.At(at)))),
            Grey(Sparkle, finish.Sparkle),
            .. finish.Coat.Weight.Mean > 0
                ?
                [
                    Grey(Coat, finish.Coat.Weight),
                    Grey(CoatRoughness, finish.Coat.Roughness),
                    (CoatNormal, coat.Maps.FirstOrDefault(), (in at) => MapTile.Encode(coat.MappedNormal(at))),
                ]
                : ((string, Texture?, Levels)[])[],
        ];
        return
            from map in all
            where map.Source is not null
            select (map.Name, map.Source, (MapTile.Painter)((in at, texels) => texels[0] = (map.At(at), Wide.One)));
    }

    /// <summary>The factor that an engine multiplies an input's map by, or else its value.</summary>
    public static float Factor(ScalarInput input) => input.Map is null ? input.Mean : 1;
}
