using System.Text.RegularExpressions;
using Lustra.SphereSets;
using static Lustra.Export.Template;

namespace Lustra.Export;

/// <summary>A set's shading functions. Each layout has one source, in GLSL, written so that the other dialects differ only in words.</summary>
internal static partial class ShaderSource
{
    private const string GlslName = "GLSL ES 3.00 and later";

    public static string Glsl(SphereSet set) => set is ClassicSet classic ? Classic(classic) : Aligned((AlignedSet)set);

    public static string Hlsl(SphereSet set)
    {
        string text = Glsl(set).Replace(GlslName, "HLSL", StringComparison.Ordinal);
        text = PrecisionWords()
            .Replace(text, match => match.Value switch
                {
                    "highp " => "",
                    "highp:" => "float:",
                    _ => "half",
                });
        text = SamplerParameter().Replace(text, "Texture$1 $2, SamplerState $2Sampler");
        text = Fetch().Replace(text, "$1.SampleLevel($1Sampler, ");
        text = ArrayValue().Replace(text, "{ $1 }");
        return GlslWords()
            .Replace(text, match => match.Value switch
                {
                    "mix" => "lerp",
                    "atan" => "atan2",
                    var vector => $"float{vector[^1]}",
                });
    }

    /// <summary>Godot reserves the name "light" for its own function.</summary>
    public static string Godot(AlignedSet set) =>
        LightVariable().Replace(Aligned(set).Replace(GlslName, "Godot", StringComparison.Ordinal), "toLight");

    private static string Aligned(AlignedSet set) =>
        Fill(
            "aligned.glsl",
            ("SIZE", Floats(set.Texture.Width, set.Texture.Height, set.Texture.Depth)),
            ("HALF_BEND", Floats(set.Axes.HalfBend)),
            ("HALF_ROOT", Floats(set.Axes.HalfRoot)),
            ("EDGE_CROWDING", Floats(set.Axes.EdgeCrowding)),
            ("DIFFERENCE_BEND", Floats(set.Axes.DifferenceBend)),
            ("COSINE_OFFSET", Floats(set.Axes.CosineOffset))
        );

    private static string Classic(ClassicSet set) =>
        Fill(
            "classic.glsl",
            ("SIZE", Floats(set.Texture.Width)),
            ("COUNT", Whole(set.Angles.Count)),
            ("ANGLES", Floats(set.Angles.Select(angle => angle * Directions.Degree))),
            ("NEAR_SHARE", Floats(set.TurnShares.Near)),
            ("FAR_SHARE", Floats(set.TurnShares.Far))
        );

    [GeneratedRegex("highp |highp:|mediump")]
    private static partial Regex PrecisionWords();

    [GeneratedRegex(@"sampler(3D|2DArray|2D) (\w+)")]
    private static partial Regex SamplerParameter();

    [GeneratedRegex(@"textureLod\((\w+), ")]
    private static partial Regex Fetch();

    [GeneratedRegex(@"float\[count\]\(([^)]*)\)")]
    private static partial Regex ArrayValue();

    [GeneratedRegex(@"\b(?:vec[234]|mix|atan)\b")]
    private static partial Regex GlslWords();

    [GeneratedRegex(@"(?<!//.*)\blight\b")]
    private static partial Regex LightVariable();
}
