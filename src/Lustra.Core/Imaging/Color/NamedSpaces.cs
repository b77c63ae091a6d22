namespace Lustra.Imaging.Color;

/// <summary>Colour spaces by MaterialX's names, and by those of OpenColorIO's usual configurations.</summary>
internal static class NamedSpaces
{
    /// <summary>Linear Rec. 709, or data.</summary>
    public const string Linear = "linear",
        SrgbTexture = "srgb_texture";

    private static readonly Vector2 AcesWhite = new(0.32168f, 0.33767f);
    private static readonly Primaries Ap0 = new(new(0.7347f, 0.2653f), new(0, 1), new(0.0001f, -0.077f), AcesWhite),
        Ap1 = new(new(0.713f, 0.293f), new(0.165f, 0.83f), new(0.128f, 0.044f), AcesWhite);

    // The first name of each is its own.
    private static readonly (string[] Names, ColorSpace Space)[] All =
    [
        Space(
            $"{Linear}, lin_rec709, lin_srgb, none, raw, data, Linear Rec.709 (sRGB), scene-linear Rec.709-sRGB",
            null,
            Primaries.Rec709
        ),
        Space(
            $"{SrgbTexture}, srgb, srgb_tx, srgb_rec709, sRGB Encoded Rec.709 (sRGB)",
            Srgb.ToLinear,
            Primaries.Rec709
        ),
        Space("g18_rec709, gamma18", ColorSpace.Gamma(1.8f), Primaries.Rec709),
        Space("g22_rec709, gamma22", ColorSpace.Gamma(2.2f), Primaries.Rec709),
        Space("rec709_display, g24_rec709, gamma24", ColorSpace.Gamma(2.4f), Primaries.Rec709),
        Space("acescg, lin_ap1", null, Ap1),
        Space("g22_ap1", ColorSpace.Gamma(2.2f), Ap1),
        Space("srgb_ap1", Srgb.ToLinear, Ap1),
        Space("lin_ap0, aces2065-1", null, Ap0),
        Space("adobergb, g22_adobergb", ColorSpace.Gamma(563 / 256f), Primaries.AdobeRgb),
        Space("lin_adobergb", null, Primaries.AdobeRgb),
        Space("srgb_displayp3, srgb_p3d65", Srgb.ToLinear, Primaries.DisplayP3),
        Space("lin_displayp3, lin_p3d65", null, Primaries.DisplayP3),
        Space("lin_rec2020", null, Primaries.Rec2020),
    ];

    public static IEnumerable<string> OwnNames => All.Select(entry => entry.Names[0]);

    /// <summary>The own name of the space that goes by this one; null if there is none.</summary>
    public static string? Find(string name)
    {
        // ACES 1 puts a family before a name, and the Color Interop Forum a suffix after it.
        string bare = name.Replace("Utility - ", "").Replace("ACES - ", "").Replace("_scene", "");
        return Array.Find(All, entry => entry.Names.Any(known => Names.Match(known, bare))).Names?[0];
    }

    /// <summary>From the space of this own name to linear Rec. 709.</summary>
    public static Func<Rgb, Rgb> Converter(string ownName)
    {
        ColorSpace space = All.First(entry => entry.Names[0] == ownName).Space;
        return color =>
        {
            Span<Vector4> pixel = [color.ToVector4(1)];
            space.ApplyCurves(pixel);
            space.ApplyMatrix(pixel);
            return Rgb.From(pixel[0]);
        };
    }

    private static (string[], ColorSpace) Space(string names, Func<float, float>? curve, Primaries primaries) =>
        (names.Split(", "), new(curve, primaries.ToRec709()!.Value));
}
