using System.Globalization;
using System.Reflection;
using System.Text;

namespace Lustra.Runtime.Shaders;

/// <summary>
/// Fills the SET_ fields of embedded templates. Only numbers and our own words go in, never a user's text.
/// </summary>
internal static class ShaderText
{
    /// <summary>How a template's first line names its language.</summary>
    public const string GlslName = "GLSL ES 3.00 and later";

    public static string Fill(string template, params (string Name, string Text)[] fields) =>
        Fill(typeof(ShaderText).Assembly, template, fields);

    public static string Fill(Assembly home, string template, (string Name, string Text)[] fields)
    {
        using var reader = new StreamReader(home.GetManifestResourceStream(template)!);
        var text = new StringBuilder(reader.ReadToEnd());
        foreach (var (name, value) in fields)
        {
            text.Replace($"SET_{name}", value);
        }

        return text.Replace("\n    \n", "\n").ToString();
    }

    public static string Translate(string glsl, ShaderLanguage language) =>
        language switch
        {
            ShaderLanguage.Glsl => glsl,
            ShaderLanguage.Hlsl => Hlsl.From(glsl),
            ShaderLanguage.Wgsl => Wgsl.From(glsl),
            _ => throw new ArgumentOutOfRangeException(nameof(language)),
        };

    /// <summary>Each with a point, as GLSL ES takes no whole number for a float.</summary>
    public static string Floats(params float[] values) => string.Join(", ", values.Select(Float));

    /// <summary>As <see cref="Floats"/>, for 16-bit floats, in the fewest digits that name each.</summary>
    public static string Halves(params float[] values) => Floats(Array.ConvertAll(values, Shortest));

    /// <summary>The items of an array of vectors of 16-bit floats, a few to a line.</summary>
    public static string Lines(float[][] vectors, int inLine)
    {
        string Separator(int i) =>
            i == 0 ? "    "
            : i % inLine == 0 ? ",\n    "
            : ", ";
        return string.Concat(vectors.Select((vector, i) => $"{Separator(i)}vec{vector.Length}({Halves(vector)})"));
    }

    public static string Whole(int value) => value.ToString(CultureInfo.InvariantCulture);

    // .NET prints the sign of a zero and Mono does not.
    private static string Float(float value) =>
        value.ToString("0.0########", CultureInfo.InvariantCulture) is var text and not "-0.0" ? text : "0.0";

    private static float Shortest(float half)
    {
        if (half == 0 || !float.IsFinite(half))
        {
            return half;
        }

        // The gap to the next 16-bit float toward zero, which is the smaller of the two gaps.
        const float SmallestGap = 1f / (1 << 24);
        int octave = (BitConverter.SingleToInt32Bits(MathF.Abs(half)) - 1) & 0x7F800000;
        float gap = MathF.Max(BitConverter.Int32BitsToSingle(octave) / 1024, SmallestGap);
        double decade = Math.Floor(Math.Log10(Math.Abs(half)));
        for (int digits = 1; digits < 6; digits++)
        {
            // Not by a format string, as .NET and Mono break ties differently there.
            double scale = Math.Pow(10, digits - 1 - decade);
            float rounded = (float)(Math.Round(half * scale) / scale);
            if (MathF.Abs(rounded - half) < gap / 2)
            {
                return rounded;
            }
        }

        return half;
    }
}
