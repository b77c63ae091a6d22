using System.Globalization;
using System.Text;
using Lustra.SphereSets;

namespace Lustra.Export;

/// <summary>A set as GLSL. Only numbers go into the templates, never a user's text.</summary>
internal static class GlslExport
{
    public static ExportFolder Create(SphereSet set)
    {
        bool isClassic = set is ClassicSet;
        string functions = set is ClassicSet classic ? Functions(classic) : Functions((AlignedSet)set);
        string fragment = Fill(
            "example.frag",
            ("FUNCTIONS", functions),
            ("SAMPLER", isClassic ? "sampler2DArray" : "sampler3D"),
            ("SPREAD", isClassic ? "float spread = min(length(dFdx(normal)), length(dFdy(normal)));" : ""),
            ("LAST_ARGUMENTS", isClassic ? "view, spread" : "view")
        );
        string readme = Fill(
            "glsl.md",
            ("DIMENSIONS", set.Dimensions),
            ("UPLOAD", string.Join('\n', Uploads(set))),
            ("FILTER", isClassic ? "GL_LINEAR_MIPMAP_LINEAR" : "GL_LINEAR")
        );
        return new(set, readme, [("set.glsl", functions), ("example.vert", Fill("example.vert")), ("example.frag", fragment)]);
    }

    private static string Functions(AlignedSet set) =>
        Fill(
            "aligned.glsl",
            ("SIZE", Numbers(set.Texture.Width, set.Texture.Height, set.Texture.Depth)),
            ("HALF_BEND", Numbers(set.Axes.HalfBend)),
            ("HALF_ROOT", Numbers(set.Axes.HalfRoot)),
            ("EDGE_CROWDING", Numbers(set.Axes.EdgeCrowding)),
            ("DIFFERENCE_BEND", Numbers(set.Axes.DifferenceBend)),
            ("COSINE_OFFSET", Numbers(set.Axes.CosineOffset))
        );

    private static string Functions(ClassicSet set) =>
        Fill(
            "classic.glsl",
            ("SIZE", Numbers(set.Texture.Width)),
            ("COUNT", set.Angles.Count.ToString(CultureInfo.InvariantCulture)),
            ("ANGLES", Numbers(set.Angles.Select(angle => angle * Directions.Degree))),
            ("NEAR_SHARE", Numbers(set.TurnShares.Near)),
            ("FAR_SHARE", Numbers(set.TurnShares.Far))
        );

    private static IEnumerable<string> Uploads(SphereSet set)
    {
        Ktx2Texture texture = set.Texture;
        string target = texture.Layers > 0 ? "GL_TEXTURE_2D_ARRAY" : "GL_TEXTURE_3D";
        long offset = set.FileBytes;
        foreach (var (level, texels) in texture.Levels.Index())
        {
            offset -= 4L * texels.Length;
            string size = $"{texture.Width >> level}, {texture.Height >> level}, {Math.Max(texture.Depth, texture.Layers)}";
            yield return $"glTexImage3D({target}, {level}, GL_RGB9_E5, {size}, 0, GL_RGB, GL_UNSIGNED_INT_5_9_9_9_REV, file + {offset});";
        }
    }

    // GLSL ES takes no whole number for a float, so each gets a point.
    private static string Numbers(params IEnumerable<float> values) =>
        string.Join(", ", values.Select(value => value.ToString("0.0########", CultureInfo.InvariantCulture)));

    private static string Fill(string template, params (string Name, string Text)[] fields)
    {
        using var reader = new StreamReader(typeof(GlslExport).Assembly.GetManifestResourceStream(template)!);
        var text = new StringBuilder(reader.ReadToEnd());
        foreach (var (name, value) in fields)
        {
            text.Replace($"SET_{name}", value);
        }

        return text.Replace("\n    \n", "\n").ToString();
    }
}
