using Lustra.Runtime;

namespace Lustra.Cli.Viewer;

/// <summary>One shader of the speed comparison, as a fragment shader of the GLSL export's example program.</summary>
internal sealed record RaceEntry(string Name, string Fragment, PackedTexture? Texture = null)
{
    /// <summary>For <c>lustraSky</c>, if the shader adds an environment to its lights.</summary>
    public PackedTexture? Sky { get; init; }

    public long TextureBytes =>
        4L * Enumerable.Range(0, Texture?.LevelCount ?? 0).Sum(level => Texture!.GetLevel(level).Length);

    /// <summary>The texels of all mip levels, concatenated.</summary>
    public static uint[] Texels(PackedTexture? texture)
    {
        List<uint> texels = [];
        for (int level = 0; level < texture?.LevelCount; level++)
        {
            texels.AddRange(texture.GetLevel(level));
        }

        return [.. texels];
    }
}
