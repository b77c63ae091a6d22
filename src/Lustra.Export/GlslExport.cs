using Lustra.Runtime.Shaders;
using Lustra.SphereSets.Lobes;

namespace Lustra.Export;

internal static class GlslExport
{
    public static ExportResult Create(ExportJob job)
    {
        SphereSet set = job.AsSet();
        var files = new ShaderFiles(job, set, ShaderLanguage.Glsl);
        string readme = files.Readme(
            ("UPLOAD", Uploads(files.Texels.Texture!, files.Texels.Bytes.Length)),
            ("FILTER", files.Texels.Texture!.LevelCount > 1 ? "GL_LINEAR_MIPMAP_LINEAR" : "GL_LINEAR")
        );
        if (files.Sky is { } sky)
        {
            string upload = Uploads(sky.Texture, sky.File.Bytes.Length);
            readme += Template.Fill("sky-glsl.md", ("UPLOAD", upload), ("LAST_LEVEL", Prefilter.Levels - 1));
        }

        return new(
            readme,
            files.With(new("example.vert", Vertex(set.IsIsotropic)), new("example.frag", Fragment(set, files)))
        );
    }

    public static string Vertex(bool isIsotropic) => Template.Fill("example.vert", ("HAS_GRAIN", isIsotropic ? 0 : 1));

    // The example program. It adds environment light if the export has a sky.
    private static string Fragment(SphereSet set, ShaderFiles files)
    {
        const string ViewToWorld = "uniform mat4 viewToWorld;\n";
        string[] tangents = set.IsIsotropic ? [] : [ShaderSource.Tangent.In("glsl")],
            sky = files.Sky is null ? [] : [files.Blurred, .. files.SkyFunctions, ViewToWorld],
            inWorld = files.Sky is null ? [] : [files.Frame(before: "mat3(viewToWorld) * ")];
        return Template.Fill(
            "example.frag",
            ("FUNCTIONS", (string[])[files.Sharp, .. tangents, .. sky]),
            ("SAMPLER", set.Texture.Layers > 0 ? "sampler2DArray" : "sampler3D"),
            ("HAS_GRAIN", set.IsIsotropic ? 0 : 1),
            ("SPREAD", set.Stored.TakesSpread ? ", spread" : ""),
            ("FRAME", files.Frame()),
            ("WORLD_FRAME", inWorld)
        );
    }

    private static string Uploads(PackedTexture texture, long fileBytes)
    {
        const string Format = "0, GL_RGB, GL_UNSIGNED_INT_5_9_9_9_REV";
        string target = texture.Layers > 0 ? "GL_TEXTURE_2D_ARRAY" : "GL_TEXTURE_3D";
        List<string> calls = [];
        long[] offsets = Ktx2Writer.LevelOffsets(texture, fileBytes);
        foreach (var (level, texels) in texture.Levels.Index())
        {
            long offset = offsets[level];
            string image = $"{level}, GL_RGB9_E5, {texture.Width >> level}, {texture.Height >> level}";
            calls.Add(
                texture.Faces > 1
                    ? $"glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, {image}, {Format}, "
                        + $"sky + {offset} + face * {4 * texels.Length / texture.Faces});"
                    : $"glTexImage3D({target}, {image}, {texture.Slices}, {Format}, file + {offset});"
            );
        }

        return string.Join('\n', calls);
    }
}
