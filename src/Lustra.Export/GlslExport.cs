using Lustra.Runtime;
using Lustra.Runtime.Shaders;
using Lustra.SphereSets;
using Lustra.SphereSets.Lobes;
using static Lustra.Runtime.Shaders.ShaderText;

namespace Lustra.Export;

internal static class GlslExport
{
    private const string Spread = "float spread = min(length(dFdx(normal)), length(dFdy(normal)));",
        PassOnTangent = "viewTangent = vec4(mat3(modelView) * tangent.xyz, tangent.w);\n    mapUv = uv;",
        Tangent =
            "vec4 fromUv = lustraUvTangent(normal, viewPosition, mapUv);\n"
            + "    vec3 tangent = lustraGrain(normal, length(viewTangent.xyz) > 0.0 ? viewTangent : fromUv, "
            + "DIRECTION, rotation);";

    public static ExportResult Create(ExportJob job)
    {
        SphereSet set = job.AsSet();
        int lookUps = job.TableOf(set).LookUps(job.Detail);
        var sky = SkyFile.For(job);
        string environment = set.GetEnvironmentShader(ShaderLanguage.Glsl, job.Detail);
        string readme = Template.Fill(
            "glsl.md",
            ("DIMENSIONS", set.Dimensions),
            ("UPLOAD", Uploads(set.Texture, set.FileBytes)),
            ("FILTER", set.Texture.LevelCount > 1 ? "GL_LINEAR_MIPMAP_LINEAR" : "GL_LINEAR"),
            ("TANGENT", TangentFile.Describe(set, ShaderLanguage.Glsl)),
            ("ENVIRONMENT", SkyFile.Describe(sky, "glsl", set, lookUps))
        );
        ExportFile[] files =
        [
            new("set.ktx2", set.ToBytes()),
            new("set.glsl", set.GetShader()),
            new("environment.glsl", environment),
            .. TangentFile.For(set, ShaderLanguage.Glsl),
            new("example.vert", Vertex(set.IsIsotropic)),
            new("example.frag", Fragment(set, sky is null ? null : environment)),
        ];
        if (sky is null)
        {
            return new(readme, files);
        }

        string upload = Template.Fill(
            "sky-glsl.md",
            ("UPLOAD", Uploads(sky.Texture, sky.File.Bytes.Length)),
            ("LAST_LEVEL", Whole(Prefilter.Levels - 1))
        );
        return new($"{readme}\n{upload}", [.. files, new("sky.glsl", SkyFile.Glsl), sky.File]);
    }

    public static string Vertex(bool isIsotropic) =>
        Template.Fill(
            "example.vert",
            ("DECLARATIONS", isIsotropic ? "" : Template.Fill("grain.vert")),
            ("PASS_ON", isIsotropic ? "" : PassOnTangent)
        );

    // The example program. Given functions that define lustraEnvironment, it adds the light of a SkyFile.
    private static string Fragment(SphereSet set, string? environment)
    {
        SetShader shader = set.Stored.Shader;
        string tangents = set.IsIsotropic ? "" : $"\n{SetShader.TangentGlsl}",
            more = environment is null ? "" : $"\n{environment}\n{SkyFile.Glsl}\nuniform mat4 viewToWorld;",
            inWorld = $"{TangentFile.Frame(set, before: "mat3(viewToWorld) * ")}, mat3(viewToWorld) * view";
        return Template.Fill(
            "example.frag",
            ("FUNCTIONS", shader.Glsl + tangents + more),
            ("SAMPLER", set.Texture.Layers > 0 ? "sampler2DArray" : "sampler3D"),
            ("DECLARATIONS", set.IsIsotropic ? "" : Template.Fill("grain.frag")),
            ("PREPARE", shader.TakesSpread ? Spread : set.IsIsotropic ? "" : Tangent),
            ("FRAME", TangentFile.Frame(set)),
            ("LAST_ARGUMENTS", shader.TakesSpread ? "view, spread" : "view"),
            ("ENVIRONMENT", environment is null ? "" : $"\n    color.rgb += lustraEnvironment({inWorld});")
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
