using Lustra.Files;
using Lustra.Runtime;
using Lustra.SphereSets;
using Lustra.SphereSets.Lobes;
using static Lustra.Runtime.Shaders.ShaderText;

namespace Lustra.Export;

/// <summary>A prefiltered environment as a KTX2 cube map, for an engine that has none.</summary>
internal sealed class SkyFile(PackedTexture texture)
{
    /// <summary>Defines <c>lustraPrefiltered</c> on the cube map.</summary>
    public static string Glsl => Template.Fill("sky.glsl", ("LAST_LEVEL", Floats(Prefilter.Levels - 1)));

    public PackedTexture Texture => texture;

    public ExportFile File { get; } = new("sky.ktx2", Ktx2Writer.ToBytes(texture, []));

    /// <summary>Null unless the export was given an environment.</summary>
    public static SkyFile? For(ExportJob job)
    {
        if (job.Options.Environment is not { } environment)
        {
            return null;
        }

        if (environment.Prefiltered(job.Threads).Levels[0].Texels.Any(texel => Rgb.From(texel).Max > Rgb9e5.MaxValue))
        {
            job.Warnings.Add(
                new(
                    Code.RadianceClipped,
                    $"the cube map holds radiance up to {Wording.Number(Rgb9e5.MaxValue)}, so the brightest part of "
                        + $"{ExportOption.Environment} is clipped in sharp reflections."
                )
            );
        }

        return new(environment.ToPrefilteredCube(job.Threads));
    }

    /// <summary>The README's section on environment light, for shader files with this extension.</summary>
    public static string Describe(SkyFile? file, string extension, SphereSet set, int lookUps) =>
        Template
            .Fill(
                "environment.md",
                (
                    "SKY",
                    file is null
                        ? "If your engine has no such map, export again with `--env IMAGE`, "
                            + "which writes one and the function that reads it."
                        : Template.Fill("sky.md", ("SIDE", Whole(Prefilter.Side)), ("LEVELS", Whole(Prefilter.Levels)))
                ),
                ("EXTENSION", extension),
                ("LOOK_UPS", Whole(lookUps)),
                ("FRAME", TangentFile.Frame(set))
            )
            .TrimEnd();
}
