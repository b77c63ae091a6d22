using System.Text.RegularExpressions;
using Lustra.Runtime.Shaders;
using Lustra.SphereSets.Lobes;

namespace Lustra.Export;

/// <summary>What the exports of plain shaders share: the set, its functions in one language, and any sky.</summary>
internal sealed partial class ShaderFiles
{
    private readonly SphereSet set;
    private readonly ShaderLanguage language;
    private readonly string extension;
    private readonly int lookUps;
    private readonly ExportFile blurredTexels;
    private readonly FinishFiles finish;

    public ShaderFiles(ExportJob job, SphereSet set, ShaderLanguage language)
    {
        (this.set, this.language, extension) = (set, language, ShaderSource.ExtensionOf(language));
        finish = new(set, language);
        lookUps = job.TableOf(set).LookUps(job.Detail);
        Environment = set.GetEnvironmentShader(language, job.Detail);
        Sky = job.Options.Environment is { } map ? new(map.RealTime(job.Threads)) : null;
        SkyFunctions = Sky is null ? [] : [Sky.Shader.In(language), Sky.Lighting(set, language, job.Detail)];

        // Under other names, what the blurred functions share with the sharp ones can stand beside those.
        string both = set.GetBlurredShader(language),
            softCosine = new ShaderSource(["soft-cosine"]).In(language);
        Blurred = $"{SharedName().Replace(both, "lustraAtlas")}\n{new ShaderSource(["antialias"]).In(language)}";
        blurredTexels = ExportFile.Of("blurred.ktx2", set.BlurredTexture);

        // A sky's lamps need the blurred levels, and a program that shades them should still bind one texture.
        (Texels, Sharp) = HasLamps
            ? (
                ExportFile.Of("set.ktx2", set.BlurredTexture),
                both[..(both.IndexOf(softCosine, StringComparison.Ordinal) - 1)]
            )
            : (new ExportFile("set.ktx2", set.ToBytes()) { Texture = set.Texture }, set.GetShader(language));
    }

    /// <summary>The file of the texture that <see cref="Sharp"/> reads.</summary>
    public ExportFile Texels { get; }

    /// <summary>Defines <c>lustraShade</c>.</summary>
    public string Sharp { get; }

    /// <summary>Defines <c>lustraShadeBlurred</c>, and the functions for anti-aliasing.</summary>
    public string Blurred { get; }

    public string Environment { get; }

    /// <summary>Null unless the export was given an environment.</summary>
    public SkyFile? Sky { get; }

    /// <summary>Those of any sky, in the order in which a program needs them after <see cref="Blurred"/>.</summary>
    public string[] SkyFunctions { get; }

    private bool HasLamps => Sky?.LampCount > 0;

    /// <summary>The set and the functions, then a target's own files, and then the sky.</summary>
    public ExportFile[] With(params ExportFile[] own) =>
        [
            Texels,
            new($"set.{extension}", Sharp),
            new($"environment.{extension}", Environment),
            .. set.IsIsotropic ? [] : (ExportFile[])[new($"tangent.{extension}", ShaderSource.Tangent.In(language))],
            blurredTexels,
            new($"blurred.{extension}", Blurred),
            new($"finish.{extension}", finish.UnderLamps()),
            new($"finish-environment.{extension}", finish.AllRound(Environment, Sky)),
            .. own,
            .. SkyFunctions.Zip(["sky", "under-sky"], (text, name) => new ExportFile($"{name}.{extension}", text)),
            .. Sky is null ? [] : (ExportFile[])[Sky.File],
        ];

    /// <summary>The normal and any tangent that the set's functions take, as a list of arguments.</summary>
    public string Frame(string before = "", string after = "") =>
        $"{before}normal{after}" + (set.IsIsotropic ? "" : $", {before}tangent{after}");

    /// <summary>The target's README, whose field SECTIONS gets those that all languages share.</summary>
    public string Readme(params (string Name, object Value)[] own)
    {
        (string, object) suffix = ("EXTENSION", extension),
            frame = ("FRAME", Frame());
        PackedTexture atlas = set.BlurredTexture;
        string size = $"{atlas.Width} x {atlas.Height} x {atlas.Slices} texels",
            offset = $"{Ktx2Writer.LevelOffsets(atlas, blurredTexels.Bytes.Length)[0]}",
            tangent = set.IsIsotropic ? "" : Template.Fill("tangent.md", suffix),
            blur = Template.Fill("blur.md", suffix, frame, ("SIZE", size), ("OFFSET", offset)),
            environment = Template.Fill("environment.md", suffix, ("LOOK_UPS", lookUps), frame),
            sky = Sky is null
                ? "If your engine has no such map, export again with `--env IMAGE`, "
                    + "which writes one and the functions that read it."
                : Template.Fill(
                    "sky.md",
                    suffix,
                    frame,
                    ("LAMPS", Sky.LampCount),
                    ("SIDE", Prefilter.Side),
                    ("LEVELS", Prefilter.Levels)
                ),
            allRound = Sky is null
                ? $"lustraEnvironmentFinished({Frame()}, view)"
                : $"lustraUnderSkyFinished(blurredSet, {Frame()}, view, variance)",
            finishes = Template.Fill("finish.md", suffix, frame, ("ALL_ROUND", allRound));
        return Template.Fill(
            $"{extension}.md",
            [
                ("DIMENSIONS", HasLamps ? size : set.Dimensions),
                ("SECTIONS", $"{tangent}{blur}\n{environment}\n{sky.TrimEnd()}\n\n{finishes.TrimEnd()}"),
                .. own,
            ]
        );
    }

    [GeneratedRegex(@"\blustra(?!ShadeBlurred\b|SoftCosine)(?=[A-Z])")]
    private static partial Regex SharedName();
}
