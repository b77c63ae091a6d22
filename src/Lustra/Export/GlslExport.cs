using Lustra.SphereSets;
using static Lustra.Export.Template;

namespace Lustra.Export;

internal static class GlslExport
{
    public static ExportFolder Create(SphereSet set)
    {
        bool isClassic = set is ClassicSet;
        string functions = ShaderSource.Glsl(set);
        string readme = Fill(
            "glsl.md",
            ("DIMENSIONS", set.Dimensions),
            ("UPLOAD", string.Join('\n', Uploads(set))),
            ("FILTER", isClassic ? "GL_LINEAR_MIPMAP_LINEAR" : "GL_LINEAR")
        );
        return new(
            readme,
            new("set.ktx2", set.Save),
            ExportFile.Text("set.glsl", functions),
            ExportFile.Text("example.vert", Fill("example.vert")),
            ExportFile.Text("example.frag", Fragment(functions, isClassic))
        );
    }

    /// <summary>The example program's fragment shader, around any functions that define <c>lustraShade</c>.</summary>
    public static string Fragment(string functions, bool isClassic) =>
        Fill(
            "example.frag",
            ("FUNCTIONS", functions),
            ("SAMPLER", isClassic ? "sampler2DArray" : "sampler3D"),
            ("SPREAD", isClassic ? "float spread = min(length(dFdx(normal)), length(dFdy(normal)));" : ""),
            ("LAST_ARGUMENTS", isClassic ? "view, spread" : "view")
        );

    private static IEnumerable<string> Uploads(SphereSet set)
    {
        Ktx2Texture texture = set.Texture;
        string target = texture.Layers > 0 ? "GL_TEXTURE_2D_ARRAY" : "GL_TEXTURE_3D";
        long offset = set.FileBytes;
        foreach (var (level, texels) in texture.Levels.Index())
        {
            offset -= 4L * texels.Length;
            string size = $"{texture.Width >> level}, {texture.Height >> level}, {texture.Slices}";
            yield return $"glTexImage3D({target}, {level}, GL_RGB9_E5, {size}, 0, GL_RGB, GL_UNSIGNED_INT_5_9_9_9_REV, file + {offset});";
        }
    }
}
