using System.Text.RegularExpressions;
using Lustra.Export;
using Lustra.Imaging;
using Lustra.Rendering;
using Lustra.SphereSets;
using Microsoft.Playwright;

namespace Lustra.Tests.Web;

/// <summary>Both materials on every release of three in the peer range, and on every backend.</summary>
[Trait(Tier.Name, Tier.Slow)]
public class ThreeReleaseTests(Chromium chromium, WebProject project, ITestOutputHelper log) : ScratchTest
{
    private static readonly string[] Releases = ["0.186.1", WebProject.Three, "0.188.0"];

    public static MatrixTheoryData<string, string> Hosts => new(Releases, ["WebGLRenderer", "WebGPU", "fallback"]);

    [Theory]
    [MemberData(nameof(Hosts))]
    public async Task LampsShadowsAndSkiesAreRight(string release, string backend)
    {
        IPage page = await Open(release, backend);
        await page.LoadEnvironment("lobby", Outside.SkyFile("lobby"));
        foreach (
            var (set, truth) in ((SphereSet, Image)[])
                [
                    (Prepared.Set("cc_ibiza_sunset"), Prepared.Truth("cc_ibiza_sunset", "lobby")),
                    (Grained.Set(Grained.Slanted), Grained.Truth(Grained.Slanted, "lobby")),
                ]
        )
        {
            Image lit =
                    await page.Draw(
                        new
                        {
                            set = set.Base64(),
                            shape = EngineChecks.Shape(),
                            light = EngineChecks.Lamp.ToJs(),
                        }
                    ),
                underSky = await page.Probe(set, "lobby", side: EnvironmentScore.Size);
            var (lamp, sky) = (EngineChecks.LampScore(set, lit), EnvironmentScore.Measure(truth, underSky));
            log.WriteLine($"{lamp:F1} dB under a lamp, and {sky:F1} under a sky");
            Assert.InRange(lamp, 50, 200);

            // Three 0.186 has an older prefilter, which the tables were not fitted for.
            Assert.InRange(sky, release == Releases[0] ? 30 : set.IsIsotropic ? 40 : 32, 200);
        }

        await EngineChecks.AWhiteSetActsAsTheEnginesOwnLambert(page, "ambient shadow");
        await page.CloseAsync();
    }

    [Theory]
    [InlineData("WebGPU")]
    [InlineData("fallback")]
    public async Task TheNodeMaterialDrawsWhatTheOtherDoes(string backend)
    {
        string[] layers = [Saved(Prepared.Set("cc_ibiza_sunset")), Saved(Grained.Set(Grained.Slanted))];
        var (code, files) = EngineChecks.Readme(
            Exporter.Export(Material.Load(Mapped.Write(Folder, "blend", layers)), ExportTarget.Three)
        );
        var (letter, light, shape) = (
            Grained.Set(Grained.Letter).Base64(),
            EngineChecks.Lamp.ToJs(),
            EngineChecks.Shape()
        );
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
        IPage ours = await Open(WebProject.Three, backend),
            other = await project.Open(chromium);
        await ours.LoadEnvironment("lobby", Outside.SkyFile("lobby"));
        await other.LoadEnvironment("lobby", Outside.SkyFile("lobby"));
        foreach (object job in jobs)
        {
            var (expected, frame) = (await other.Draw(job), await ours.Draw(job));
            log.WriteLine($"{EnvironmentScore.Measure(expected, frame):F1}");

            // SwiftShader filters the blend's maps in another way than Mesa.
            Assert.InRange(
                EnvironmentScore.Measure(expected, frame),
                job == jobs[^1] && backend == "WebGPU" ? 37 : 50,
                200
            );
        }

        // SwiftShader takes seconds over each shader, and three makes the same nodes for both backends.
        string features =
            backend == "WebGPU" ? "spot" : "spot point fog tint normalMap instancing skinning lateSetAndClone";
        await EngineChecks.AWhiteSetActsAsTheEnginesOwnLambert(ours, features);
        Assert.Contains(
            "needs SphereSetNodeMaterial",
            (await Assert.ThrowsAsync<PlaywrightException>(() => ours.Draw(new { light }))).Message
        );
        await ours.CloseAsync();
        await other.CloseAsync();
    }

    [Theory]
    [InlineData("copyFromStandard")]
    [InlineData("json")]
    [InlineData("jsonAlone")]
    public async Task TheSetSurvives(string way)
    {
        SphereSet set = Grained.Set(Grained.Slanted);
        IPage page = await project.Open(chromium);
        Image frame = await page.Draw(
            new
            {
                set = set.Base64(),
                shape = EngineChecks.Shape(),
                light = EngineChecks.Lamp.ToJs(),
                anisotropyRotation = 0.5,
                way,
            }
        );
        Assert.InRange(EngineChecks.LampScore(Grained.Turned(set, 28.648f), frame), 50, 200);
        await page.CloseAsync();
    }

    [Fact]
    public async Task ThePeerRangeIsWhatRunsHereAndAnyOtherReleaseIsRefused()
    {
        string manifest = File.ReadAllText(Path.Combine(Outside.Repository, "web/package.json"));
        int[] minors = Array.ConvertAll(Releases, release => new Version(release).Minor);
        Assert.Contains($"\"three\": \">={Releases[0]} <0.{minors[^1] + 1}.0\"", manifest);
        string bundle = File.ReadAllText(project.Bundle("three.js", WebProject.Three));
        foreach (int minor in (int[])[minors[0] - 1, minors[^1] + 1])
        {
            IPage page = await chromium.NewPage();
            await page.AddScriptTagAsync(
                new() { Content = bundle.Replace("REVISION = \"187\"", $"REVISION = \"{minor}\"") }
            );
            PlaywrightException refusal = await Assert.ThrowsAsync<PlaywrightException>(() =>
                page.Probe(EngineChecks.Classic)
            );
            Assert.Contains($"and this is 0.{minor}", refusal.Message);
            await page.CloseAsync();
        }
    }

    [Fact]
    public async Task TheReadmesReactComponentShowsGoldAndItsWebGpuCodeIsWellTyped()
    {
        string readme = File.ReadAllText(Path.Combine(Outside.Repository, "web/README.md"));
        string Block(string language) =>
            Regex.Match(readme, $"```{language}\n(.*?)```", RegexOptions.Singleline).Groups[1].Value;

        Assert.Empty(
            project.CheckTypes($"declare const mesh: import('three').Mesh;\n{Block("ts")}", WebProject.Three).Trim()
        );
        string code =
            Block("jsx")
                .Replace(
                    "paint.ktx2",
                    $"data:;base64,{Convert.ToBase64String(File.ReadAllBytes(project.Exported("three", "set.ktx2")))}"
                )
            + "import { createRoot } from 'react-dom/client';\n"
            + "createRoot(document.body).render(<div style={{ height: 200 }}><App /></div>);";
        IPage page = await chromium.NewPage(
            new()
            {
                ViewportSize = new() { Width = 200, Height = 200 },
            }
        );
        await page.AddScriptTagAsync(new() { Path = project.Bundle("app.jsx", "0.188.0", code) });
        int golden = 0;
        for (int tries = 0; tries < 100 && golden == 0; tries++)
        {
            await page.WaitForTimeoutAsync(200);
            golden = Image
                .Load(Write("shot.png", await page.ScreenshotAsync()))
                .Data.Count(pixel => pixel.X > 0.05 && pixel.X > 1.5 * pixel.Z);
        }

        Assert.InRange(golden, 5000, 30_000);
        await page.CloseAsync();
    }

    private Task<IPage> Open(string release, string backend) =>
        backend == "WebGLRenderer"
            ? project.Open(chromium, release: release)
            : project.OpenNodes(chromium, backend == "WebGPU", release);

    private string Saved(SphereSet set) => Write($"{Directory.GetFiles(Folder).Length}.ktx2", set.ToBytes());
}
