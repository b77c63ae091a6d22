using System.Text.Json;
using System.Text.Json.Nodes;
using Lustra.Files;
using Lustra.Imaging;
using Lustra.Reflectance.Parameters;

namespace Lustra.Materials;

/// <summary>Reads the plain values of parameters, and holds them to their ranges.</summary>
internal sealed class ValueBinder(string folder)
{
    public object Bind(Parameter parameter, Field field) => parameter switch
    {
        NumberParameter number => new ScalarInput(field.Node is null ? number.Default : InRange(number, field, "a number")),
        ColorParameter color => new ColorInput(field.Node is null ? color.Default : Color(color, field)),
        ChoiceParameter choice => field.Node is null ? 0 : Choice(choice.Choices, field),
        FlagParameter => Flag(field),
        ImageParameter image => ReadImage(field, image.IsColor),
        _ => throw new ArgumentException($"{parameter.Name} is not a plain value."),
    };

    private static float InRange(RangeParameter parameter, Field field, string expected)
    {
        float value = (float)field.Number(expected);
        return value >= parameter.Min && value <= parameter.Max ? value : throw field.Error(
            $"{Wording.Number(value)} is outside the range {parameter.RangeText}. "
            + $"The nearest valid value is {Wording.Number(Math.Clamp(value, parameter.Min, parameter.Max))}.");
    }

    private static Rgb Color(RangeParameter parameter, Field field)
    {
        const string Expected = "a number or a colour of three";
        return field.Node is not JsonArray ? new(InRange(parameter, field, Expected))
            : field.Items() is [var r, var g, var b] ? new(InRange(parameter, r, "a number"), InRange(parameter, g, "a number"), InRange(parameter, b, "a number"))
            : throw field.Mismatch(Expected);
    }

    private static int Choice(string[] choices, Field field)
    {
        string text = field.Text($"one of {string.Join(", ", choices)}");
        return Array.FindIndex(choices, choice => Names.Match(choice, text)) is >= 0 and var index
            ? index
            : throw field.Error($"'{Wording.Excerpt(text)}' is not one of {string.Join(", ", choices)}. Did you mean '{Wording.Nearest(text, choices)}'?");
    }

    private static bool Flag(Field field) => field.Node?.GetValueKind() switch
    {
        null or JsonValueKind.False => false,
        JsonValueKind.True => true,
        JsonValueKind.Number when (double)field.Node is 0 or 1 => (double)field.Node == 1,
        _ => Choice(["false", "true"], field) == 1,
    };

    private Image ReadImage(Field field, bool isColor) => ImageFile.Read(InputFile.Read(Path.Combine(folder, field.Text("the path of an image"))), isColor);
}
