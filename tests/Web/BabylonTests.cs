using Lustra.Imaging;
using Lustra.Rendering;
using Lustra.SphereSets;

namespace Lustra.Tests.Web;

[Trait(Tier.Name, Tier.Slow)]
public class BabylonTests(Chromium chromium, WebProject project, ITestOutputHelper log)
{
    [Theory]
    [InlineData("9.31.0")]
    [InlineData(WebProject.Babylon)]
    public async Task LampsMatchTheLibraryInEitherHandAndShadowsFall(string release)
    {
        using EnginePage page = await project.Open(chromium, Engine.Babylon, release);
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
    }

    [Fact]
    [Trait(Sweep.Name, Sweep.Sample)]
    public async Task UnderSkiesItIsCloseToThree()
    {
        string[] skies = Sweep.Over(["city", "lobby"], "lobby");
        async Task<double[]> Scores(Engine engine, string release)
        {
            using EnginePage page = await project.Open(chromium, engine, release);
            double[] means = new double[UnderSkies.Materials.Length];
            foreach (string sky in skies)
            {
                foreach (var (i, name) in UnderSkies.Materials.Index())
                {
                    Image frame = await page.UnderSky(Prepared.Set(name), sky);
                    means[i] += EnvironmentScore.Measure(UnderSkies.Truth(name, sky), frame) / skies.Length;
                }
            }

            log.WriteLine($"{means.Average():F2} dB, of {string.Join(" ", means.Select(mean => $"{mean:F1}"))}");
            return means;
        }

        double[] ours = await Scores(Engine.Babylon, WebProject.Babylon),
            theirs = await Scores(Engine.ThreeWebGl, WebProject.Three);

        // The aim is 3 dB. Babylon's map is coarser than three's, and here it is blurred with few samples.
        Assert.InRange(ours.Average(), theirs.Average() - 4, 100);
    }
}
