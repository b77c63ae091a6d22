using System.Xml.Linq;
using Lustra.Export;
using Lustra.Geometry;
using Lustra.Imaging;
using Lustra.Rendering;
using Lustra.Tests.Support.Flat;
using Lustra.Tests.Web;

namespace Lustra.Tests.Export;

/// <summary>What the engines make of a captured sample's size and relief, on a ball whose radius is a metre.</summary>
[Trait(Tier.Name, Tier.Slow)]
public class SampleExportTests(Chromium chromium, WebProject project, ITestOutputHelper log) : ScratchTest
{
    private const float Width = 2;

    private static Vector3 Light => Directions.FromDegrees(40, 100);

    private Material Sample(float width) => Material.Load(SizedSample.Save(PathTo($"maps{width}"), width));

    [Theory]
    [InlineData("three")]
    [InlineData("babylon")]
    public async Task AWebEngineDrawsItAtItsSizeAndDepth(string target)
    {
        Outside.RequireWebBuild();

        // A unit of the ball's coordinates spans half of its equator, as one copy of this sample does.
        Material sample = Sample(MathF.PI);
        var (code, files) = EngineChecks.Readme(Exporter.Export(sample, ExportTarget.Find(target)!));
        code = code.Replace("uvSize = [1, 1]", "uvSize = [Math.PI, Math.PI]");
        using EnginePage page = target == "babylon"
            ? await project.Open(chromium, Engine.Babylon, WebProject.NewestBabylon)
            : await project.Open(chromium);
        await page.LoadWhiteSky(Folder);
        Task<Image> Draw(string? environment = null)
        {
            double[]? light = environment is null ? Light.ToJs() : null;
            return page.Draw(new { code, files, light, environment, shape = "ball", side = Mapped.Side });
        }

        double outline = SizedSample.OutlineError(await Draw(), MathF.PI);
        files["height.png"] = Convert.ToBase64String(Grey(0.5f));
        double score = EnvironmentScore.Measure(Mapped.Render(sample, 40, 100), await Draw());
        float Sum(Image frame) => frame.Data.Sum(pixel => pixel.Y);
        float occluded = Sum(await Draw("white"));
        files["occlusion.png"] = Convert.ToBase64String(Grey(1));
        occluded /= Sum(await Draw("white"));

        log.WriteLine($"{outline} {score} {occluded}");
        Assert.InRange(outline, 0, 0.004);
        Assert.InRange(score, 30, 200);
        Image occlusion = Image.Load(Path.Combine(sample.Folder!, "ao.png"), isData: true);
        Close.To(1 - occlusion.Data.Average(pixel => pixel.Y), 1 - occluded, 0.25);
    }

    [Fact]
    public void BlenderMeasuresTheMeshAndDisplacesItWithoutDoublingTheSlopes()
    {
        Outside.Require("blender", "Blender");
        Material sample = Sample(Width);
        ExportResult export = Exporter.Export(sample, ExportTarget.Blender);
        Assert.Equal(16, export["normal.png"].Bytes.Span[24]);
        Write("ball.obj", BlenderTests.Obj(Mesh.BuiltIn("sphere").ToIndexed()));
        Image frame = BlenderProbe
            .Draw(Folder, [BlenderProbe.Save(Folder, export, 0)], [Light], shape: PathTo("ball.obj"), side: Mapped.Side)
            .Pictures[0][0];
        Image truth = Mapped.Render(sample, 40, 100, Mesh.Load(PathTo("ball.obj")));

        // Near the middle, the displacement is along the view.
        double error = Enumerable
            .Range(0, frame.Data.Length)
            .Where(i => Reliefs.PlaceOf(i, Mapped.Side, Mapped.Side).Length() < 0.15f)
            .Average(i => Vector4.Distance(frame.Data[i], truth.Data[i]));
        double outline = SizedSample.OutlineError(frame, Width);
        log.WriteLine($"{outline} {error}");
        Assert.InRange(outline, 0, 0.003);
        Assert.InRange(error, 0, 0.02);
    }

    [Fact]
    public void MaterialXTakesTheDisplacementAndDrawsTheSampleAtItsSize()
    {
        // A unit of coordinates is taken for a metre, and so this sample covers the ball as the renderer has it.
        Material sample = Sample(1);
        ExportResult export = Exporter.Export(sample, ExportTarget.Mtlx);
        export.Save(PathTo("out"));
        XElement displacement = XElement.Load(PathTo("out/material.mtlx")).Element("displacement")!;
        Close.To(SizedSample.Depth, (double)displacement.Elements().Last().Attribute("value")!, 0.01);
        Assert.Equal([16, 16], ((string[])["normal.png", "height.png"]).Select(name => export[name].Bytes.Span[24]));

        // Lustra reads its own document back, also if the sample's sides are in no simple ratio.
        Write("out/odd.mtlx", export["material.mtlx"].ReadText().Replace("1.0, 0.75", "1.0, 0.7071"));
        Assert.Contains(Material.Load(PathTo("out/odd.mtlx")).Warnings, one => one.Message.Contains("to a square"));

        using SoftwareGl gl = Rasterizer.Mesa(Mapped.Side);
        Image frame = MaterialXShader
            .Generate(PathTo("out/material.mtlx"))[0]
            .UnderLamps(gl, Mesh.BuiltIn("sphere").ToIndexed(), Light)[0];
        double score = EnvironmentScore.Measure(Mapped.Render(sample, 40, 100), frame);
        log.WriteLine($"{score}");
        Assert.InRange(score, 30, 200);
    }

    private byte[] Grey(float level)
    {
        Pictures.PaintLevels(PathTo("grey.png"), 4, 4, (_, _) => new(level));
        return File.ReadAllBytes(PathTo("grey.png"));
    }
}
