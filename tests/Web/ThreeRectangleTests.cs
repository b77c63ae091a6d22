using Lustra.Imaging;
using Lustra.Rendering;
using Lustra.SphereSets;

namespace Lustra.Tests.Web;

/// <summary>Sets under three's <c>RectAreaLight</c>, on a page that never loads three's tables for it.</summary>
[Trait(Tier.Name, Tier.Slow)]
public class ThreeRectangleTests(Chromium chromium, WebProject project, ITestOutputHelper log)
{
    private const int Side = 32;

    private static readonly Softbox[] OddLamps = [Softbox.Small, Softbox.Strip, Softbox.Huge];

    private static readonly Lazy<SphereSet> Mirror = new(() => SphereSet.Bake(Material.Load("mirror").Brdf));

    [Fact]
    [Trait(Sweep.Name, Sweep.Sample)]
    public async Task MeasuredMaterialsMatchThePathTracer()
    {
        Softbox[] lamps = [.. Softbox.AllRound, .. OddLamps];
        List<double[]> scores = [];
        foreach (string name in Sweep.Over(Outside.RglMaterials, "cc_ibiza_sunset", "cc_green_malachite"))
        {
            Brdf source = Outside.Rgl(name);
            scores.Add(await Scores(Prepared.Set(name), lamps, lamp => lamp.Trace(source, Side, 256)));
        }

        Assert.InRange(scores.Average(row => row[..^OddLamps.Length].Average()), 40, 100);
        Assert.All(lamps.Index(), lamp => Assert.InRange(scores.Average(row => row[lamp.Index]), 35, 100));
    }

    [Fact]
    public async Task WhiteLambertMatchesTheClosedFormAcrossTheHorizon() =>
        Assert.All(
            await Scores(EngineChecks.White, [.. Softbox.AllRound, .. OddLamps], lamp => lamp.OnWhite(Side)),
            score => Assert.InRange(score, 60, 200)
        );

    [Theory]
    [InlineData("anisotropic-v1-taps-v1")]
    [InlineData("aligned-v1")]
    [InlineData("classic-v1")]
    public async Task EveryKindOfSetMatchesItsOwnQuadrature(string file)
    {
        SphereSet set = SphereSet.Load(StoredFiles.PathOf($"{file}.ktx2"));
        double[] scores = await Scores(set, Softbox.AllRound[..3], lamp => lamp.Integrate(set, Side));
        Assert.InRange(scores.Min(), 44, 100);
    }

    [Fact]
    public async Task AStreakFollowsAGrainThatIsTurnedFromTheTangent()
    {
        Brdf source = Grained.Source(Grained.Slanted);
        SphereSet set = Grained.Set(Grained.Slanted);
        double[] scores = await Scores(set, Softbox.AllRound[..3], lamp => lamp.Integrate(source, Side));
        Assert.InRange(scores.Min(), 40, 100);
    }

    [Fact]
    public async Task AMirrorShowsACrispRectangleAtItsRadiance()
    {
        const int Fine = 128;
        const float Edge = 0.04f;
        Softbox[] lamps = [Softbox.At(0, 0), Softbox.At(115, 0), Softbox.Huge];
        foreach (var (lamp, frame) in lamps.Zip(await Draw(Mirror.Value, lamps, Fine)))
        {
            float[] Where(Func<float, bool> isWanted) =>
                [
                    .. from at in Softbox.Disc(Fine, minCosine: 0.3f)
                    where isWanted(lamp.Margin(at.Normal))
                    select frame.Data[at.Pixel].Y / lamp.Radiance,
                ];

            Assert.InRange(Where(margin => margin > Edge).Min(), 0.95, 1.01);
            Assert.InRange(Where(margin => margin > Edge).Max(), 0.95, 1.01);
            Assert.InRange(Where(margin => margin < -Edge).Max(), 0, 0.01);
        }
    }

    [Fact]
    public async Task ABlendIsTheMeanOfItsSets()
    {
        SphereSet glossy = Prepared.Set("cc_green_malachite");
        Softbox[] lamp = [Softbox.At(40, 30)];
        var (first, second) = ((await Draw(EngineChecks.White, lamp))[0], (await Draw(glossy, lamp))[0]);
        Image blend = (await Draw(EngineChecks.White, lamp, second: glossy))[0];
        Assert.All(Softbox.Disc(Side), at =>
            Close.To(
                Rgb.From(Vector4.Lerp(first.Data[at.Pixel], second.Data[at.Pixel], 0.25f)),
                Rgb.From(blend.Data[at.Pixel]),
                0.01,
                1e-4
            )
        );
    }

    // The surface is a square about the origin that faces the camera, and the lamps are of radiance 1.
    [Fact]
    public async Task LampsAtTheLimitsGiveTheAlbedoOrNothing()
    {
        static object Lamp(double[] center, double width, double height, params double[] target) =>
            new { center, width, height, radiance = 1, target };

        (object Lamp, float Least, float Most)[] cases =
        [
            (Lamp([0, 0, 0.01], 1000, 1000, 0, 0, 0), 0.97f, 1.03f),
            (Lamp([0, 0, 1], 3, 2, 0, 0, 2), 0, 0),
            (Lamp([0, 0, -1], 3, 2, 0, 0, 0), 0, 0),
            (Lamp([0, 0, 1], 0, 2, 0, 0, 0), 0, 0),
            (Lamp([0, 0, 1e4], 1e-4, 1e-4, 0, 0, 0), 0, 1e-6f),
            (Lamp([0, 0, 0], 3, 2, 0, 0, 1), 0, 1.03f),
            (Lamp([1f / Side, 0, 0], 3, 2, 1, 0, 0), 0, 0.6f),
        ];
        foreach (SphereSet set in (SphereSet[])[EngineChecks.White, Mirror.Value])
        {
            var job = new { set = set.Base64(), lamps = cases.Select(each => each.Lamp), side = Side, isFlat = true };
            foreach (var ((_, least, most), frame) in cases.Zip(await Frames("underRectangles", job)))
            {
                Assert.All(frame.Data, pixel => Assert.InRange(pixel.Y, least, most + 1e-9f));
            }
        }
    }

    [Theory]
    [InlineData(3)]
    [InlineData(0.3)]
    public async Task ASmallMirrorKeepsItsLightAsItMoves(float width)
    {
        Softbox lamp = Softbox.At(40, 30) with { Width = width, Height = width / 1.5f };
        string set = Mirror.Value.Base64();
        async Task<double[]> Totals(bool antialias) =>
            Array.ConvertAll(
                await Frames("movingUnderRectangle", new { set, lamp = lamp.ToJs(), antialias }),
                frame => (double)frame.Data.Sum(pixel => pixel.Y)
            );
        static double Flicker(double[] totals) => (totals.Max() - totals.Min()) / totals.Average();

        // The ball is half the size of the probe, and 16 pixels wide.
        var twiceAsLarge = new Softbox(2 * lamp.Center, 2 * lamp.Width, 2 * lamp.Height, lamp.Radiance);
        double expected = twiceAsLarge.OnMirror(512).Data.Average(pixel => pixel.Y) * 16 * 16;
        var (with, without) = (await Totals(true), await Totals(false));
        log.WriteLine($"{Flicker(with):P0} and {Flicker(without):P0}, of {with.Average() / expected:F2}");
        Assert.InRange(Flicker(with), 0, Math.Min(0.25, Flicker(without) / 2));
        Assert.InRange(with.Average() / expected, 0.85, 1.15);
    }

    private async Task<double[]> Scores(SphereSet set, Softbox[] lamps, Func<Softbox, Image> truth)
    {
        double[] scores =
        [
            .. lamps.Zip(await Draw(set, lamps), (lamp, frame) => EnvironmentScore.Measure(truth(lamp), frame)),
        ];
        log.WriteLine(string.Join(", ", scores.Select(score => $"{score:F1}")));
        return scores;
    }

    private Task<Image[]> Draw(SphereSet set, Softbox[] lamps, int side = Side, SphereSet? second = null) =>
        Frames(
            "underRectangles",
            new { set = set.Base64(), second = second?.Base64(), lamps = lamps.Select(lamp => lamp.ToJs()), side }
        );

    private async Task<Image[]> Frames(string function, object job)
    {
        using EnginePage page = await project.Open(chromium);
        string[] encoded = await page.Page.EvaluateAsync<string[]>($"job => {function}(job)", job);
        Image[] frames = Array.ConvertAll(encoded, Pictures.FromGl);
        Assert.DoesNotContain(
            frames.SelectMany(frame => frame.Data).Select(Rgb.From),
            pixel => !(pixel.Min >= 0 && float.IsFinite(pixel.Luminance))
        );
        return frames;
    }
}
