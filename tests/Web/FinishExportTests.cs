using Lustra.Export;
using Lustra.Imaging;
using Lustra.Rendering;

namespace Lustra.Tests.Web;

/// <summary>What the engines draw from the export of a finish, against the renderer.</summary>
[Trait(Tier.Name, Tier.Slow)]
public class FinishExportTests(Chromium chromium, WebProject project, ITestOutputHelper log) : ScratchTest
{
    [Theory]
    [InlineData("three", "flakes", 42, "")]
    [InlineData("three", "all-maps", 38, "")]
    [InlineData("three", "over-blend", 30, "")]
    [InlineData("three", "over-maps", 32, "")]
    [InlineData("babylon", "all-maps", 38, "")]
    [InlineData("babylon", "over-maps", 27, "")]
    [InlineData("gltf", "over-maps", 32, "")]
    [InlineData("gltf", "logo", 27, "maps-converted")]
    public async Task TheEngineDrawsWhatTheRendererDoes(string target, string kind, double least, string warnings)
    {
        Material material = Finished(kind);
        Outside.RequireWebBuild();
        ExportResult export = Exporter.Export(material, ExportTarget.Find(target)!);
        Assert.Equal(warnings, string.Join(' ', export.Warnings.Select(warning => warning.Code)));

        var (code, files) = EngineChecks.Readme(export);
        string? glb = target == "gltf" ? export["material.glb"].Base64() : null;
        if (glb is not null)
        {
            Assert.Empty(Outside.Judge("validate-gltf.js", Write("material.glb", Convert.FromBase64String(glb))));
        }

        using EnginePage page = target == "babylon"
            ? await project.Open(chromium, Engine.Babylon, WebProject.NewestBabylon)
            : await project.Open(chromium);
        double[] light = Directions.FromDegrees(20, 130).ToJs();
        string shape = glb is null ? "ball" : "own";
        Image frame = await page.Draw(new { code, files, glb, light, shape, side = Mapped.Side });
        double score = EnvironmentScore.Measure(Mapped.Render(material, 20, 130), frame);
        log.WriteLine($"{score:F1} dB");
        Assert.InRange(score, least, 200);
    }

    [Fact]
    public void LostSparkleAndCoatNormalsAreEachSaidOnce()
    {
        string blend = Mapped.Write(Folder, "blend", "lambert:albedo=0.1", "lambert:albedo=0.7");
        var material = Material.Load($"finish:base={blend},coat=1,sparkle=1");
        Assert.Equal(
            ["coat-simplified", "sparkle-averaged"],
            Exporter.Export(material, ExportTarget.Wgsl).Warnings.Select(warning => warning.Code)
        );
        Assert.Equal(
            ["maps-averaged", "sparkle-averaged"],
            material.Bake(new() { MaxBytes = 8000 }).Warnings.Select(warning => warning.Code).Take(2)
        );
    }

    private Material Finished(string kind)
    {
        string maps = Mapped.Write(Folder, "finished"),
            set = Write("paint.ktx2", Prepared.Set("ilm_solo_m_68").ToBytes());
        const string Coat = "coat-roughness=0.2,coat=";
        return Material.Load(
            kind switch
            {
                "flakes" => $"finish:base={set},color=#b01020,{Coat}1,sparkle=1,flake-size=0.1",
                "all-maps" => $"finish:base={set},color=color.png,roughen=rough.png,{Coat}masks.png,"
                    + "coat-normals=normal.png,sparkle=masks.png,flake-size=0.1",
                "logo" => $"finish:base={set},color=color.png,roughen=0.2,{Coat}masks.png,coat-normals=normal.png",
                "over-blend" => $"finish:base={Mapped.Write(Folder, "blend", set, "chalk")},color=#1e50a2,{Coat}1",
                _ => maps,
            },
            new() { Folder = Folder }
        );
    }
}
