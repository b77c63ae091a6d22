using System.Text.Json;
using Lustra.Imaging;
using Lustra.Rendering;
using Lustra.SphereSets;

namespace Lustra.Tests.Web;

/// <summary>Finishes in every engine, on a page that has <c>finishesInTurn</c>.</summary>
[Trait(Tier.Name, Tier.Slow)]
public class EngineFinishTests(Chromium chromium, WebProject project, ITestOutputHelper log)
{
    private const int Side = 64;

    private static readonly (Engine, string)[] All =
    [
        .. from release in (string[])[WebProject.OldestThree, WebProject.Three, WebProject.NewestThree]
           from engine in (Engine[])[Engine.ThreeWebGl, Engine.ThreeFallback, Engine.ThreeWebGpu]
           select (engine, release),
        .. from release in (string[])[WebProject.OldestBabylon, WebProject.NewestBabylon]
           from engine in (Engine[])[Engine.Babylon, Engine.BabylonWebGpu]
           select (engine, release),
    ];

    private static readonly FinishCase Sparkling = FinishCase.All with { Sparkle = 0.8, FlakeSize = 0.08 };

    public static TheoryData<Engine, string> OnMesa =>
    [
        .. Sweep.Over(
            All,
            (Engine.ThreeWebGl, WebProject.Three),
            (Engine.ThreeFallback, WebProject.NewestThree),
            (Engine.Babylon, WebProject.OldestBabylon)
        ),
    ];

    public static TheoryData<Engine, string> OnWebGpu =>
        [.. Sweep.Over(All, (Engine.ThreeWebGpu, WebProject.Three), (Engine.BabylonWebGpu, WebProject.NewestBabylon))];

    /// <summary>Babylon's maps are read by our own GLSL, whose translation only WebGPU tries.</summary>
    public static TheoryData<Engine, string> ForMaps =>
    [
        .. Sweep.Over(
            All,
            (Engine.ThreeWebGl, WebProject.Three),
            (Engine.ThreeFallback, WebProject.NewestThree),
            (Engine.BabylonWebGpu, WebProject.NewestBabylon)
        ),
    ];

    private static SphereSet Paint => Prepared.Set("cc_ibiza_sunset");

    [Theory]
    [MemberData(nameof(OnMesa))]
    [Trait(Sweep.Name, Sweep.Sample)]
    public async Task ValuesMatchTheLibraryAndOnlyANewPartIsCompiled(Engine engine, string release)
    {
        using EnginePage page = await project.Open(chromium, engine, release);
        FinishCase[] finishes =
        [
            new("none"),
            FinishCase.All,
            FinishCase.Blue,
            FinishCase.Blue with { Roughen = 0.15 },
            FinishCase.Blue with { Coat = 1, CoatRoughness = 0.2 },
        ];
        Turn[] turns = await InTurn(page, new { finishes = finishes.Select(finish => finish.ToJs()) });
        Assert.Equal([true, true, false, false, false], turns.Select(turn => turn.IsBuilt));
        foreach (var (finish, turn) in finishes.Zip(turns))
        {
            AssertScore(EngineChecks.LampScore(finish.Over(Paint).Brdf, turn.Frame), 45, finish.Name);
        }
    }

    [Theory]
    [MemberData(nameof(ForMaps))]
    [Trait(Sweep.Name, Sweep.Sample)]
    public async Task MapsMatchTheLibraryAndMetalnessWarnsOnce(Engine engine, string release)
    {
        using EnginePage page = await project.Open(chromium, engine, release);
        FinishCase glossy = FinishCase.Blue with { Roughen = 0.5, Coat = 1, CoatRoughness = 0.2 };
        object[] finishes = [FinishCase.All.ToJs(), Sparkling.ToJs(), glossy.ToJs()];
        const double Tilt = 0.4;
        double[] coatTilts = [0, 0, Tilt];

        // The ball is scaled up, and its flakes must not be. Three 0.186 keeps an instance's matrix to itself.
        string holder = release == WebProject.OldestThree ? "batch" : "instance";
        Turn[] turns = await InTurn(page, new { finishes, isMapped = true, coatTilts, holder });
        Assert.Equal([true, false, false], turns.Select(turn => turn.IsBuilt));
        AssertScore(EngineChecks.LampScore(FinishCase.All.Over(Paint).Brdf, turns[0].Frame), 45, "maps");
        AssertScore(EnvironmentScore.Measure(await InThree(Paint, Sparkling), turns[1].Frame), 45, "sparkle");

        // The coat's normal leans toward rising u, so its highlight lies that much earlier about the vertical.
        int peak = turns[2].Frame.Data.Index().MaxBy(pixel => pixel.Item.X).Index;
        Vector3 normal = Probe.Normals(Side, peak % Side, peak / Side, out _)[0];
        Vector3 leaning = normal + ((float)Math.Tan(Tilt) * Vector3.Normalize(Vector3.Cross(Vector3.UnitY, normal)));
        Vector3 halfway = Vector3.Normalize(EngineChecks.Lamp + Vector3.UnitZ);
        Assert.InRange(Vector3.Distance(Vector3.Normalize(leaning), halfway), 0, 0.05);

        Assert.Equal([1, 0, 0], turns.Select(turn => turn.Warnings.Count(text => text.Contains("Lustra: 'metal"))));
    }

    [Theory]
    [MemberData(nameof(OnWebGpu))]
    [Trait(Sweep.Name, Sweep.Sample)]
    public async Task ACopyWithEveryPartMatchesThreesWebGlUnderASky(Engine engine, string release)
    {
        using EnginePage page = await project.Open(chromium, engine, release);
        await page.LoadSky("city");
        foreach (SphereSet set in Sweep.Over([Paint, Grained.Set(Grained.Slanted)], Paint))
        {
            Image frame = await page.Draw(Job(set, Sparkling, "city", way: "json"));
            AssertScore(EnvironmentScore.Measure(await InThree(set, Sparkling, "city"), frame), 45, "sky");
        }
    }

    [Theory]
    [MemberData(nameof(OnMesa))]
    [Trait(Sweep.Name, Sweep.Sample)]
    public async Task ABlendWithGrainMatchesTheLibraryUnderARectangleAndAmbientLight(Engine engine, string release)
    {
        using EnginePage page = await project.Open(chromium, engine, release);
        SphereSet grained = Grained.Set(Grained.Slanted);
        Vector3 center = 4 * Directions.FromDegrees(50, 30);
        var area = new { center = center.ToJs(), width = 3, height = 2, radiance = 4 };
        object[] finishes = [FinishCase.All.ToJs()];
        Turn[] turns = await InTurn(page, new { finishes, second = grained.Base64(), area, ambient = 0.25 });

        var haze = new Image(8, 4, hasAlpha: false);
        Array.Fill(haze.Data, new(0.25f, 0.25f, 0.25f, 1));
        RenderSettings settings = new()
        {
            IsProbe = true,
            IsTransparent = true,
            Width = Side,
            Height = Side,
            Samples = 64,
            Bounces = 0,
            Lamps = [Lamp.Rectangle(center, 3, 2, new(4))],
            Environment = EnvironmentMap.FromImage(haze),
        };
        Image truth = Renderer.Render(FinishCase.All.Over(grained), settings);
        AssertScore(EnvironmentScore.Measure(truth, turns[0].Frame), 35, "blend");
    }

    [Fact]
    public async Task NodesTakeThePlaceOfNumbersAndOutlastACopy()
    {
        using EnginePage page = await project.Open(chromium, Engine.ThreeFallback, WebProject.NewestThree);
        string frame = await page.Page.EvaluateAsync<string>("job => finishOfNodes(job)", Job(Paint, FinishCase.All));
        AssertScore(EngineChecks.LampScore(FinishCase.All.Over(Paint).Brdf, Pictures.FromGl(frame)), 45, "nodes");
    }

    [Fact]
    public async Task InBabylonARoughnessFromBeforeThePluginWaitsForItsSwitch()
    {
        using EnginePage page = await project.Open(chromium, Engine.Babylon, WebProject.NewestBabylon);
        double roughness = Math.Sqrt(FinishCase.Rough.Roughen);
        var job = new { set = Paint.Base64(), light = EngineChecks.Lamp.ToJs(), side = Side, roughness };
        string[] results = await page.Page.EvaluateAsync<string[]>("job => roughBeforehand(job)", job);

        Brdf[] expected = [Paint, Paint, FinishCase.Rough.Over(Paint).Brdf];
        foreach (var (brdf, frame) in expected.Zip(results))
        {
            AssertScore(EngineChecks.LampScore(brdf, Pictures.FromGl(frame)), 45, "roughness");
        }

        Assert.Single(results[expected.Length..], text => text.Contains("'roughen'"));
    }

    private static object Job(SphereSet set, FinishCase finish, string? environment = null, string way = "clone") =>
        new
        {
            set = set.Base64(),
            finish = finish.ToJs(),
            environment,
            light = environment is null ? EngineChecks.Lamp.ToJs() : null,
            side = Side,
            way,
        };

    private static async Task<Turn[]> InTurn(EnginePage page, object job)
    {
        var common = new { set = Paint.Base64(), light = EngineChecks.Lamp.ToJs(), side = Side };
        JsonElement turns = await page.Page.EvaluateAsync<JsonElement>(
            "([common, job]) => finishesInTurn({ ...common, ...job })",
            new[] { common, job }
        );
        return
        [
            .. turns.EnumerateArray().Select(turn => new Turn(
                Pictures.FromGl(turn.GetProperty("frame").GetString()!),
                turn.GetProperty("isBuilt").GetBoolean(),
                [.. turn.GetProperty("warnings").EnumerateArray().Select(text => text.GetString()!)]
            )),
        ];
    }

    private async Task<Image> InThree(SphereSet set, FinishCase finish, string? sky = null)
    {
        using EnginePage page = await project.Open(chromium);
        await (sky is null ? Task.CompletedTask : page.LoadSky(sky));
        return await page.Draw(Job(set, finish, sky));
    }

    private void AssertScore(double score, double least, string what)
    {
        log.WriteLine($"{what}: {score:F1} dB");
        Assert.True(score >= least, $"{what} scores {score:F1} dB");
    }

    private sealed record Turn(Image Frame, bool IsBuilt, string[] Warnings);
}
