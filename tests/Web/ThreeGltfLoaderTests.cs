using Lustra.Imaging;
using Microsoft.Playwright;

namespace Lustra.Tests.Web;

/// <summary>The plugin for three's <c>GLTFLoader</c>, and the switch between variants.</summary>
[Trait(Tier.Name, Tier.Slow)]
public class ThreeGltfLoaderTests(Chromium chromium, WebProject project) : ScratchTest
{
    private byte[] Balls => BallsFile.Bytes(project, Folder);

    [Theory]
    [InlineData(Engine.ThreeWebGl, "finished cutOut blended")]
    [InlineData(Engine.ThreeFallback, "cutOut withoutTangents")]
    public async Task AFilesMaterialsDrawAsThoseBuiltByHand(Engine engine, string balls)
    {
        using EnginePage page = await project.Open(chromium, engine);
        string[] names = balls.Split(' ');
        BallsFile.AssertAlike(await page.DrawBuilt(names, ambient: 1), await page.DrawFile(Balls, names, 1), 45);
    }

    [Fact]
    public async Task AGrainTurnsAsInTheLibraryWithTangentsWithoutAndOnInstances()
    {
        using EnginePage page = await project.Open(chromium);
        Brdf turned = Grained.Turned(BallsFile.Grain, 28.648f);
        Image[] frames = await page.DrawFile(Balls, ["withTangents", "withoutTangents", "instanced"]);
        Assert.All(frames, frame => Assert.InRange(EngineChecks.LampScore(turned, frame), 42, 200));
    }

    [Fact]
    public async Task SetsAreSharedAndNamesAndExtrasStay()
    {
        using EnginePage page = await project.Open(chromium);
        Assert.Equal("""[2,"finished",{"price":12},true,["first","second"]]""", await Describe(page, Balls));
    }

    [Fact]
    public async Task VariantsSwitchInOrderOnInstancesAndClones()
    {
        using EnginePage page = await project.Open(chromium);
        string[] names = ["leftTwin", "rightTwin", "instanced"];
        Assert.Equal(
            [
                "blue,white,blue",
                "grained,cutOut,grained",
                "white,white,grained",
                "grained,cutOut,grained",
                "This file has no variant 'third'. It has 'first', 'second'.",
            ],
            await page.Page.EvaluateAsync<string[]>(
                "job => switchVariants(job)",
                new { glb = Convert.ToBase64String(Balls), names }
            )
        );
    }

    [Fact]
    public async Task ALaterVersionShowsTheFitAndABrokenFileIsNamed()
    {
        using EnginePage page = await project.Open(chromium);
        Assert.StartsWith("[0,", await Describe(page, Balls.With("\"version\":1,", "\"version\":2,")));
        foreach (
            var (old, changed, words) in ((string, string, string)[])
                [
                    ("\"sets\":[0,1]", "\"sets\":[0,7]", "of the material 'blended', 'sets' must be"),
                    ("\"clearcoatIor\":1.9", "\"clearcoatIor\":0.9", "'clearcoatIor' must be a number from 1 to 3"),
                    ("KTX 20", "KTX 11", "sphere set 'set 0' cannot be read"),
                ]
        )
        {
            var refusal = await Assert.ThrowsAsync<PlaywrightException>(() => Describe(page, Balls.With(old, changed)));
            Assert.Contains(words, refusal.Message);
        }
    }

    private static Task<string> Describe(EnginePage page, byte[] glb) =>
        page.Page.EvaluateAsync<string>("glb => describeFile(glb)", Convert.ToBase64String(glb));
}
