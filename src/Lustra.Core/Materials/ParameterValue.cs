using System.Globalization;

namespace Lustra.Materials;

/// <summary>What a parameter of a <see cref="Model"/> is set to. It is made by implicit conversion.</summary>
public sealed class ParameterValue
{
    private ParameterValue(object value) => Value = value ?? throw new ArgumentNullException(nameof(value));

    internal object Value { get; }

    /// <summary>A number, or a grey.</summary>
    public static implicit operator ParameterValue(double number) => new(number);

    /// <summary>A number, or a grey.</summary>
    public static implicit operator ParameterValue(float number) => new(AsWritten(number));

    /// <summary>A colour.</summary>
    public static implicit operator ParameterValue(Rgb color) =>
        new(new[] { AsWritten(color.R), AsWritten(color.G), AsWritten(color.B) });

    /// <summary>A flag.</summary>
    public static implicit operator ParameterValue(bool flag) => new(flag);

    /// <summary>A choice, the name of a term or a preset, or the path of an image or a material.</summary>
    public static implicit operator ParameterValue(string text) => new(text);

    /// <summary>
    /// A map for a number or a colour, or a painted term's image. Its values are taken as they are, not as sRGB.
    /// </summary>
    public static implicit operator ParameterValue(Image image) => new(image);

    /// <summary>Any material, where a model may go.</summary>
    public static implicit operator ParameterValue(Material material) => new(material);

    /// <summary>A model or a term with parameters of its own.</summary>
    public static implicit operator ParameterValue(Model term) => new(term);

    /// <summary>The items of a list, such as the lobes of a sum.</summary>
    public static implicit operator ParameterValue(Model[] items) => new(items);

    // 0.1f is meant as 0.1, which matters at the end of a range and in a saved file.
    private static double AsWritten(float number) =>
        double.Parse(number.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
