using System.Text.Json.Nodes;
using Lustra.Export;
using Lustra.Export.Gltf;
using Lustra.Export.Pbr;
using Lustra.Imaging;
using Lustra.Rendering;
using Lustra.SphereSets;

namespace Lustra.Tests.Web;

/// <summary>Grain, maps and blends, as three.js draws them.</summary>
[Trait(Tier.Name, Tier.Slow)]
public class ThreeSurfaceTests(Chromium chromium, WebProject project, ITestOutputHelper log) : ScratchTest
{
    private const int Side = 128,
        MapSide = Mapped.Side;

    [Theory]
    [InlineData(Grained.Brushed)]
    [InlineData(Grained.Slanted)]
    [InlineData(Grained.Letter)]
    public async Task AGrainFollowsTangentsOrCoordinatesAndTurns(string name)
    {
        SphereSet set = Grained.Set(name);
        Vector3 lamp = Directions.FromDegrees(35, 20);
        using EnginePage page = await project.Open(chromium);
        foreach (
            var (dropped, rotation, direction, degrees) in ((string[], double, double[]?, float)[])
                [
                    ([], 0, null, 0),
                    (["tangent"], 0.5, null, 28.648f),
                    (["tangent", "uv"], 0, null, 0),
                    ([], 0.5, [0.5, 1, 1, 1], 118.648f),
                ]
        )
        {
            Image frame = await page.Draw(
                new
                {
                    set = set.Base64(),

                    // Tangents from coordinates are flat on each triangle, so they get a finer ball.
                    shape = dropped is ["tangent"] ? null : "ball",
                    dropped,
                    segments = 768,
                    light = new double[] { lamp.X, lamp.Y, lamp.Z },
                    anisotropyRotation = rotation,
                    direction,
                }
            );
            double score = EnvironmentScore.Measure(
                Probe.Render(Grained.Turned(set, degrees), Side, lamp, threads: 0),
                frame
            );
            log.WriteLine($"{score:F1}");
            Assert.InRange(score, 50, 200);
        }
    }

    [Fact]
    [Trait(Sweep.Name, Sweep.Sample)]
    public async Task UnderSkiesASetBeatsThreesOwnAnisotropicMaterial()
    {
        using EnginePage page = await project.Open(chromium);
        foreach (string name in Sweep.Over(Grained.Five, Grained.Brushed))
        {
            JsonObject fit = GltfMaterial.ToJson(new PbrFitter(GltfBrdf.Format, Grained.Source(name), 0).Core());
            string glb = BallGlb.With(fit);
            double ours = 0,
                theirs = 0;
            foreach (string sky in UnderSkies.Skies)
            {
                Image truth = UnderSkies.Truth(name, sky),
                    ofSet = await page.UnderSky(Grained.Set(name), sky),
                    ofFit = await page.Draw(
                        new
                        {
                            glb,
                            shape = "own",
                            environment = sky,
                            side = truth.Width,
                        }
                    );
                ours += EnvironmentScore.Measure(truth, ofSet) / UnderSkies.Skies.Length;
                theirs += EnvironmentScore.Measure(truth, ofFit) / UnderSkies.Skies.Length;
            }

            log.WriteLine($"{name}: {ours:F1} dB, and {theirs:F1} for three's own");
            Assert.InRange(ours, Math.Max(32, theirs + 1), 100);
        }
    }

    [Theory]
    [InlineData("gltf", 32)]
    [InlineData("ggx", 32)]
    [InlineData("brushed", 32)]
    [InlineData("bumpy", 35)]
    [InlineData("blend", 35)]
    public async Task TheReadmesCodeDrawsWhatTheRendererDoes(string kind, double least)
    {
        // The blend wears a measured film through to brushed metal, and to two more sets.
        string[] layers = kind is not ("bumpy" or "blend")
            ? []
            :
            [
                Saved(Prepared.Set("cc_green_malachite")),
                Saved(Grained.Set(Grained.Slanted)),
                Saved(Prepared.Set("chm_orange")),
                "chalk",
            ];
        Material material = Material.Load(Mapped.Write(Folder, kind, layers));
        Outside.RequireWebBuild();
        ExportResult export = Exporter.Export(material, ExportTarget.Three);
        Assert.DoesNotContain(export.Warnings, warning => warning.Code == "maps-averaged");
        var (code, files) = EngineChecks.Readme(export);
        await AssertLikeTheRenderer(
            material,
            lights => new
            {
                code,
                files,
                shape = "ball",
                lights,
                side = MapSide,
            },
            least,
            isOurs: layers.Length > 0
        );
    }

    [Theory]
    [InlineData("gltf", 32)]
    [InlineData("ggx", 32)]
    [InlineData("brushed", 32)]
    public async Task AGlbWithMapsIsValidAndLooksLikeItsSource(string kind, double least)
    {
        string source = Mapped.Write(Folder, kind);
        log.WriteLine(Succeed("export", source, "--target", "gltf", "-o", PathTo("out")));
        Assert.Empty(Outside.Judge("validate-gltf.js", PathTo("out/material.glb")));
        string glb = Convert.ToBase64String(File.ReadAllBytes(PathTo("out/material.glb")));
        await AssertLikeTheRenderer(
            Material.Load(source),
            lights => new
            {
                glb,
                shape = "own",
                lights,
                side = MapSide,
            },
            least
        );
    }

    [Fact]
    public async Task ASlantedGrainReachesThreeThroughGltf()
    {
        Material material = new(
            Grain.Turn(Material.Load("ggx:rd=0,f0=0.8/0.55/0.3,alpha=0.1,alpha-y=0.4").Brdf, 31),
            "slanted"
        );
        ExportResult export = Exporter.Export(material, ExportTarget.Gltf);
        export.Save(PathTo("out"));
        Assert.Matches(@"anisotropy.*turned score (1\d\d|[5-9]\d)\.", export.Summary);
        Assert.Empty(Outside.Judge("validate-gltf.js", PathTo("out/material.glb")));
        string glb = export["material.glb"].Base64();
        await AssertLikeTheRenderer(
            material,
            lights => new
            {
                glb,
                shape = "own",
                lights,
                side = MapSide,
            },
            least: 32
        );
    }

    private string Saved(SphereSet set)
    {
        string path = PathTo($"{Directory.GetFiles(Folder).Length}.ktx2");
        set.Save(path);
        return path;
    }

    // Three's own materials let a normal map carry light past the terminator, so for them the lamp stays near the view.
    private async Task AssertLikeTheRenderer(
        Material material,
        Func<double[][], object> job,
        double least,
        bool isOurs = false
    )
    {
        using EnginePage page = await project.Open(chromium);
        (float Phi, float Gamma)[] lamps = [(20, 130), (isOurs ? 65 : 8, -30)];
        Image[] frames = await page.DrawEach(
            job(Array.ConvertAll(lamps, lamp => Directions.FromDegrees(lamp.Phi, lamp.Gamma).ToJs()))
        );
        foreach (var (i, (phi, gamma)) in lamps.Index())
        {
            double score = EnvironmentScore.Measure(Mapped.Render(material, phi, gamma), frames[i]);
            log.WriteLine($"{score:F1}");
            Assert.InRange(score, least, 200);
        }
    }
}
