using Lustra.Imaging;
using Lustra.Rendering;
using Lustra.SphereSets;

namespace Lustra.Tests.Web;

/// <summary>What is the node material's own, on the backends of <c>WebGPURenderer</c>.</summary>
[Trait(Tier.Name, Tier.Slow)]
public class NodeMaterialTests(Chromium chromium, WebProject project, ITestOutputHelper log) : ScratchTest
{
    private const string Oldest = WebProject.OldestThree,
        Newest = WebProject.NewestThree;

    private static readonly (string, Engine)[] All =
    [
        .. from release in (string[])[Oldest, WebProject.Three, Newest]
           from engine in (Engine[])[Engine.ThreeFallback, Engine.ThreeWebGpu]
           select (release, engine),
    ];

    /// <summary>SwiftShader takes seconds over each shader, and three makes the same nodes for both backends.</summary>
    public static TheoryData<string, Engine> OnMesa => [.. Sweep.Over(All, (Newest, Engine.ThreeFallback))];

    public static TheoryData<string, Engine> OnWebGpu => [.. Sweep.Over(All, (WebProject.Three, Engine.ThreeWebGpu))];

    /// <summary>The oldest release finds a light's node in another way.</summary>
    public static TheoryData<string, Engine> OnTheOldest => [.. Sweep.Over(All, (Oldest, Engine.ThreeFallback))];

    [Theory]
    [MemberData(nameof(OnMesa))]
    [Trait(Sweep.Name, Sweep.Sample)]
    public async Task CascadesProbesAndAUsersNodesActAsOnLambert(string release, Engine engine)
    {
        using EnginePage page = await project.Open(chromium, engine, release);

        // From 0.188, a LightProbe does nothing.
        string features = "cascades probeGrid ownNodes" + (release == Newest ? "" : " lightProbe");
        await EngineChecks.AWhiteSetActsAsTheEnginesOwnLambert(
            page,
            features + (Sweep.IsWhole ? " instancing skinning" : "")
        );
    }

    [Theory]
    [MemberData(nameof(OnTheOldest))]
    [Trait(Sweep.Name, Sweep.Sample)]
    public async Task WhiteLambertShowsTheClosedFormHoweverTheSkyIsGiven(string release, Engine engine)
    {
        using EnginePage page = await project.Open(chromium, engine, release);
        await ThreeSunTests.CheckWays(page, Sweep.IsWhole ? ThreeSunTests.Ways : "edited sunAsALight", log);
    }

    [Theory]
    [MemberData(nameof(OnWebGpu))]
    [Trait(Sweep.Name, Sweep.Sample)]
    public async Task MaterialsThatShareAShaderEachShowTheirOwnMapAtOnce(string release, Engine engine)
    {
        using EnginePage page = await project.Open(chromium, engine, release);
        Dictionary<string, Rgb> colors = new() { ["red"] = new(2, 0.1f, 0.1f), ["blue"] = new(0.2f, 0.4f, 1) };
        foreach (var (name, color) in colors)
        {
            await page.LoadSky(name, Pictures.Paint(PathTo($"{name}.hdr"), 64, 32, (_, _) => color));
        }

        // Only this map has a lamp. Its four pixels are behind the camera, and light the middle of a ball head-on.
        const int Width = 256,
            Radiance = 1024;
        static Rgb Lamp(float u, float v) =>
            new(Math.Abs(u - 0.75f) * Width < 1 && Math.Abs(v - 0.5f) * Width < 2 ? Radiance : 0);
        await page.LoadSky("lamp", Pictures.Paint(PathTo("lamp.hdr"), Width, Width / 2, Lamp));
        colors["lamp"] = new(Radiance * 4 * float.Pow(float.Tau / Width, 2) / float.Pi);

        string[][] steps = [["red", "lamp"], ["lamp", "blue"], ["blue prefiltered", "red"], ["red", "red prefiltered"]];
        var job = new { set = EngineChecks.White.Base64(), steps };
        string[] frames = await page.Page.EvaluateAsync<string[]>("job => envMapsInTurn(job)", job);
        foreach (var (step, frame) in steps.Zip(frames.Select(Pictures.FromGl)))
        {
            foreach (var (ball, map) in step.Index())
            {
                Vector3 shown = frame.Data[(16 * 32) + 8 + (16 * ball)].AsVector3();
                Vector3 expected = colors[map.Split(' ')[0]].ToVector4(1).AsVector3();
                Assert.True((shown - expected).Length() < 0.03 * expected.Length(), $"{map} shows as {shown}");
            }
        }
    }

    [Theory]
    [MemberData(nameof(OnMesa))]
    [Trait(Sweep.Name, Sweep.Sample)]
    public async Task AMapThatLoadsLateGetsItsLampsAndANodeGetsThreesPrefilter(string release, Engine engine)
    {
        const string Name = "cc_ibiza_sunset";
        using EnginePage page = await project.Open(chromium, engine, release);
        async Task<double> Score(string environment, bool isNode)
        {
            await page.LoadSky(environment);
            var job = new { set = Prepared.Set(Name).Base64(), environment, isNode };
            string frame = await page.Page.EvaluateAsync<string>("job => underLateMap(job)", job);
            double score = EnvironmentScore.Measure(UnderSkies.Truth(Name, environment), Pictures.FromGl(frame));
            log.WriteLine($"{score:F1} dB under {environment}");
            return score;
        }

        Assert.InRange(await Score("sky", isNode: false), 47, 100);

        // Three 0.186 has an older prefilter, which the tables were not fitted for.
        Assert.InRange(await Score("lobby", isNode: true), release == Oldest ? 30 : 40, 100);
    }

    [Theory]
    [MemberData(nameof(OnWebGpu))]
    [Trait(Sweep.Name, Sweep.Sample)]
    public async Task ARectangleMatchesQuadratureWithoutThreesTables(string release, Engine engine)
    {
        SphereSet set = Prepared.Set("cc_ibiza_sunset");
        Vector3 center = 4 * Directions.FromDegrees(50, 0);
        using EnginePage page = await project.Open(chromium, engine, release);
        var job = new { set = set.Base64(), center = center.ToJs(), width = 3, height = 2 };
        Image frame = Pictures.FromGl(await page.Page.EvaluateAsync<string>("job => underRectangle(job)", job));

        Vector3 across = Vector3.Normalize(Vector3.Cross(Vector3.UnitY, center));
        Image truth = UnderRectangle(set, frame.Width, center, 3 * across, 2 * Vector3.UnitY);
        double score = EnvironmentScore.Measure(truth, frame);
        log.WriteLine($"{score:F1} dB");
        Assert.InRange(score, 35, 100);
    }

    [Theory]
    [MemberData(nameof(OnMesa))]
    [Trait(Sweep.Name, Sweep.Sample)]
    public async Task AntialiasingStopsFlickerRoughensBumpsAndSurvivesACopy(string release, Engine engine)
    {
        using EnginePage page = await project.Open(chromium, engine, release);
        await ThreeAntialiasingTests.CheckFlicker(page, 38, null, log);
        await ThreeAntialiasingTests.CheckBumps(page, log);
        bool[] copies = await page.Page.EvaluateAsync<bool[]>("antialiasOfCopies()");
        Assert.Equal([false, false, false], copies);
    }

    [Fact]
    public async Task AReleaseThatLacksAHookIsRefusedByItsName()
    {
        using EnginePage page = await project.Open(chromium, Engine.ThreeFallback);
        Task<string> Without(string method) =>
            page.Page.EvaluateAsync<string>("method => complaintWithout('LightingModel', method)", method);

        Assert.Contains("lacks LightingModel.directRectArea", await Without("directRectArea"));
        Assert.Equal("", await Without("ambientOcclusion"));
    }

    // The midpoint rule over the lamp, for an isotropic material on the probe.
    private static Image UnderRectangle(Brdf brdf, int side, Vector3 center, Vector3 width, Vector3 height)
    {
        const int Cells = 32;
        Vector3 cellArea = Vector3.Cross(width, height) / (Cells * Cells);
        var image = new Image(side, side, hasAlpha: true);
        for (int pixel = 0; pixel < image.Data.Length; pixel++)
        {
            Vector3 normal = Probe.Normals(side, pixel % side, pixel / side, out _)[0];
            Vector3 tangent = Vector3.Normalize(Vector3.Cross(Vector3.UnitY, normal));
            Vector3 Local(Vector3 v) =>
                new(Vector3.Dot(v, tangent), Vector3.Dot(v, Vector3.Cross(normal, tangent)), Vector3.Dot(v, normal));

            Rgb sum = default;
            for (int cell = 0; cell < Cells * Cells && normal.Z > 0.1f; cell++)
            {
                Vector2 place = (new Vector2((cell % Cells) + 0.5f, (cell / Cells) + 0.5f) / Cells) - new Vector2(0.5f);
                Vector3 offset = center + (place.X * width) + (place.Y * height) - normal;
                Vector3 light = Local(Vector3.Normalize(offset));
                float solidAngle = Math.Abs(Vector3.Dot(cellArea, offset)) / float.Pow(offset.Length(), 3);
                sum += brdf.Evaluate(light, Local(Vector3.UnitZ)) * (Math.Max(light.Z, 0) * solidAngle);
            }

            image.Data[pixel] = sum.ToVector4(1);
        }

        return image;
    }
}
