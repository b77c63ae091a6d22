using System.Text.RegularExpressions;

namespace Lustra.Runtime.Shaders;

/// <summary>Our own shaders in HLSL. They are written so that the two languages differ only in words.</summary>
internal static class Hlsl
{
    private static readonly (string Pattern, string Replacement)[] Rules =
    [
        (Regex.Escape(ShaderText.GlslName), "HLSL"),
        ("highp ", ""),
        ("highp:", "float:"),
        ("mediump", "half"),
        (@"uniform samplerCube (\w+);", "TextureCube $1;\nSamplerState $1Sampler;"),
        ("\nconst ", "\nstatic const "),
        (@"sampler(3D|2DArray|2D) (\w+)", "Texture$1 $2, SamplerState $2Sampler"),
        (@"textureLod\((\w+), ", "$1.SampleLevel($1Sampler, "),
        (@"(?:float|vec[34])\[\w*\]\(([^;]*)\);", "{ $1 };"),
        (@"\bvec([234])\b", "float$1"),
        (@"\bmix\b", "lerp"),
        (@"\bdFd([xy])\b", "dd$1"),
        (@"\batan\b", "atan2"),
    ];

    public static string From(string glsl) =>
        Rules.Aggregate(glsl, (text, rule) => Regex.Replace(text, rule.Pattern, rule.Replacement));
}
