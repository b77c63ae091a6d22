using Lustra.Imaging;
using Lustra.Rendering;
using Lustra.SphereSets;

namespace Lustra.Tests.Web;

[Trait(Tier.Name, Tier.Slow)]
public class ThreeAntialiasingTests(Chromium chromium, WebProject project, ITestOutputHelper log)
{
    private const double Alpha = 0.1,
        Slope = 0.15;

    internal static readonly Lazy<SphereSet> Steel = new(() =>
        SphereSet.Bake(Material.Load(Outside.Data("nbrdf/merl/steel.h5")).Brdf)
    );

    private static readonly Lazy<SphereSet> SmoothMetal = new(() => SphereSet.Bake(Metal(Alpha)));

    [Theory]
    [InlineData(0, null)]
    [InlineData(38, null)]
    [InlineData(90, null)]
    [InlineData(null, "sky")]
    public async Task ASmallSteelBallKeepsItsLightAsItMoves(int? phi, string? environment)
    {
        using EnginePage page = await project.Open(chromium);
        await CheckFlicker(page, phi, environment, log);
    }

    internal static async Task CheckFlicker(EnginePage page, int? phi, string? environment, ITestOutputHelper log)
    {
        await page.LoadSky("sky");
        double[]? light = phi is null ? null : Directions.FromDegrees(phi.Value, 20).ToJs();
        string set = Steel.Value.Base64();
        Task<double[]> Totals(object job) => page.Page.EvaluateAsync<double[]>("job => totalsInMotion(job)", job);
        static double Flicker(double[] totals) => (totals.Max() - totals.Min()) / totals.Average();

        double[] byDefault = await Totals(new { set, light, environment }),
            without = await Totals(new { set, light, environment, antialias = false });
        log.WriteLine($"{Flicker(byDefault):P0} and {Flicker(without):P0}");
        Assert.InRange(Flicker(byDefault), 0, Math.Min(0.25, Flicker(without) / 2));
        if (phi is not null)
        {
            // A probe of this size resolves the highlight.
            const int Side = 1024;
            Image fine = Probe.Render(Steel.Value, Side, Directions.FromDegrees(phi.Value, 20), threads: 0);
            double total = fine.Data.Sum(pixel => (double)Vector3.Sum(pixel.AsVector3())) * Math.Pow(32.0 / Side, 2);
            Assert.InRange(byDefault.Average() / total, 0.9, 1.1);
        }
    }

    [Fact]
    public async Task ALargeSteelBallStaysSharp()
    {
        using EnginePage page = await project.Open(chromium);
        await page.LoadSky("lobby");
        var (set, light) = (Steel.Value.Base64(), EngineChecks.Lamp.ToJs());
        Task<Image> Draw(bool antialias) => page.Draw(new { set, light, environment = "lobby", side = 512, antialias });

        double score = EnvironmentScore.Measure(await Draw(false), await Draw(true));
        log.WriteLine($"{score:F1} dB");
        Assert.InRange(score, 50, 100);
    }

    // Mipmaps flatten the bumps. By Beckmann's rule they add twice their variance to alpha^2.
    [Fact]
    public async Task BumpsThatAreSmallerThanAPixelRoughenTheHighlight()
    {
        using EnginePage page = await project.Open(chromium);
        await CheckBumps(page, log);
    }

    internal static async Task CheckBumps(EnginePage page, ITestOutputHelper log)
    {
        string set = SmoothMetal.Value.Base64();
        Brdf rougher = Metal(Math.Sqrt((Alpha * Alpha) + (2 * Slope * Slope)));
        async Task<double> Score(bool antialias)
        {
            var job = new { set, slope = Slope, light = EngineChecks.Lamp.ToJs(), side = 64, antialias };
            string frame = await page.Page.EvaluateAsync<string>("job => bumpyBall(job)", job);
            return EngineChecks.LampScore(rougher, Pictures.FromGl(frame));
        }

        var (with, without) = (await Score(true), await Score(false));
        log.WriteLine($"{with:F1} and {without:F1} dB");
        Assert.InRange(with, Math.Max(30, without + 12), 100);

        // A flat map whose normals are short, as those of a JPEG are, has no bumps.
        var flat = new { set, slope = 0, length = 0.95, light = EngineChecks.Lamp.ToJs(), side = 64, antialias = true };
        Image smooth = Pictures.FromGl(await page.Page.EvaluateAsync<string>("job => bumpyBall(job)", flat));
        Assert.InRange(EngineChecks.LampScore(Metal(Alpha), smooth), 35, 100);
    }

    private static Brdf Metal(double alpha) =>
        Material.Load(FormattableString.Invariant($"ward:rd=0,rs=0.8,alpha={alpha}")).Brdf;
}
