using System.Text.RegularExpressions;
using Lustra.Reflectance.Finishes;
using Lustra.Runtime.Shaders;

namespace Lustra.Export;

/// <summary>The shaders of a finish for an export of plain shaders, where its settings are arguments.</summary>
internal sealed partial class FinishFiles(SphereSet set, ShaderLanguage language)
{
    private static readonly (string, object)[] Parts =
    [
        ("RECOLORS", "lustraRecolors"),
        ("ROUGHENS", "lustraRoughens"),
        ("IS_COATED", "lustraIsCoated"),
        ("SPARKLES", "lustraSparkles"),
    ];

    private readonly SetArguments arguments = new(set, language);
    private readonly BodyModel model = BodyFit.Of(set);

    /// <summary>Defines <c>lustraSetFinish</c> and <c>lustraShadeFinished</c>.</summary>
    public string UnderLamps()
    {
        string functions = Text(
                ["finish-state", "recolor", "roughen", "coat", "sparkle", "finish-arguments"],
                BodyFields.Of(model)
            ),
            shading = arguments
                .Declare(arguments.Shade(Text(["finish"], Parts), "lustraSetEvalBlurred"), "EvalBlurred")
                .Replace("EvalBlurred(normal", $"EvalBlurred({arguments.Given}, normal"),
            entry = Text(["shade-finished"], [.. arguments.TextureFields, .. arguments.FrameFields]);
        return $"{functions}\n{shading}\n{entry}";
    }

    /// <summary>Defines <c>lustraEnvironmentFinished</c>, or with a sky <c>lustraUnderSkyFinished</c>.</summary>
    /// <param name="environment">The set's own functions for environment light.</param>
    /// <param name="sky">Any that is exported.</param>
    public string AllRound(string environment, SkyFile? sky)
    {
        // The table's functions again, under names of their own, with the finish in place of the plain look-up.
        string[] halves = environment.Split(Text(["look-up"]));
        int hasLift = BodyFields.LiftedShare(model) > 0 ? 1 : 0;
        string around = Text(["finish-environment"], [.. Parts, ("HAS_LIFT", hasLift)])
                .Replace("lustraEnvironment(", "lustraFinishEnvironment(")
                .Replace("(seen, along, view)", set.IsIsotropic ? "(seen, view)" : "(seen, along, view)"),
            lookUps = $"{Text(["finish-look-up"], Parts[..2])}{TableName().Replace(halves[1], "lustraSet")}\n{around}"
                .Replace("lustraLookUp(", "lustraFinishLookUp(");
        if (sky is null)
        {
            string prototype = halves[0][halves[0].IndexOf("// You define", StringComparison.Ordinal)..];
            return $"{prototype}{lookUps}\n{Text(["environment-finished"], arguments.FrameFields)}";
        }

        string lamp = arguments
                .Declare(Text(["lamps"]), "lustraLamp")
                .Replace("EvalBlurred(normal", $"EvalBlurred({arguments.Given}, normal"),
            whole = sky.UnderSky(arguments, set.IsIsotropic ? "normal, normal" : arguments.Frame)
                .In(language)
                .Replace("lustraUnderSky(", "lustraUnderSkyFinished(")
                .Replace("lustraRestEnvironment(", "lustraFinishEnvironment(");
        return $"{lookUps.Replace("lustraPrefiltered(", "lustraRestPrefiltered(")}\n{lamp}\n{whole}"
            .Replace("lustraLamp(", "lustraFinishLamp(");
    }

    [GeneratedRegex(@"\blustra(?!Prefiltered\(|LookUp\()(?=[A-Z])")]
    private static partial Regex TableName();

    private string Text(string[] files, params (string, object)[] fields) =>
        new ShaderSource(files, fields).In(language);
}
