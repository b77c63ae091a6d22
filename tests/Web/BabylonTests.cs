using Lustra.Imaging;
using Lustra.Rendering;
using Lustra.SphereSets;
using Microsoft.Playwright;

namespace Lustra.Tests.Web;

[Trait(Tier.Name, Tier.Slow)]
public class BabylonTests(Chromium chromium, WebProject project, ITestOutputHelper log) : ScratchTest
{
    [Theory]
    [InlineData("9.31.0")]
    [InlineData(WebProject.Babylon)]
    public async Task LampsMatchTheLibraryInEitherHandAndShadowsFall(string release)
    {
        IPage page = await project.Open(chromium, "babylon.js", release);
        SphereSet letter = Grained.Set(Grained.Letter);
        foreach (
            var (set, isRightHanded, dropped) in ((SphereSet, bool, string[])[])
                [
                    (Prepared.Set("cc_green_malachite"), false, []),
                    (EngineChecks.Classic, true, []),
                    (letter, false, []),
                    (letter, true, []),
                    (letter, false, ["tangent"]),
                    (letter, false, ["tangent", "uv"]),
                ]
        )
        {
            Image frame = await page.Draw(
                new
                {
                    set = set.Base64(),
                    light = EngineChecks.Lamp.ToJs(),
                    isRightHanded,
                    dropped,
                    anisotropyRotation = 0.5,
                    clones = isRightHanded,
                }
            );
            double score = EngineChecks.LampScore(set.IsIsotropic ? set : Grained.Turned(set, 28.648f), frame);
            log.WriteLine($"{score:F1}");
            Assert.InRange(score, 45, 200);
        }

        await EngineChecks.AWhiteSetActsAsTheEnginesOwnLambert(page, "spot hemisphere shadow tint fog");
        await page.CloseAsync();
    }

    [Fact]
    public async Task UnderSkiesItIsCloseToThree()
    {
        string[] skies = ["city", "lobby"];
        IPage babylon = await project.Open(chromium, "babylon.js", WebProject.Babylon),
            three = await project.Open(chromium);
        async Task<double[]> Scores(IPage page)
        {
            double[] means = new double[Outside.RglMaterials.Length];
            foreach (string sky in skies)
            {
                await page.LoadEnvironment(sky, Outside.SkyFile(sky));
                foreach (var (i, name) in Outside.RglMaterials.Index())
                {
                    Image frame = await page.Probe(Prepared.Set(name), sky, side: EnvironmentScore.Size);
                    means[i] += EnvironmentScore.Measure(Prepared.Truth(name, sky), frame) / skies.Length;
                }
            }

            log.WriteLine($"{means.Average():F2} dB, of {string.Join(" ", means.Select(mean => $"{mean:F1}"))}");
            await page.CloseAsync();
            return means;
        }

        var (ours, theirs) = (await Scores(babylon), await Scores(three));

        // The aim is 3 dB. Babylon's map is coarser than three's, and here it is blurred with few samples.
        Assert.InRange(ours.Average(), theirs.Average() - 4, 100);
    }

    [Fact]
    public async Task TheExportedPageShowsGoldFromTheDiskAndItsSourceIsWellTyped()
    {
        Assert.Empty(
            project.CheckTypes(File.ReadAllText(project.Exported("babylon", "example.ts")), WebProject.Babylon).Trim()
        );
        IPage page = await chromium.NewPage(
            new()
            {
                ViewportSize = new() { Width = 200, Height = 200 },
            }
        );
        await page.GotoAsync(new Uri(project.Exported("babylon", "index.html")).AbsoluteUri);
        await page.WaitForSelectorAsync("#drawn");
        Image shot = Image.Load(Write("shot.png", await page.ScreenshotAsync()));
        Assert.InRange(shot.Data.Count(pixel => pixel.X > 0.1 && pixel.X > 1.5 * pixel.Z), 5000, 30_000);
        await page.CloseAsync();
    }
}
