using Lustra.Analysis;
using Lustra.Imaging;
using Lustra.Rendering;
using Lustra.SphereSets;

namespace Lustra.Tests.Web;

/// <summary>The shaders of a finish, which all engines share, on measured materials in three.js.</summary>
[Trait(Tier.Name, Tier.Slow)]
public class ThreeFinishTests(Chromium chromium, WebProject project, ITestOutputHelper log)
{
    private const int Side = 32;

    private static readonly FinishCase Flakes = new("flakes") { Sparkle = 1, FlakeSize = 0.01 };

    private static SphereSet Paint => Prepared.Set("irid_flake_paint1");

    [Fact]
    [Trait(Sweep.Name, Sweep.Sample)]
    public async Task EachPartMatchesTheLibraryUnderALampAndUnderASky()
    {
        using EnginePage page = await project.Open(chromium);
        await page.LoadSky("lobby");
        foreach (FinishCase settings in (FinishCase[])[FinishCase.Blue, FinishCase.Rough, FinishCase.Coated])
        {
            List<(double Lamp, double Sky)> scores = [];
            foreach (SphereSet baked in UnderSkies.Materials.Select(name => Prepared.Set(name)))
            {
                var (set, finish, truth) = (baked.Base64(), settings.ToJs(), settings.Over(baked));
                Image lit = await page.Draw(new { set, finish, light = EngineChecks.Lamp.ToJs() }),
                    underSky = await page.Draw(new { set, finish, environment = "lobby", side = Side }),
                    traced = Renderer.Render(truth, UnderSkies.Settings("lobby", Side, samples: 1024));
                scores.Add((EngineChecks.LampScore(truth.Brdf, lit), EnvironmentScore.Measure(traced, underSky)));
            }

            log.WriteLine($"{settings.Name}: {string.Join(", ", scores.Select(it => $"{it.Lamp:F1}/{it.Sky:F1}"))}");
            Assert.InRange(scores.Average(score => score.Lamp), 45, 200);
            Assert.InRange(scores.Average(score => score.Sky), 38, 200);
        }
    }

    [Theory]
    [InlineData(null)]
    [InlineData("lobby")]
    public async Task FlakesGlintCloseUpAndAverageAndFadeToThePlainSet(string? sky)
    {
        const int Close = 512,
            Coarse = 8;

        // A block has only a few glints, so the mean is over several sizes too, each of which has other flakes.
        List<Image> flaked = [];
        foreach (double size in (double[])[0.01, 0.009, 0.008, 0.007])
        {
            flaked.Add((await Draw(Flakes with { FlakeSize = size }, sky, Close, 0))[0]);
        }

        Image plain = (await Draw(new("plain"), sky, Close, 0))[0],
            farPlain = (await Draw(new("plain"), sky, Side, 0))[0],
            farFlaked = (await Draw(Flakes, sky, Side, 0))[0];
        double close = ImageScore.Measure(plain, flaked[0]),
            averaged = ImageScore.Measure(Mean([plain], Coarse), Mean(flaked, Coarse)),
            far = ImageScore.Measure(farPlain, farFlaked);
        log.WriteLine($"{close:F1} dB close up, {averaged:F1} averaged and {far:F1} from afar");
        Assert.InRange(close, 10, 39);
        Assert.InRange(averaged, 40, 200);
        Assert.InRange(far, 40, 200);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("lobby")]
    public async Task GlintsOutlastASmallMoveAndChangeWithALargeOne(string? sky)
    {
        double[] angles = [0, 0.005, 0.5];
        var (plain, flaked) = (await Draw(new("plain"), sky, 256, angles), await Draw(Flakes, sky, 256, angles));
        float[][] glints =
        [
            .. plain.Zip(flaked, (a, b) => a.Data.Zip(b.Data, (x, y) => MathF.Sqrt(y.Y) - MathF.Sqrt(x.Y)).ToArray()),
        ];
        double Product(int i, int j) => glints[i].Zip(glints[j], (a, b) => (double)a * b).Sum();
        double Likeness(int i) => Product(0, i) / Math.Sqrt(Product(0, 0) * Product(i, i));

        log.WriteLine($"{Likeness(1):F3} and {Likeness(2):F3}");
        Assert.InRange(Likeness(1), 0.95, 1);
        Assert.InRange(Likeness(2), -1, 0.7);
    }

    private static Image Mean(List<Image> images, int side)
    {
        var small = new Image(side, side, hasAlpha: true);
        int width = images[0].Width,
            block = width / side;
        foreach (var (i, pixel) in images.SelectMany(image => image.Data.Index()))
        {
            small.Row(i / width / block)[i % width / block] += pixel / (block * block * images.Count);
        }

        return small;
    }

    private async Task<Image[]> Draw(FinishCase finish, string? environment, int side, params double[] angles)
    {
        using EnginePage page = await project.Open(chromium);
        await (environment is null ? Task.CompletedTask : page.LoadSky(environment));
        double[] light = EngineChecks.Lamp.ToJs();
        var job = new { set = Paint.Base64(), finish = finish.ToJs(), light, environment, side, angles };
        return Array.ConvertAll(
            await page.Page.EvaluateAsync<string[]>("job => finishInMotion(job)", job),
            Pictures.FromGl
        );
    }
}
