using Lustra.Runtime.Shaders;
using Lustra.SphereSets.Lobes;

namespace Lustra.Export;

/// <summary>A prefiltered environment as a KTX2 cube map, for an engine that has none.</summary>
internal sealed class SkyFile(PackedTexture texture)
{
    /// <summary>Defines <c>lustraPrefiltered</c> on the cube map.</summary>
    public static ShaderSource Shader => new(["sky"], ("LAST_LEVEL", Prefilter.Levels - 1f));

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
}
