namespace Lustra.Export;

internal static class WgslExport
{
    public static ExportResult Create(ExportJob job)
    {
        SphereSet set = job.AsSet();
        var files = new ShaderFiles(job, set, ShaderLanguage.Wgsl);
        string readme = files.Readme(
            ("UPLOAD", Upload("sphereSet", "file", files.Texels.Texture!, files.Texels.Bytes.Length)),
            ("TYPE", set.Texture.Layers > 0 ? "texture_2d_array" : "texture_3d"),
            ("INPUTS", files.Frame(after: ": vec3f")),
            ("FRAME", files.Frame()),
            ("LAST_ARGUMENTS", set.Stored.TakesSpread ? "view, 0.0" : "view")
        );
        if (files.Sky is { } sky)
        {
            string upload = Upload("sky", "skyFile", sky.Texture, sky.File.Bytes.Length);
            readme += Template.Fill("sky-wgsl.md", ("UPLOAD", upload));
        }

        return new(readme, files.With());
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
