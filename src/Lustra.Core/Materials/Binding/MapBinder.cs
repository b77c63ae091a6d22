using System.Text.Json.Nodes;
using Lustra.Imaging.Color;

namespace Lustra.Materials.Binding;

/// <summary>
/// Reads an image given in place of a parameter's value: a path, or an object that also says how to read it.
/// </summary>
internal static class MapBinder
{
    /// <summary>The space that the image's file states, which for most is sRGB. Any other overrides the file.</summary>
    public const string OwnSpace = "srgb";

    public static readonly string[] Channels = ["r", "g", "b", "a"],
        Spaces = [OwnSpace, .. NamedSpaces.OwnNames],
        Spacings = ["ratios", "steps"];

    private const float MaxRepeat = 1e4f;

    public static bool IsMap(Field field) => (field.IsText && field.QuotedNumber is null) || field.Node is JsonObject;

    /// <summary>From the pixels of an image that was read for this space, to linear Rec. 709.</summary>
    public static Func<Rgb, Rgb> Decoder(string? space) =>
        space is null or OwnSpace or NamedSpaces.Linear ? pixel => pixel : NamedSpaces.Converter(space);

    public static Texture Bind(RangeParameter parameter, Field field, Func<Field, bool, AlphaUse, Image> readImage)
    {
        field.RefuseUnknownKeys("a map", ["image", "channel", "space", "black", "white", "spacing", "power", "repeat"]);
        bool isColor = parameter is ColorParameter;
        int? channel = field["channel"].Node is null ? null : field["channel"].Choice(Channels);
        float repeat = field["repeat"].Node is null ? 1 : (float)field["repeat"].Number("a number");
        if (repeat is not (> 0 and <= MaxRepeat))
        {
            throw field["repeat"]
                .Error(
                    $"{Wording.Number(repeat)} is outside the range above 0 and up to {MaxRepeat}. Use a number in it."
                );
        }

        string? space = field["space"].Node is null ? null : Spaces[field["space"].Choice(Spaces)];
        Func<Rgb, Rgb> decode = Decoder(channel == 3 ? null : space);
        Image image = readImage(
            field.IsText ? field : field["image"],
            space is null ? isColor : space == OwnSpace,
            channel == 3 ? AlphaUse.Only : AlphaUse.Ignore
        );
        Func<float, float>[] convert = [.. Enumerable.Range(0, 3).Select(i => Conversion(parameter, field, image, i))];
        var (red, green, blue) = (convert[0], convert[1], convert[2]);
        return new(image, isColor ? 3 : 1, repeat, pixel =>
        {
            Rgb levels = channel is null && isColor ? decode(pixel) : new(decode(pixel)[(channel ?? 0) % 3]);
            return isColor ? new(red(levels.R), green(levels.G), blue(levels.B)) : new(red(levels.R));
        });
    }

    private static Func<float, float> Conversion(RangeParameter parameter, Field field, Image image, int channel)
    {
        // Colours, parameters up to 1 and floating-point images are read as stored. Otherwise the levels 0 to 1 are
        // mapped onto the parameter's range.
        var (black, white) =
            parameter is ColorParameter || parameter.Max <= 1 || !image.IsDisplayReady
                ? (0, 1)
                : parameter.MapRange ?? (parameter.Min, parameter.Max);
        double End(Field end, double otherwise) =>
            end.Node is null ? otherwise
            : parameter is ColorParameter && end.Node is JsonArray { Count: 3 }
                ? end.Items()[channel].Number("a number")
            : end.Number("a number");

        (black, white) = (End(field["black"], black), End(field["white"], white));
        Field spacing = field["spacing"];
        bool inRatios = spacing.Node is null ? parameter.IsLogarithmic : spacing.Choice(Spacings) == 0,
            isGeometric = inRatios && black > 0 && white > 0;
        double power = field["power"].Node is null ? 1 : field["power"].Number("a number");
        return level =>
        {
            double value = isGeometric ? black * Math.Pow(white / black, level) : double.Lerp(black, white, level);
            value = power == 1 ? value : Math.Pow(value, power);
            return parameter.ToInput(Math.Min(double.MaxNumber(value, parameter.Min), parameter.Max));
        };
    }
}
