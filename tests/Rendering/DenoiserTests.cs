using Lustra.Imaging;
using Lustra.Rendering;

namespace Lustra.Tests.Rendering;

public class DenoiserTests(ITestOutputHelper log) : RenderTest
{
    [Theory]
    [InlineData("gold")]
    [InlineData("car-paint")]
    [InlineData("marble")]
    [InlineData("maps")]
    [Trait(Tier.Name, Tier.Slow)]
    public void TheDefaultPictureIsCloserToAConvergedOneThanTheTracedOne(string material)
    {
        string source = material == "maps" ? Outside.Data("maps/factory_wall") : material;

        // Marble is slow, so only a part of it is drawn, at the default picture's scale.
        var (size, zoom, samples) = material == "marble" ? (48, 13, 1024) : (200, 1, 256);
        RenderSettings converged = new()
        {
            Width = size,
            Height = size,
            Zoom = zoom,
            Samples = samples,
            Seed = 1,
            Denoise = true,
        };
        string[] inputs = material == "maps" ? [.. Directory.GetFiles(source).Order(StringComparer.Ordinal)] : [source];
        var reference = new StoredReference(Material.Load(source), converged, inputs);
        reference.Get($"default-{material}").Save(PathTo("truth.png"));
        Image truth = Image.Load(PathTo("truth.png"));
        string scene = $"--size {size} --zoom {zoom}";
        double ratio = Error(Shown(source, scene), truth) / Error(Shown(source, $"{scene} --no-denoise"), truth);
        log.WriteLine($"{ratio:F2} of the error is left");
        Assert.InRange(ratio, 0, 1);
    }

    [Fact]
    public void AFloorInTheShadeOfABallHasNoGrain()
    {
        // The second difference along a row is nearly 0 on a smooth shadow, and noise is all that shows in it.
        static double Grain(Image image) =>
            Math.Sqrt(
                (
                    from y in Enumerable.Range(image.Height - 8, 8)
                    from x in Enumerable.Range(1, image.Width - 2)
                    select Math.Pow(image[x - 1, y].G - (2 * image[x, y].G) + image[x + 1, y].G, 2)
                ).Average()
            );

        const string Scene = "--mesh sphere --size 160";
        Assert.InRange(Grain(Render("gold", $"{Scene} --denoise")) / Grain(Render("gold", Scene)), 0, 0.1);
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void AThinHighlightKeepsItsLightAndItsWidth()
    {
        // The lamp's image on the cylinder is a line under two pixels wide.
        const string Material = "lambert:albedo=0.2+microfacet:alpha=0.01,weight=0.05",
            Scene = "--mesh cylinder --size 96 --env white --env-intensity 0.3 --area-light 0.5,0,4,0.3,4";
        const string Grained = "lambert:albedo=0.2+ward:rd=0,rs=0.05,alpha=0.01,alpha-y=0.5";
        foreach (string material in (string[])[Material, Grained])
        {
            Image truth = Render(material, $"{Scene} --samples 256"),
                denoised = Render(material, $"{Scene} --denoise --seed 1");
            float peak = truth.Row(48)[44..56].ToArray().Max(pixel => pixel.Y);
            int[] bright =

                [
                    .. Enumerable
                        .Range(0, truth.Data.Length)
                        .Where(i =>
                            truth.Data[i].Y > (peak + truth[40, 48].G) / 2
                            && Math.Abs((i % 96) - 50) < 4
                            && i / 96 is > 10 and < 86
                        ),
                ],
                beside = [.. bright.SelectMany(i => (int[])[i - 3, i + 3]).Except(bright)];
            Assert.InRange(bright.Length, 5, 160);
            Close.To(bright.Sum(i => truth.Data[i].Y), bright.Sum(i => denoised.Data[i].Y), 0.15);
            Close.To(beside.Sum(i => truth.Data[i].Y), beside.Sum(i => denoised.Data[i].Y), 0.1);
        }
    }

    [Theory]
    [InlineData(1e-3f)]
    [InlineData(1e3f)]
    public void TheBrightnessOfTheSceneDoesNotMatter(float intensity)
    {
        const string Scene = "--size 48 --samples 8 --denoise --env studio";
        Image plain = Render("gold", Scene),
            scaled = Render("gold", FormattableString.Invariant($"{Scene} --env-intensity {intensity}"));
        Assert.All(plain.Data.Zip(scaled.Data), pair => Close.To(pair.First.Y, pair.Second.Y / intensity, 0.01, 1e-4));
    }

    [Fact]
    public void AMatteBallUnderAWhiteSkyKeepsItsAlbedo() =>
        Assert.All(Disc(Render("lambert:albedo=0.4", "--probe --size 33 --env white --denoise")), pixel =>
            Close.To(new Rgb(0.4f), pixel.Value, 0.01)
        );

    [Theory]
    [InlineData("a.png", "", "--denoise")]
    [InlineData("a.jpg", "", "--denoise")]
    [InlineData("a.png", "--samples 6", "--denoise")]
    [InlineData("a.exr", "", "--no-denoise")]
    [Trait(Tier.Name, Tier.Slow)]
    public void ItIsOnOnlyForAScreenPicture(string name, string options, string same)
    {
        byte[] Picture(string flag)
        {
            Succeed([
                "render",
                "gold",
                "-o",
                PathTo(name),
                .. $"--size 24 {options} {flag}".Split(' ', StringSplitOptions.RemoveEmptyEntries),
            ]);
            return File.ReadAllBytes(PathTo(name));
        }

        Assert.Equal(Picture(same), Picture(""));
        Assert.NotEqual(Picture(same == "--denoise" ? "--no-denoise" : "--denoise"), Picture(""));
    }

    [Theory]
    [InlineData("1x1")]
    [InlineData("37x19")]
    public void TheThreadCountChangesNothing(string size)
    {
        string scene = $"--size {size} --denoise --transparent";
        Image one = Render("copper", $"{scene} --threads 1");
        Assert.Equal(one.Data, Render("copper", $"{scene} --threads 3").Data);
        Assert.All(one.Data, pixel => Assert.InRange(pixel.W, 0, 1));
    }

    [Fact]
    public void APictureTooLargeToDenoiseIsRefusedAtOnce()
    {
        Refuse("pixels to denoise", "render", "gold", "-o", PathTo("a.png"), "--size", "4200", "--denoise");
        Assert.Throws<LustraException>(
            new RenderSettings
            {
                Width = 4097,
                Height = 4096,
                Denoise = true,
            }.Validate
        );
    }

    [Fact]
    public void ADefaultPictureTooLargeToDenoiseSaysSo()
    {
        // The missing mesh ends the run before 17 million pixels are traced.
        var result = Run("render", "gold", "-o", PathTo("a.png"), "--size", "4200", "--mesh", PathTo("none.obj"));
        Assert.Contains("too large for the denoiser", result.Error, StringComparison.Ordinal);
    }

    private static double Error(Image image, Image truth) =>
        image.Data.Zip(truth.Data, (a, b) => (Vector4.SquareRoot(a) - Vector4.SquareRoot(b)).LengthSquared()).Average();

    private Image Shown(string material, string options)
    {
        Succeed(["render", material, "-o", PathTo("shown.png"), .. options.Split(' ')]);
        return Image.Load(PathTo("shown.png"));
    }
}
