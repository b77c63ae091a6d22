using Lustra.Runtime.Shaders;
using Lustra.SphereSets.Lobes;

namespace Lustra.Export;

/// <summary>What the exports of plain shaders share: the set, its functions in one language, and any sky.</summary>
internal sealed class ShaderFiles(ExportJob job, SphereSet set, ShaderLanguage language)
{
    private readonly string extension = ShaderSource.ExtensionOf(language);
    private readonly int lookUps = job.TableOf(set).LookUps(job.Detail);

    public SkyFile? Sky { get; } = SkyFile.For(job);

    public string Environment { get; } = set.GetEnvironmentShader(language, job.Detail);

    /// <summary>The set and the functions, then a target's own files, and then the sky.</summary>
    public ExportFile[] With(params ExportFile[] own) =>
        [
            new("set.ktx2", set.ToBytes()),
            new($"set.{extension}", set.GetShader(language)),
            new($"environment.{extension}", Environment),
            .. set.IsIsotropic ? [] : (ExportFile[])[new($"tangent.{extension}", ShaderSource.Tangent.In(language))],
            .. own,
            .. Sky is null ? [] : (ExportFile[])[new($"sky.{extension}", SkyFile.Shader.In(language)), Sky.File],
        ];

    /// <summary>The normal and any tangent that the set's functions take, as a list of arguments.</summary>
    public string Frame(string before = "", string after = "") =>
        $"{before}normal{after}" + (set.IsIsotropic ? "" : $", {before}tangent{after}");

    /// <summary>The target's README, whose field SECTIONS gets those on the tangent and on environment light.</summary>
    public string Readme(params (string Name, object Value)[] own)
    {
        (string, object) suffix = ("EXTENSION", extension);
        string tangent = set.IsIsotropic ? "" : Template.Fill("tangent.md", suffix),
            environment = Template.Fill("environment.md", suffix, ("LOOK_UPS", lookUps), ("FRAME", Frame())),
            sky = Sky is null
                ? "If your engine has no such map, export again with `--env IMAGE`, "
                    + "which writes one and the function that reads it."
                : Template.Fill("sky.md", suffix, ("SIDE", Prefilter.Side), ("LEVELS", Prefilter.Levels)).TrimEnd();
        return Template.Fill(
            $"{extension}.md",
            [("DIMENSIONS", set.Dimensions), ("SECTIONS", $"{tangent}{environment}\n{sky}"), .. own]
        );
    }
}
