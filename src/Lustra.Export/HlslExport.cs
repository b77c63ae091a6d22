using Lustra.Imaging;
using Lustra.Runtime;
using Lustra.SphereSets;

namespace Lustra.Export;

/// <summary>HLSL, with the texture also as the sheets of slices that Unity and Unreal import.</summary>
internal static class HlslExport
{
    private const int MaxSheetSide = 16384;

    public static ExportResult Create(ExportJob job)
    {
        SphereSet set = job.AsSet();
        PackedTexture texture = set.Texture;

        // Unity makes a slice of every cell, so the columns must divide the slices evenly.
        int columns = Enumerable
            .Range(1, texture.Slices)
            .First(n => texture.Slices % n == 0 && texture.Slices / n * texture.Height <= MaxSheetSide);
        if (columns * texture.Width > MaxSheetSide)
        {
            throw new LustraException(
                Code.TooLarge,
                $"A set of {set.Dimensions} fits no sheet of {MaxSheetSide} pixels, which engines import. "
                    + $"Bake a smaller one."
            );
        }

        int lookUps = job.TableOf(set).LookUps(job.Detail);
        var sky = SkyFile.For(job);
        bool isVolume = texture.Layers == 0;
        string functions = set.GetShader(ShaderLanguage.Hlsl),
            environment = set.GetEnvironmentShader(ShaderLanguage.Hlsl, job.Detail),
            unreal = isVolume
                ? Template.Fill(
                    "unreal-node.md",
                    ("WIDTH", texture.Width),
                    ("HEIGHT", texture.Height),
                    ("INPUTS", TangentFile.Frame(set, "`", "`")),
                    ("FRAME", TangentFile.Frame(set))
                )
                : Template.Fill("unreal-unfit.md");
        string readme = Template.Fill(
            "hlsl.md",
            ("DIMENSIONS", set.Dimensions),
            ("TANGENT", TangentFile.Describe(set, ShaderLanguage.Hlsl)),
            ("INPUTS", TangentFile.Frame(set, "`", "`")),
            ("ENVIRONMENT", SkyFile.Describe(sky, "hlsl", set, lookUps)),
            ("SHAPE", isVolume ? "3D" : "2D Array"),
            ("COLUMNS", columns),
            ("ROWS", texture.Slices / columns),
            ("MIPMAPS", texture.LevelCount > 1 ? "on" : "off"),
            ("UNREAL", unreal)
        );
        (string, object) type = ("TYPE", isVolume ? "Texture3D" : "Texture2DArray"),
            inputs = ("INPUTS", TangentFile.Frame(set, before: "float3 "));
        string body = Template.Fill(
                "engine-node.hlsl",
                ("FUNCTIONS", $"{functions}\n{environment}"),
                type,
                inputs,
                ("MIRRORED", TangentFile.Frame(set, after: " * mirror")),
                ("SPREAD", set.Stored.TakesSpread ? ", 0" : "")
            ),
            unity = Template.Fill("unity.hlsl", ("BODY", body), type, inputs, ("FRAME", TangentFile.Frame(set)));
        List<ExportFile> files =
        [
            new("set.ktx2", set.ToBytes()),
            new("set.hlsl", functions),
            new("environment.hlsl", environment),
            .. TangentFile.For(set, ShaderLanguage.Hlsl),
        ];
        if (sky is not null)
        {
            files.AddRange(new ExportFile("sky.hlsl", SkyFile.Shader.In("hlsl")), sky.File);
        }

        files.Add(ExportFile.Of("unity.exr", Sheet(texture, columns, startsAtBottom: true)));
        files.Add(new("unity.hlsl", unity));
        if (isVolume)
        {
            files.Add(ExportFile.Of("unreal.exr", Sheet(texture, columns, startsAtBottom: false)));
            files.Add(new("unreal.ush", Template.Fill("unreal.ush", ("BODY", body))));
        }

        return new(readme, [.. files]);
    }

    // Within a slice, Unity counts rows from the bottom and Unreal from the top.
    private static Image Sheet(PackedTexture texture, int columns, bool startsAtBottom)
    {
        PackedTexture sheet = SliceSheet.LayOut(texture, columns, startsAtBottom);
        var image = new Image(sheet.Width, sheet.Height, hasAlpha: false);
        sheet.DecodeLevel(0).CopyTo(image.Pixels);
        return image;
    }
}
