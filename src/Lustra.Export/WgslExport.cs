using Lustra.Runtime;
using Lustra.SphereSets;

namespace Lustra.Export;

internal static class WgslExport
{
    public static ExportResult Create(ExportJob job)
    {
        SphereSet set = job.AsSet();
        int lookUps = job.TableOf(set).LookUps(job.Detail);
        var sky = SkyFile.For(job);
        string readme = Template.Fill(
            "wgsl.md",
            ("DIMENSIONS", set.Dimensions),
            ("UPLOAD", Upload("sphereSet", "file", set.Texture, set.FileBytes)),
            ("TYPE", set.Texture.Layers > 0 ? "texture_2d_array" : "texture_3d"),
            ("INPUTS", TangentFile.Frame(set, after: ": vec3f")),
            ("FRAME", TangentFile.Frame(set)),
            ("LAST_ARGUMENTS", set.Stored.TakesSpread ? "view, 0.0" : "view"),
            ("TANGENT", TangentFile.Describe(set, ShaderLanguage.Wgsl)),
            ("ENVIRONMENT", SkyFile.Describe(sky, "wgsl", set, lookUps))
        );
        ExportFile[] files =
        [
            new("set.ktx2", set.ToBytes()),
            new("set.wgsl", set.GetShader(ShaderLanguage.Wgsl)),
            new("environment.wgsl", set.GetEnvironmentShader(ShaderLanguage.Wgsl, job.Detail)),
            .. TangentFile.For(set, ShaderLanguage.Wgsl),
        ];
        if (sky is null)
        {
            return new(readme, files);
        }

        string upload = Template.Fill(
            "sky-wgsl.md",
            ("UPLOAD", Upload("sky", "skyFile", sky.Texture, sky.File.Bytes.Length))
        );
        return new($"{readme}\n{upload}", [.. files, new("sky.wgsl", SkyFile.Shader.In("wgsl")), sky.File]);
    }

    /// <summary>The JavaScript that makes a texture's view, as <paramref name="name"/>, from its file.</summary>
    public static string Upload(string name, string file, PackedTexture texture, long fileBytes) =>
        Template.Fill(
            "upload-webgpu.js",
            ("NAME", name),
            ("FILE", file),
            ("WIDTH", texture.Width),
            ("HEIGHT", texture.Height),
            ("SLICES", Math.Max(texture.Slices, texture.Faces)),
            ("LEVELS", texture.LevelCount),
            ("DIMENSION", texture.Depth > 0 ? "3d" : "2d"),
            ("VIEW", texture.Depth > 0 ? "3d" : texture.Layers > 0 ? "2d-array" : "cube"),
            ("OFFSETS", string.Join(", ", Ktx2Writer.LevelOffsets(texture, fileBytes)))
        );
}
