namespace Lustra.Materials.Maps;

internal enum MapRole
{
    Color,
    Roughness,
    Gloss,
    Metallic,
    Specular,
    SpecularShape,
    Normal,

    /// <summary>A map that no model here has a use for, or a preview.</summary>
    Other,
}

/// <summary>A word or a phrase of a file's name that tells what the image holds.</summary>
/// <param name="Text">In lower case, with nothing between the words.</param>
/// <param name="Rank">Of several images for one role, the least is used.</param>
/// <param name="Parts">Each role that it fills, and for a packed map from which channel.</param>
internal sealed record MapWord(string Text, int Rank, (MapRole Role, string? Channel)[] Parts)
{
    public const string UnrealNormal = "n",
        UnrealPacked = "OcclusionRoughnessMetallic";

    public static readonly string[] Previews = ["preview", "sphere", "thumb", "thumbnail"];

    private static readonly Dictionary<string, MapWord> All = Rows()
        .SelectMany(row => row.Words.Split(' '), (row, word) => (word, row.Parts))
        .Select((entry, rank) => new MapWord(entry.word, rank, entry.Parts))
        .ToDictionary(word => word.Text);

    /// <summary>A letter or two mean little alone.</summary>
    public bool IsLetters => Text.Length <= 2 && Text != "ao";

    /// <summary>Null unless the word says.</summary>
    public NormalConvention? Convention =>
        Text.Contains("gl", StringComparison.Ordinal) ? NormalConvention.Opengl
        : Text.Contains('x', StringComparison.Ordinal) ? NormalConvention.Directx
        : null;

    public static MapWord? Find(string text) =>
        All.GetValueOrDefault(text)
        ?? (text is [_, _, _, .., 'm', 'a', 'p'] ? All.GetValueOrDefault(text[..^3]) : null);

    /// <summary>
    /// The word for an image that packs both maps in glTF's channels; null if glTF does not pack them together.
    /// </summary>
    public static MapWord? Join(MapWord one, MapWord other) =>
        one.Parts.Concat(other.Parts).Select(part => part.Role).Except([MapRole.Other]).Order().ToArray() switch
        {
            [MapRole.Color] => All["basecolor"],
            [MapRole.Roughness, MapRole.Metallic] => All["metallicroughness"],
            [MapRole.Roughness] => All["occlusionroughness"],
            [MapRole.Metallic] => All["occlusionmetallic"],
            _ => null,
        };

    private static IEnumerable<(string Words, (MapRole, string?)[] Parts)> Rows()
    {
        static string Pairs(string firsts, string seconds) =>
            string.Join(' ', firsts.Split(' ').SelectMany(_ => seconds.Split(' '), string.Concat));

        const string Normal = "normal normals nor nrm norm nml",
            Metal = "metallic metalness metal",
            Rough = "roughness rough rougness",
            Occlusion = "occlusion ao ambientocclusion",
            Smooth = "smoothness glossiness gloss";
        yield return (
            "basecolor basecolour albedo albedotransparency basemap basecolormap color colour col diffuse diff dif alb "
                + "diffusecolor base bc d b c",
            [(MapRole.Color, null)]
        );
        yield return ($"{Pairs("specular spec", Rough)} {Rough} rgh r", [(MapRole.Roughness, null)]);
        yield return (Smooth, [(MapRole.Gloss, null)]);
        yield return ($"{Metal} basemetalness metalic met mtl mt m", [(MapRole.Metallic, null)]);
        yield return ("specular spec specularcolor refl reflection s", [(MapRole.Specular, null)]);
        yield return ("specshape", [(MapRole.SpecularShape, null)]);
        yield return (
            $"{Pairs(Normal, "gl opengl ogl")} {Pairs("gl opengl", Normal)} {Normal} {Pairs(Normal, "dx directx")} "
                + $"{Pairs("dx directx", Normal)} geometrynormal {UnrealNormal}",
            [(MapRole.Normal, null)]
        );

        // glTF keeps roughness in green and metalness in blue, whatever the order of the name. Letters give the order.
        yield return (
            $"orm arm aorm orme {Pairs(Metal, Rough)} {Pairs(Rough, Metal)} {Pairs(Occlusion, Pairs(Rough, Metal))} mr",
            [(MapRole.Roughness, "g"), (MapRole.Metallic, "b")]
        );
        yield return (
            $"rma rmo rmao {Pairs(Pairs(Rough, Metal), Occlusion)}",
            [(MapRole.Roughness, "r"), (MapRole.Metallic, "g")]
        );
        yield return (
            $"mra mro mrao {Pairs(Pairs(Metal, Rough), Occlusion)}",
            [(MapRole.Metallic, "r"), (MapRole.Roughness, "g")]
        );
        yield return ("omr amr", [(MapRole.Metallic, "g"), (MapRole.Roughness, "b")]);
        yield return ($"ord ordp orh dpr dprf {Pairs("occlusion ao", Rough)}", [(MapRole.Roughness, "g")]);
        yield return ("occlusionmetallic", [(MapRole.Metallic, "b")]);

        // Unity keeps smoothness in alpha.
        yield return ($"{Pairs(Metal, Smooth)} maskmap", [(MapRole.Metallic, "r"), (MapRole.Gloss, "a")]);
        yield return (Pairs("specular spec", Smooth), [(MapRole.Specular, null), (MapRole.Gloss, "a")]);
        yield return (
            $"{Occlusion} mixedao roughao displacement disp height bump opacity alpha alphamasked mask cavity "
                + "emissive emission translucency transmission sss fuzz idmap specularlevel specior specularweight "
                + $"specularanisotropy baseweight diffuseroughness {string.Join(' ', Previews)} h a o e "
                + Pairs("emissive emission sheen subsurface scattering coat clearcoat", "color normal roughness"),
            [(MapRole.Other, null)]
        );
    }
}
