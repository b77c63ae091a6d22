using System.Text.Json;
using System.Text.Json.Nodes;

namespace Lustra.Materials.Binding;

/// <summary>Reads the plain values of parameters, and holds them to their ranges.</summary>
/// <param name="loader">Is told of every map.</param>
/// <param name="locate">Gives the path of the file that a field names.</param>
internal sealed class ValueBinder(MaterialLoader loader, Func<Field, string> locate)
{
    public object Bind(Parameter parameter, Field field) =>
        parameter switch
        {
            ColorParameter color when field.IsText && field.Text("").StartsWith('#') && !IsFile(field) =>
                Hex(color, field),
            RangeParameter range when MapBinder.IsMap(field) => Map(range, field),
            NumberParameter number => new ScalarInput(
                field.Node is null ? number.Default : InRange(number, field, "a number")
            ),
            ColorParameter color => new ColorInput(
                field.Node is null ? color.Default.Map(value => color.ToInput(value)) : Color(color, field)
            ),
            ChoiceParameter choice => field.Node is null ? 0 : field.Choice(choice.Choices),
            FlagParameter => Flag(field),
            ImageParameter image => ReadImage(field, image.IsColor, image.IsColor ? AlphaUse.Cover : AlphaUse.Ignore),
            _ => throw new ArgumentException($"{parameter.Name} is not a plain value."),
        };

    private static float InRange(RangeParameter parameter, Field field, string expected)
    {
        double value = field.Number(expected);
        return value >= parameter.Min && value <= parameter.Max
            ? parameter.ToInput(value)
            : throw field.Error(
                $"{Wording.Number(value)} is outside the range {parameter.RangeText}. "
                    + $"The nearest valid value is {Wording.Number(Math.Clamp(value, parameter.Min, parameter.Max))}."
            );
    }

    private static Rgb Color(RangeParameter parameter, Field field)
    {
        const string Expected = "a number or a colour of three";
        float Channel(Field item) => InRange(parameter, item, "a number");
        return field.Node is not JsonArray ? new(InRange(parameter, field, Expected))
            : field.Items() is [var r, var g, var b] ? new(Channel(r), Channel(g), Channel(b))
            : throw field.Mismatch(Expected);
    }

    private static ColorInput Hex(ColorParameter parameter, Field field)
    {
        string digits = field.Text("")[1..];
        if (digits.Length != 6 || !digits.All(char.IsAsciiHexDigit))
        {
            throw field.Mismatch("an sRGB colour of six hexadecimal digits, such as #1e50a2,");
        }

        byte[] codes = Convert.FromHexString(digits);
        Rgb color = new Rgb(codes[0], codes[1], codes[2]).Map(code => Srgb.ToLinear(code / 255));
        return color.Min >= parameter.Min && color.Max <= parameter.Max
            ? new(color.Map(value => parameter.ToInput(value)))
            : throw field.Error($"that colour is outside the range {parameter.RangeText}. Write it as r/g/b.");
    }

    private static bool Flag(Field field) =>
        field.Node?.GetValueKind() switch
        {
            null or JsonValueKind.False => false,
            JsonValueKind.True => true,
            JsonValueKind.Number when field.Number("") is 0 or 1 => field.Number("") == 1,
            _ => field.Choice(["false", "true"]) == 1,
        };

    private bool IsFile(Field field) => loader.Files.HasFile(locate(field));

    private object Map(RangeParameter parameter, Field field)
    {
        if (
            field.IsText
            && InMemory(field) is null
            && !IsFile(field)
            && !Path.GetExtension(field.Text("")).Any(char.IsLetter)
        )
        {
            throw field.Mismatch($"a {parameter.Kind} or the path of an image");
        }

        Texture map = MapBinder.Bind(parameter, field, ReadImage);
        loader.Maps.Add(map);
        return parameter is ColorParameter ? new ColorInput(map.Mean, map) : new ScalarInput(map.Mean.R, map);
    }

    private Image ReadImage(Field field, bool isColor, AlphaUse alpha) =>
        InMemory(field) is not { } image ? loader.ReadImage(locate(field), isColor, alpha)
        : alpha == AlphaUse.Only
            ? Image.FromPixels(image.Width, image.Height, [.. image.Data.Select(pixel => new Rgb(pixel.W))])
        : image;

    private Image? InMemory(Field field) =>
        field.Node is null ? null : loader.InMemory.GetValueOrDefault(field.Node) as Image;
}
