using System.Text.Json;
using Lustra.Export;
using Lustra.Export.Blender;
using Lustra.Geometry;
using Lustra.Imaging;
using Lustra.Rendering;

namespace Lustra.Tests.Export;

[Trait(Tier.Name, Tier.Slow)]
public class BlenderTests : ScratchTest
{
    private readonly ITestOutputHelper log;

    public BlenderTests(ITestOutputHelper log)
    {
        this.log = log;
        Outside.Require("blender", "Blender");
    }

    [Fact]
    [Trait(Sweep.Name, Sweep.Sample)]
    public void CyclesDrawsTheMeasuredMaterialsBetterThanTheirGltf()
    {
        string[] names = Sweep.Over(
            Outside.RglMaterials,
            ["acrylic_felt_green", "cc_green_malachite", "cc_ibiza_sunset"]
        );
        ExportResult[] scripts = Array.ConvertAll(names, name => FittedExports.Of(name, ExportTarget.Blender)),
            models = Array.ConvertAll(names, name => FittedExports.Of(name, ExportTarget.Gltf));
        Image[][] frames = BlenderProbe
            .Draw(Folder, [.. scripts.Concat(models).Select(Saved)], [.. DrawnScore.Lights, null])
            .Pictures;
        double[] scores = [.. frames.Select((drawn, i) => DrawnScore.Of(Outside.Rgl(names[i % names.Length]), drawn))];
        Assert.All(names.Index(), entry =>
        {
            var (i, name) = entry;
            Brdf source = Outside.Rgl(name);
            var (sky, albedo) = (Mean(frames[i][^1]), MeanAlbedo(source));
            log.WriteLine(
                $"{name}: {scores[i]:F2} for {scripts[i].Summary}; glTF {scores[i + names.Length]:F2} for "
                    + $"{models[i].Summary}; albedo {sky} for {albedo}"
            );
            Assert.InRange(scores[i] - DrawnScore.Printed(scripts[i].Summary), -0.5, 0.5);
            Assert.InRange(scores[i], Math.Max(scores[i + names.Length], DrawnScore.Printed(models[i].Summary)), 100);
            Close.To(albedo, sky, 0, 0.05 * albedo.Max, name);
        });
        log.WriteLine($"mean {scores[..names.Length].Average():F2}; glTF {scores[names.Length..].Average():F2}");
        Assert.InRange(scores[..names.Length].Average(), 35, 100);

        // The green film is green by either way in, and the other goes from pink to gold as the lamp moves round.
        int green = Array.IndexOf(names, "cc_green_malachite"),
            sunset = Array.IndexOf(names, "cc_ibiza_sunset");
        Assert.All([Mean(frames[green][1]), Mean(frames[green + names.Length][1])], color =>
            Assert.InRange(color.G, 1.3 * Math.Max(color.R, color.B), 1)
        );
        var (near, far) = (Mean(frames[sunset][0]), Mean(frames[sunset][7]));
        Assert.True(near.B > near.G && far.B < 0.6 * far.G, $"{near} and {far}");
    }

    [Fact]
    [Trait(Sweep.Name, Sweep.Sample)]
    public void EeveeDrawsItsOwnOutput()
    {
        string[] names = Sweep.Over(["cc_ibiza_sunset", "cg_sunflower"], "cc_ibiza_sunset");
        ExportResult[] scripts =
        [
            .. names.Select(name => FittedExports.Of(name, ExportTarget.Blender)),
            Exporter.Export(Material.Load("gold"), ExportTarget.Blender),
        ];
        Vector3[] lights = [DrawnScore.Lights[1], DrawnScore.Lights[6]];
        Image[][] frames = BlenderProbe.Draw(Folder, [.. scripts.Select(Saved)], [.. lights], isEevee: true).Pictures;
        foreach (var (name, drawn) in names.Zip(frames))
        {
            double[] scores = [.. lights.Zip(drawn, (light, frame) => DrawnScore.Of(Outside.Rgl(name), light, frame))];
            log.WriteLine($"{name}: {string.Join(", ", scores)}");
            Assert.All(scores, score => Assert.InRange(score, 26, 100));
        }

        // GGX would hold this metal to over 50 dB. The benchmark compares the printed score, which takes eleven lights.
        Brdf gold = Material.Load("gold").Brdf;
        double[] errors = EeveeScore.ErrorByAngle(gold, BlenderFit.Of(gold, 0, new(null, default)).Eevee.Own, 0);
        Assert.Equal(-10 * Math.Log10(errors[1]), DrawnScore.Of(gold, lights[0], frames[^1][0]), 0.5);
        Assert.Equal(-10 * Math.Log10(errors[6]), DrawnScore.Of(gold, lights[1], frames[^1][1]), 0.5);
    }

    [Fact]
    public void InputsOfTheGroupActAsAFinishDoes()
    {
        Material paint = Material.Load("ggx:rd=0.5/0.05/0.05,alpha=0.08,f0=0.04"),
            gold = Material.Load("gold");
        ExportResult[] plain = Array.ConvertAll([paint, gold], it => Exporter.Export(it, ExportTarget.Blender));
        (int Base, FinishCase Finish, double Least)[] cases =
        [
            (0, FinishCase.Blue, 47),
            (1, FinishCase.Blue, 38),
            (1, FinishCase.Rough, 36),
            (1, new("matte") { Roughen = 0.7 }, 45),
            (0, FinishCase.Coated, 39),
            (0, FinishCase.All, 35),
        ];
        Material[] truths = Array.ConvertAll(cases, it => it.Finish.Over((it.Base == 0 ? paint : gold).Brdf));

        // The last case is also exported with its finish, and its inputs are left alone.
        ExportResult finished = Exporter.Export(truths[^1], ExportTarget.Blender);
        Image[][] frames = BlenderProbe
            .Draw(
                Folder,
                [.. cases.Select(it => plain[it.Base]).Append(finished).Select(Saved)],
                [.. DrawnScore.Lights],
                side: 64,
                inputs: [.. cases.Select(it => BlenderProbe.InputsOf(it.Finish)), []]
            )
            .Pictures;
        double[] scores = [.. truths.Append(truths[^1]).Zip(frames, (it, drawn) => DrawnScore.Of(it.Brdf, drawn))];
        log.WriteLine($"{string.Join(", ", scores.Select(score => $"{score:F1}"))}; {finished.Summary}");
        Assert.All(cases.Zip(scores), pair => Assert.InRange(pair.Second, pair.First.Least, 100));
        Assert.Equal(scores[^2], scores[^1], 0.01);
        Assert.Equal(DrawnScore.Printed(finished.Summary), scores[^1], 0.5);
    }

    [Fact]
    public void FlakesGlintAndTheirMeanIsTheMaterial()
    {
        Brdf source = Material.Load("ggx:rd=0.3/0.05/0.05,alpha=0.25,f0=0.1/0.3/0.5").Brdf;
        ExportResult export = Exporter.Export(new FinishCase("") { Sparkle = 1 }.Over(source), ExportTarget.Blender);
        Assert.Empty(export.Warnings);
        Vector3 light = Directions.FromDegrees(50, 0);
        string file = Saved(export, 0);
        Dictionary<string, object>[] sizes = [new() { ["Flake Size"] = 2e-5 }, new() { ["Flake Size"] = 0.06 }];
        Image[][] frames = BlenderProbe
            .Draw(Folder, [file, file], [light, null], samples: 8, inputs: sizes)
            .Pictures;

        Image smooth = Probe.Render(source, 128, light, threads: 1);
        log.WriteLine($"{Mean(frames[0][0])} for {Mean(smooth)}; {Mean(frames[0][1])} for {MeanAlbedo(source)}");
        Close.To(Mean(smooth), Mean(frames[0][0]), 0.1, 0, "under a lamp");
        Close.To(MeanAlbedo(source), Mean(frames[0][1]), 0.05, 0, "under a sky");
        float Peak(Image frame) => frame.Data.Max(pixel => pixel.Y);
        Assert.InRange(Peak(frames[1][0]) / Peak(smooth), 5, 1000);
    }

    [Fact]
    public void AnAddOnGivesASlantedGrainAndItsNameStaysText()
    {
        const string Name = "a''' + str(1) + \"\"\" \\ é {{DATA}}";
        Brdf source = Grained.Source(Grained.Slanted);
        ExportResult export = Exporter.Export(new(source, Name), ExportTarget.Blender);
        Vector3 light = Directions.FromDegrees(35, 20);
        string file = Saved(export, 0);
        Dictionary<string, object>[] inputs = [[], new() { ["Grain Rotation"] = float.DegreesToRadians(40) }];
        var (frames, printed) = BlenderProbe.Draw(Folder, [file, file], [light], install: true, inputs: inputs);
        string line = printed.Split('\n').First(line => line.StartsWith("material ", StringComparison.Ordinal));
        Assert.Equal(new Material(source, Name).Name, JsonSerializer.Deserialize<string>(line["material ".Length..]));
        Assert.Contains(export.Warnings, warning => warning.Code == "anisotropy-dropped");
        log.WriteLine($"{export.Summary}; {DrawnScore.Of(source, light, frames[0][0]):F1}");
        Assert.InRange(DrawnScore.Of(source, light, frames[0][0]), 38, 200);
        Assert.InRange(DrawnScore.Of(Grain.Turn(source, 40), light, frames[1][0]), 38, 200);
    }

    [Fact]
    public void MapsAndBlendsLookAsTheyDoInTheRenderer()
    {
        string[] layers =
        [
            "ggx:rd=0.6/0.1/0.1,alpha=0.2",
            "ggx:rd=0,f0=0.9/0.7/0.3,alpha=0.3",
            "lambert:albedo=0.1/0.2/0.7",
        ];
        Material[] materials =
        [
            .. ((string[])["gltf", "brushed", "blend", "finished"]).Select(kind =>
                Material.Load(Mapped.Write(Folder, kind, [.. layers, "lambert"]))
            ),
            new FinishCase("") { Coat = 1, CoatRoughness = 0.3 }.Over(
                Material.Load(Mapped.Write(Folder, "bumpy", "ggx:rd=0.6/0.1/0.1,alpha=0.2,f0=0.04")).Brdf
            ),
        ];
        Image[][] frames = BlenderProbe
            .Draw(
                Folder,
                [.. materials.Select(material => Exporter.Export(material, ExportTarget.Blender)).Select(Saved)],
                [Directions.FromDegrees(20, 130)],
                shape: Write("ball.obj", Obj(Mesh.Load("sphere").ToIndexed())),
                side: Mapped.Side
            )
            .Pictures;
        Assert.All(materials.Zip(frames), pair =>
        {
            double score = EnvironmentScore.Measure(Mapped.Render(pair.First, 20, 130), pair.Second[0]);
            log.WriteLine($"{pair.First.Name}: {score:F1}");
            Assert.InRange(score, 30, 200);
        });
    }

    private static Rgb Mean(Image frame) =>
        Rgb.From(frame.Data.Aggregate((sum, pixel) => sum + pixel)) / frame.Data.Sum(pixel => pixel.W);

    // Over the disc, whose area is even in the squared sine.
    private static Rgb MeanAlbedo(Brdf source) =>
        Enumerable
            .Range(0, 8)
            .Select(i => source.Albedo(new(MathF.Sqrt((i + 0.5f) / 8), 0, MathF.Sqrt(1 - ((i + 0.5f) / 8)))) / 8)
            .Aggregate((sum, albedo) => sum + albedo);

    internal static string Obj(IndexedMesh mesh) =>
        string.Join(
            '\n',
            [
                .. mesh.Positions.Select(p => FormattableString.Invariant($"v {p.X} {p.Y} {p.Z}")),
                .. mesh.Normals.Select(n => FormattableString.Invariant($"vn {n.X} {n.Y} {n.Z}")),
                .. mesh.Uvs.Select(uv => FormattableString.Invariant($"vt {uv.X} {uv.Y}")),
                "s 1",
                .. mesh
                    .Indices.Chunk(3)
                    .Select(face => "f " + string.Join(' ', face.Select(i => $"{i + 1}/{i + 1}/{i + 1}"))),
                "",
            ]
        );

    private string Saved(ExportResult export, int index) => BlenderProbe.Save(Folder, export, index);
}
