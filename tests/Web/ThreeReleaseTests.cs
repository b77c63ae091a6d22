using Lustra.Export;
using Lustra.Imaging;
using Lustra.Rendering;
using Lustra.SphereSets;
using Microsoft.Playwright;

namespace Lustra.Tests.Web;

/// <summary>Both materials on the oldest, the built-in and the newest release of three, on every backend.</summary>
[Trait(Tier.Name, Tier.Slow)]
public class ThreeReleaseTests(Chromium chromium, WebProject project, ITestOutputHelper log) : ScratchTest
{
    private static readonly string[] Releases = [WebProject.OldestThree, WebProject.Three, WebProject.NewestThree];

    private static readonly Engine[] Engines = [Engine.ThreeWebGl, Engine.ThreeFallback, Engine.ThreeWebGpu];

    /// <summary>The sample has every release and every backend, but not every pair.</summary>
    public static TheoryData<string, Engine> Hosts =>
        [
            .. Sweep.Over(
                [.. Releases.SelectMany(release => Engines.Select(engine => (release, engine)))],
                [
                    (Releases[0], Engine.ThreeWebGl),
                    .. Engines.Select(engine => (WebProject.Three, engine)),
                    (Releases[^1], Engine.ThreeWebGl),
                    (Releases[^1], Engine.ThreeFallback),
                ]
            ),
        ];

    [Theory]
    [MemberData(nameof(Hosts))]
    [Trait(Sweep.Name, Sweep.Sample)]
    public async Task LampsShadowsAndSkiesAreRight(string release, Engine engine)
    {
        using EnginePage page = await project.Open(chromium, engine, release);
        foreach (
            var (set, truth) in ((SphereSet, Image)[])
                [
                    (Prepared.Set("cc_ibiza_sunset"), UnderSkies.Truth("cc_ibiza_sunset", "lobby")),
                    (Grained.Set(Grained.Slanted), UnderSkies.Truth(Grained.Slanted, "lobby")),
                ]
        )
        {
            Image lit =
                    await page.Draw(
                        new
                        {
                            set = set.Base64(),
                            shape = "ball",
                            light = EngineChecks.Lamp.ToJs(),
                        }
                    ),
                underSky = await page.UnderSky(set, "lobby");
            var (lamp, sky) = (EngineChecks.LampScore(set, lit), EnvironmentScore.Measure(truth, underSky));
            log.WriteLine($"{lamp:F1} dB under a lamp, and {sky:F1} under a sky");
            Assert.InRange(lamp, 50, 200);
            Assert.InRange(sky, set.IsIsotropic ? 40 : 32, 200);
        }

        await EngineChecks.AWhiteSetActsAsTheEnginesOwnLambert(page, "ambient shadow");
    }

    [Theory]
    [InlineData(Engine.ThreeWebGpu)]
    [InlineData(Engine.ThreeFallback)]
    public async Task TheNodeMaterialDrawsWhatTheOtherDoes(Engine engine)
    {
        string[] layers = [Saved(Prepared.Set("cc_ibiza_sunset")), Saved(Grained.Set(Grained.Slanted))];
        var (code, files) = EngineChecks.Readme(
            Exporter.Export(Material.Load(Mapped.Write(Folder, "blend", layers)), ExportTarget.Three)
        );
        var (letter, light, shape) = (Grained.Set(Grained.Letter).Base64(), EngineChecks.Lamp.ToJs(), "ball");
        double[] direction = [0.5, 1, 1, 1];
        string[] both = ["tangent", "uv"];
        object[] jobs =
        [
            new
            {
                set = EngineChecks.Classic.Base64(),
                light,
                environment = "lobby",
                environmentDetail = "low",
            },
            new
            {
                set = letter,
                light,
                shape,
                anisotropyRotation = 0.5,
                direction,
            },
            new
            {
                set = letter,
                light,
                segments = 768,
                way = "copyFromStandard",
            },
            new
            {
                set = letter,
                light,
                shape,
                dropped = both,
                anisotropyRotation = 0.3,
                way = "jsonAlone",
            },
            new
            {
                code,
                files,
                light,
                shape,
                way = "json",
            },
        ];
        using EnginePage ours = await project.Open(chromium, engine),
            other = await project.Open(chromium);
        await ours.LoadSky("lobby");
        await other.LoadSky("lobby");
        foreach (object job in jobs)
        {
            var (expected, frame) = (await other.Draw(job), await ours.Draw(job));
            log.WriteLine($"{EnvironmentScore.Measure(expected, frame):F1}");

            // SwiftShader filters the blend's maps in another way than Mesa.
            Assert.InRange(
                EnvironmentScore.Measure(expected, frame),
                job == jobs[^1] && engine == Engine.ThreeWebGpu ? 37 : 50,
                200
            );
        }

        // SwiftShader takes seconds over each shader, and three makes the same nodes for both backends.
        string features =
            engine == Engine.ThreeWebGpu ? "spot" : "spot point fog tint normalMap instancing skinning lateSetAndClone";
        await EngineChecks.AWhiteSetActsAsTheEnginesOwnLambert(ours, features);

        // A renderer that has thrown in the middle of a frame is not fit to be lent again.
        PlaywrightException refusal = await Assert.ThrowsAsync<PlaywrightException>(() => ours.Draw(new { light }));
        await ours.Page.CloseAsync();
        Assert.Contains("needs SphereSetNodeMaterial", refusal.Message);
    }

    [Theory]
    [InlineData("copyFromStandard")]
    [InlineData("json")]
    [InlineData("jsonAlone")]
    public async Task TheSetSurvives(string way)
    {
        SphereSet set = Grained.Set(Grained.Slanted);
        using EnginePage page = await project.Open(chromium);
        Image frame = await page.Draw(
            new
            {
                set = set.Base64(),
                shape = "ball",
                light = EngineChecks.Lamp.ToJs(),
                anisotropyRotation = 0.5,
                way,
            }
        );
        Assert.InRange(EngineChecks.LampScore(Grained.Turned(set, 28.648f), frame), 50, 200);
    }

    [Fact]
    public async Task ALaterReleaseIsRefusedOnlyIfItLacksAHook()
    {
        string manifest = File.ReadAllText(Path.Combine(Outside.Repository, "web/package.json"));
        Assert.Contains($"\"three\": \">={WebProject.VersionOf(Releases[0])}\"", manifest);
        string bundle = File.ReadAllText(project.Bundle("three.js", WebProject.Three));
        async Task<Image> DrawWith(string old, string changed)
        {
            Assert.Contains(old, bundle);
            IPage page = await chromium.NewPage();
            await using IBrowserContext context = page.Context;
            Write("three.js", bundle.Replace(old, changed));
            await page.GotoAsync(new Uri(Write("page.html", "<script src=three.js></script>")).AbsoluteUri);
            return await page.Probe(EngineChecks.White, light: EngineChecks.Lamp.ToJs());
        }

        Image frame = await DrawWith("REVISION = \"187\"", "REVISION = \"250\"");
        Assert.InRange(EngineChecks.LampScore(EngineChecks.White, frame), 50, 200);
        PlaywrightException refusal = await Assert.ThrowsAsync<PlaywrightException>(() =>
            DrawWith("RE_IndirectDiffuse( irradiance,", "RE_Ambient( irradiance,")
        );
        Assert.Contains("lacks RE_IndirectDiffuse", refusal.Message);
    }

    private string Saved(SphereSet set) => Write($"{Directory.GetFiles(Folder).Length}.ktx2", set.ToBytes());
}
