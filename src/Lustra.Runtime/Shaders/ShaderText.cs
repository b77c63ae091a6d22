using System.Globalization;

namespace Lustra.Runtime.Shaders;

/// <summary>Numbers as shader text.</summary>
internal static class ShaderText
{
    /// <summary>A list of literals. Each has a decimal point, as GLSL ES takes no integer for a float.</summary>
    public static string Floats(params float[] values) => string.Join(", ", values.Select(Float));

    /// <summary>As <see cref="Floats"/>, for 16-bit floats, in the fewest digits that read back the same.</summary>
    public static string Halves(params float[] values) => Floats(Array.ConvertAll(values, Shortest));

    /// <summary>The lines of an array's initialiser: one for each vector of 16-bit floats.</summary>
    public static string[] Items(float[][] vectors, ShaderLanguage language)
    {
        string type = language == ShaderLanguage.Hlsl ? "float" : "vec";
        string Comma(int i) => i < vectors.Length - 1 ? "," : "";
        return [.. vectors.Select((vector, i) => $"{type}{vector.Length}({Halves(vector)}){Comma(i)}")];
    }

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
