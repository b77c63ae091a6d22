using System.IO;
using System.Linq;
using System.Text.RegularExpressions;
using Microsoft.Build.Framework;
using Microsoft.Build.Utilities;

/// <summary>
/// A build task that writes our GLSL in other languages. The sources keep to a subset in which the languages differ
/// only in words (see README.md), so each is a list of replacements. Comments, line breaks and fields pass through.
/// </summary>
public sealed class Translate : Task
{
    private const string Type = @"\b(bool|int|float|vec[234]|mat4)\b";

    private static readonly (string Pattern, string Replacement)[] Hlsl =
    [
        ("highp ", ""),
        (@"uniform samplerCube (\w+);", "TextureCube $1;\nSamplerState $1Sampler;"),
        (@"sampler(3D|2DArray|2D) (\w+)", "Texture$1 $2, SamplerState $2Sampler"),
        (@"textureLod\((\w+), ", "$1.SampleLevel($1Sampler, "),
        ("^const ", "static const "),
        ($@"{Type}\[\]\(([^;]*)\);", "{$2};"),
        (@"\bvec([234])\b", "float$1"),
        (@"\bmat4\b", "float4x4"),
        (@"\bmix\b", "lerp"),
        (@"\bdFd([xy])\b", "dd$1"),
        (@"\batan\b", "atan2"),
    ];

    private static readonly (string Pattern, string Replacement)[] Wgsl =
    [
        ("highp ", ""),
        (@"( [-+*/]?= |return )([^;?]+) \? ([^;:]+) : ([^;]+);", "$1select($4, $3, $2);"),
        (
            @"uniform samplerCube (\w+);",
            "@group(1) @binding(0) var $1: texture_cube<f32>;\n@group(1) @binding(1) var $1Sampler: sampler;"
        ),
        (@"sampler([23])D (\w+)", "$2: texture_$1d<f32>, $2Sampler: sampler"),
        (@"sampler2DArray (\w+)", "$1: texture_2d_array<f32>, $1Sampler: sampler"),
        (@"textureLod\((\w+), vec3\(([\w.]+), float\((\w+)\)\), ", "textureSampleLevel($1, $1Sampler, $2, $3, "),
        (@"textureLod\((\w+), ", "textureSampleLevel($1, $1Sampler, "),

        // Parameters, prototypes, functions, arrays, constants and variables. WGSL needs no prototype.
        ($@"{Type} (\w+)(?=[,)])", "$2: $1"),
        ($@"^{Type} (\w+)(\([^)]*\));", "/* fn $2$3 -> $1 */"),
        ($@"^{Type} (\w+)(\([^)]*\))", "fn $2$3 -> $1"),
        ($@"const {Type} (\w+)\[(.+)\] = \w+\[\]", "const $2 = array<$1, $3>"),
        ($@"const {Type} (\w+)", "const $2: $1"),
        ($@"{Type} (\w+)(?= =|;)", "var $2: $1"),
        (@"\bfloat\b", "f32"),
        (@"\bint\b", "i32"),
        (@"\bvec([234])\b", "vec$1f"),
        (@"\bmat4\b", "mat4x4f"),
        (@"\bdFd([xy])\b", "dpd$1"),
        (@"\batan\b", "atan2"),
    ];

    // The volume is a 2D sheet there, and Godot reserves the name "light" for its own function.
    private static readonly (string Pattern, string Replacement)[] Godot =
    [
        ("sampler3D", "sampler2D"),
        ("textureLod", "lustraVolume"),
        (@"\blight\b", "toLight"),
    ];

    /// <summary>The files to write. The extension names the language, and the metadata "Source" the GLSL.</summary>
    [Required]
    public ITaskItem[] Files { get; set; }

    public override bool Execute()
    {
        foreach (ITaskItem file in Files)
        {
            var rules = file.GetMetadata("Extension") switch { ".hlsl" => Hlsl, ".wgsl" => Wgsl, _ => Godot };
            string glsl = File.ReadAllText(file.GetMetadata("Source"));
            File.WriteAllText(file.GetMetadata("FullPath"), rules.Aggregate(glsl, Apply));
        }

        return true;
    }

    private static string Apply(string text, (string Pattern, string Replacement) rule) =>
        Regex.Replace(
            text,
            $"(?<comment>//.*)|{rule.Pattern}",
            match => match.Groups["comment"].Success ? match.Value : match.Result(rule.Replacement),
            RegexOptions.Multiline
        );
}
