using Lustra.Analysis;
using Lustra.Imaging;
using Lustra.Rendering;

namespace Lustra.Tests.Rendering;

public class PathTracingTests : RenderTest
{
    // An open box, seen through its mouth.
    private const string Box =
        "v -1 -1 1\nv 1 -1 1\nv 1 1 1\nv -1 1 1\nv -1 -1 -1\nv 1 -1 -1\nv 1 1 -1\nv -1 1 -1\nf 5 6 7 8\nf 1 2 6 5\nf "
        + "2 3 7 6\nf 3 4 8 7\nf 4 1 5 8\n";

    public static TheoryData<string> RglNames =>
        [.. Sweep.Over(Outside.RglMaterials, "chm_mint", "cc_ibiza_sunset")];

    [Theory]
    [InlineData("knot", "both")]
    [InlineData("box", "both")]
    [InlineData("box", "light")]
    [Trait(Tier.Name, Tier.Slow)]
    public void WhiteLambertVanishesUnderAWhiteSkyGivenEnoughBounces(string mesh, string sampling)
    {
        mesh = mesh == "box" ? Write("box.obj", Box) : mesh;
        Image enough = Render(
            White,
            $"--env white --size 12 --samples 4096 --bounces 200 --sampling {sampling} --mesh",
            mesh
        );
        Close.To(1, Mean(enough).G, 0.003);
        Assert.All(enough.Halved().Data, pixel => Close.To(1, pixel.Y, 0.04));
        Assert.InRange(Mean(Render(White, "--env white --size 24 --samples 64 --bounces 0 --mesh", mesh)).G, 0, 0.96);
    }

    // From the middle of a cube's face the opposite face has a form factor of 0.2395.
    [Fact]
    public void NoBouncesIsDirectLightAlone() =>
        Close.To(
            0.2395,
            Render(White, "--env white --size 1 --zoom 1000 --samples 8192 --bounces 0 --mesh", Write("box.obj", Box))[
                0,
                0
            ].R,
            0.01
        );

    [Theory]
    [InlineData("gold")]
    [InlineData("brushed-metal")]
    [InlineData("clay")]
    [InlineData("road-sign")]
    [InlineData("shirley-diffuse:rd=0.3+mirror:fresnel=schlick")]
    [InlineData("rgl/cc_ibiza_sunset_rgb.bsdf")]
    [InlineData("rgl/chm_mint_rgb.bsdf")]
    [InlineData("nbrdf/merl/alum-bronze.h5")]
    [Trait(Tier.Name, Tier.Slow)]
    public void UnderAWhiteSkyTheProbeShowsTheQuadratureAlbedo(string material)
    {
        material = Path.HasExtension(material) && material.Contains('/') ? Outside.Data(material) : material;
        Brdf brdf = Material.Load(material).Brdf;
        Assert.All(Disc(Render(material, "--probe --env white --size 6 --samples 32768")), pixel =>
            Close.To(brdf.Albedo(Probe.FrameAt(new(pixel.Normal)).ToLocal(new(Vector3.UnitZ))[0]), pixel.Value, 0.01)
        );
    }

    [Theory]
    [InlineData("--env studio")]
    [InlineData("--area-light 2,2,2,0.8,5 --area-light -2,0.5,1,0.4 --floor")]
    [InlineData("--rect-light 2,2,2,3,2,5 --rect-light -2,0,1,1,6,2,0,-1,0 --floor")]
    [Trait(Tier.Name, Tier.Slow)]
    public void EveryWayOfSamplingConvergesToOneImage(string lights)
    {
        Image Draw(string sampling) =>
            Render(
                    "ggx:rd=0.3,f0=0.3,alpha=0.4",
                    $"--size 8 --bounces 1 --samples 8192 --sampling {sampling} {lights}"
                )
                .Halved();

        Image both = Draw("both");
        Close.To(both, Draw("light"), 0.03, 0.002);
        Close.To(both, Draw("brdf"), 0.05, 0.004);
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void ErrorFallsAtLeastAsTheRootOfTheSamples()
    {
        Image Draw(int samples, int seed) =>
            Render("ggx:rd=0.4,f0=0.1,alpha=0.3", $"--env studio --floor --size 32 --samples {samples} --seed {seed}");
        double Noise(int samples) =>
            Math.Sqrt(Draw(samples, 1).Data.Zip(Draw(samples, 2).Data, Vector4.DistanceSquared).Average());

        Assert.InRange(Noise(16) / Noise(1024), 8, 64);
    }

    [Fact]
    public void AClampLimitsBouncedLightAndLeavesDirectLight()
    {
        float Pixel(string options) =>
            Render(White, $"--env white --size 1 --zoom 1000 --samples 1024 {options} --mesh", Write("box.obj", Box))[
                0,
                0
            ].R;

        float direct = Pixel("--bounces 0");
        Close.To(direct + ((Pixel("--bounces 1") - direct) / 2), Pixel("--bounces 1 --clamp 0.5"), 1e-3);
    }

    [Fact]
    public void TheSeedAloneDecidesTheNoise()
    {
        const string Options = "--env studio --floor --area-light 1,2,2,0.3 --size 37x21 --samples 9";
        Image first = Render("skin", $"{Options} --seed 5 --threads 1");
        Assert.Equal(first.Data, Render("skin", $"{Options} --seed 5 --threads 4").Data);
        Assert.NotEqual(first.Data, Render("skin", $"{Options} --seed 6").Data);
    }

    [Theory]
    [InlineData(0, 0.75f)]
    [InlineData(90, 0)]
    [InlineData(-90, 0.5f)]
    public void AMirrorShowsTheEnvironmentTurnedAndScaled(int rotation, float u)
    {
        // A normal 45 degrees to the right reflects +X, and one 45 degrees up the zenith.
        string map = Pictures.Paint(PathTo("map.exr"), 256, 128, (x, y) =>
            new(1 + float.SinPi(2 * x), 1 + float.CosPi(2 * x), y)
        );
        Image image = Render(
            "mirror",
            $"--probe --size 99 --samples 1 --env-rotation {rotation} --env-intensity 2 --env",
            map
        );
        Close.To(new Rgb(1 + float.SinPi(2 * u), 1 + float.CosPi(2 * u), 0.5f) * 2, image[84, 49], 0, 0.01);
        Close.To(0, image[49, 14].B, 0, 0.01);
        Assert.Equal(default, image[0, 0]);
    }

    [Fact]
    public void OneBrightPixelLightsTheProbeAsItsIntegralSays()
    {
        // Behind the camera and just above the horizon, in a map larger than the sampling table.
        string map = Pictures.Paint(PathTo("sun.exr"), 2048, 1024, (x, y) =>
            new((int)(x * 2048) == 0 && (int)(y * 1024) == 511 ? 1e5f : 0)
        );
        Close.To(
            1e5 * Math.PI / (1024 * 1024),
            Render(White, "--probe --size 1 --samples 4096 --env", map)[0, 0].R,
            0.01
        );
    }

    [Fact]
    public void AnAreaLightGivesAPointsLightAndASoftShadow()
    {
        Close.To(2.0 / 9, Render(White, "--probe --size 1 --samples 1024 --area-light 0,0,4,1.5,2")[0, 0].R, 0.005);
        int Penumbra(string light) =>
            Render(White, $"--mesh sphere --floor --transparent --zoom 0.4 --size 48 --samples 64 {light}")
                .Data.Count(p => p.W is > 0.1f and < 0.9f);

        Assert.InRange(Penumbra("--area-light -2,4,2,1.5"), 2 * Penumbra("--point-light -2,4,2"), 48 * 48);
    }

    [Fact]
    public void AFloorUnderABallGetsWhatTheBallDoesNotHide()
    {
        // Seen from straight above, a point at distance d from the ball's centre loses 1 / d^3 of a white sky.
        Image image = Render(
            "lambert:albedo=0",
            "--mesh sphere --env white --floor --orthographic --orbit 0,90 --zoom 0.64 --size 9 --samples 4096"
        );
        Close.To(0.45 * (1 - Math.Pow(1 + Math.Pow(4 * 4 / 9.0, 2), -1.5)), image[8, 4].R, 0.005);
    }

    [Theory]
    [MemberData(nameof(RglNames))]
    [Trait(Tier.Name, Tier.Slow)]
    [Trait(Sweep.Name, Sweep.Sample)]
    public void ADefaultSetMatchesItsSourceAtSunset(string name)
    {
        RenderSettings settings = new()
        {
            IsProbe = true,
            IsTransparent = true,
            Width = 48,
            Height = 48,
            Samples = 512,
            Environment = EnvironmentMap.Load(Outside.Data("environments/venice_sunset_1k.hdr")),
        };
        Image Draw(Brdf brdf) =>
            Renderer.Render(new(brdf, name), settings, stop: TestContext.Current.CancellationToken);

        Assert.InRange(ImageScore.Measure(Draw(Outside.Rgl(name)), Draw(Prepared.Set(name, 32768))), 35, 100);
    }

    [Fact]
    public void StoppingEarlyGivesAWholeImageOfTheRightBrightness()
    {
        using var stop = new CancellationTokenSource();
        RenderSettings settings = new()
        {
            IsProbe = true,
            Width = 40,
            Height = 40,
            Samples = 100_000,
            Environment = EnvironmentMap.Load("white"),
        };
        var progress = new ProgressLog(share =>
        {
            if (share > 2e-4)
            {
                stop.Cancel();
            }
        });
        Image image = Renderer.Render(Material.Load("lambert:albedo=0.5"), settings, progress, stop.Token);
        Assert.InRange(progress.Shares.Last(), 1e-4, 0.01);
        Assert.All(Disc(image), pixel => Close.To(0.5, pixel.Value.R, 1e-4));
    }

    [Fact]
    public void TheProgressBarTellsTheTimeLeft() =>
        Assert.EndsWith(" 25%  1:30 left", Lustra.Cli.ProgressBar.Line("Rendering", 0.25, TimeSpan.FromSeconds(30)));

    [Fact]
    public void SeveralMaterialsStandSideBySide()
    {
        Image image = Render(
            "lambert:albedo=0.1",
            "lambert:albedo=0.2 lambert:albedo=0.3 --probe --size 9 --light 0 --columns 2"
        );
        Assert.Equal((18, 18), (image.Width, image.Height));
        Close.To(new Rgb(0.1f, 0.2f, 0.3f), new(image[4, 4].R, image[13, 4].R, image[4, 13].R), 1e-5);
    }

    [Fact]
    public void ATurntableTurnsTheObjectUnderStillLight()
    {
        Image Frame(string name, int number) => Image.Load(PathTo($"{name}-000{number}.exr"));

        Succeed(
            "render",
            "chalk",
            "--probe",
            "--env",
            "sky",
            "--size",
            "8",
            "--samples",
            "2048",
            "--turntable",
            "4",
            "-o",
            PathTo("ball.exr")
        );
        Close.To(Frame("ball", 1), Frame("ball", 2), 0.02);
        Succeed(
            "render",
            White,
            "--mesh",
            Write("box.obj", Box),
            "--light",
            "0",
            "--size",
            "9",
            "--orthographic",
            "--turntable",
            "8",
            "-o",
            PathTo("box.exr")
        );
        Close.To(
            new Rgb(1, MathF.Sqrt(0.5f), 1),
            new(Frame("box", 1)[5, 4].R, Frame("box", 2)[5, 4].R, Frame("box", 3)[5, 4].R),
            1e-4
        );
        Assert.Equal(8, Directory.GetFiles(Folder, "box-*.exr").Length);
    }
}
