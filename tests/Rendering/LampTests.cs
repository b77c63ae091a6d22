using Lustra.Imaging;

namespace Lustra.Tests.Rendering;

public class LampTests : RenderTest
{
    // A wall, and a small square half a unit in front of its centre.
    private const string WallAndSquare =
        "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nv -.2 -.2 .5\nv .2 -.2 .5\nv .2 .2 .5\nv -.2 .2 .5\nf 1 2 3 4\nf "
        + "5 6 7 8\n";

    [Theory]
    [InlineData(0, 0)]
    [InlineData(60, 90)]
    [InlineData(-120, 30)]
    public void ADirectionalLightGivesTheCosineLaw(int phi, int gamma)
    {
        Image image = Render("lambert:albedo=0.5", $"--probe --size 33 --light {phi},{gamma},1/2/4");
        var (sin, cos) = float.SinCosPi(phi / 180f);
        Vector3 light = new(sin * float.CosPi(gamma / 180f), sin * float.SinPi(gamma / 180f), cos);
        Assert.All(Disc(image), pixel =>
            Close.To(new Rgb(0.5f, 1, 2) * MathF.Max(Vector3.Dot(pixel.Normal, light), 0), pixel.Value, 1e-4, 1e-5)
        );
        Assert.Equal(default, image[0, 0]);
    }

    [Fact]
    public void PointLightsFallOffWithTheSquareAndAdd()
    {
        static float From(Vector3 lamp, Vector3 point) =>
            MathF.Max(Vector3.Dot(point, lamp - point), 0) / MathF.Pow(Vector3.Distance(lamp, point), 3);

        Image image = Render(White, "--probe --size 33 --point-light 0,0,2 --point-light -3,1,1,5");
        Close.To(1 + (5 * From(new(-3, 1, 1), Vector3.UnitZ)), image[16, 16].R, 1e-4);
        Assert.All(Disc(image), pixel =>
            Close.To(
                From(new(0, 0, 2), pixel.Normal) + (5 * From(new(-3, 1, 1), pixel.Normal)),
                pixel.Value.R,
                1e-4,
                1e-5
            )
        );
    }

    [Fact]
    public void AMeshOfASphereShadesLikeTheProbeUpToItsTerminator()
    {
        // The zoom undoes the margin.
        Image mesh = Render(
            "copper",
            "--mesh sphere --orthographic --zoom 1.12 --size 48 --samples 1 --light 70,40 --orbit 25,35"
        );
        Image probe = Render("copper", "--probe --size 48 --light 70,40");
        Assert.All(Disc(probe).Zip(Disc(mesh)).Where(pair => pair.First.Normal.Z > 0.2f), pair =>
            Close.To(pair.First.Value, pair.Second.Value, 0.02, 0.002)
        );
    }

    [Fact]
    public void AShadowFallsAwayFromTheLightUnlessSwitchedOff()
    {
        const string Options = "--orthographic --size 56 --samples 1 --light 45 --mesh";
        Image shadowed = Render(White, Options, Write("wall.obj", WallAndSquare)),
            open = Render(White, Options, PathTo("wall.obj"), "--no-shadows");
        Assert.Equal(0, shadowed[15, 28].R);
        Close.To(Math.Sqrt(0.5), shadowed[41, 28].R, 1e-5);
        Close.To(Math.Sqrt(0.5), open[15, 28].R, 1e-5);
    }

    [Fact]
    public void PerspectiveEnlargesWhatIsNearAndOrbitShowsItFromTheRight()
    {
        // A lamp between the two lights the wall and leaves the front of the square black.
        string mesh = Write("wall.obj", WallAndSquare);
        int Width(string options) =>
            Render(White, $"--size 200 --samples 1 --point-light 0,0,0,0.01 {options} --mesh", mesh)
                .Row(100)[50..150]
                .Count(Vector4.UnitW);

        Close.To(0.4 / 2 * 200 / 1.12, Width("--orthographic"), 0, 1.5);
        float distance = 2 * MathF.Sqrt(2 + (0.25f * 0.25f));
        Close.To(0.4 / 2 * 200 / 1.12 * (distance + 0.25) / (distance - 0.25), Width("--fov 60"), 0, 1.5);
        Image orbited = Render(
            White,
            "--size 200 --samples 1 --point-light 0,0,0,0.01 --orthographic --orbit 30 --mesh",
            mesh
        );
        Assert.Equal((true, false), (orbited[75, 100].R == 0, orbited[120, 100].R == 0));
    }

    [Fact]
    public void AntiAliasedCoverageIsTheAreaOfTheDisc()
    {
        Image image = Render(White, "--mesh sphere --orthographic --size 24 --samples 64 --light 0 --transparent");
        Close.To(Math.PI / 4 / (1.12 * 1.12), image.Data.Average(pixel => pixel.W), 0.003);
        Assert.InRange(image.Data.Count(pixel => pixel.W is > 0 and < 1), 50, 120);
        Assert.Equal(0, image.Alpha(0, 0));
    }

    [Fact]
    public void TheBackgroundTakesTheColourAskedFor() =>
        Close.To(
            new Rgb(0.1f, 0.2f, 0.3f),
            Render(White, "--size 30x20 --light 0 --background 0.1/0.2/0.3")[29, 0],
            1e-5
        );

    [Theory]
    [InlineData("ball")]
    [InlineData("sphere")]
    [InlineData("cylinder")]
    [InlineData("knot")]
    [Trait(Tier.Name, Tier.Slow)]
    public void TheDefaultPictureIsFramedLitAndTheSameOnAnyThreads(string mesh)
    {
        Image one = Render("gold", $"--mesh {mesh} --size 40 --threads 1"),
            three = Render("gold", $"--mesh {mesh} --size 40 --threads 3");
        Assert.Equal(one.Data, three.Data);
        Assert.InRange(Mean(one).Luminance, 0.2, 0.8);
        Image outline = Render("gold", $"--mesh {mesh} --size 40 --transparent --no-floor");
        Assert.InRange(outline.Data.Average(pixel => pixel.W), 0.3, 0.8);
        Assert.All(Enumerable.Range(0, 40), i =>
            Assert.Equal(0, outline.Alpha(i, 0) + outline.Alpha(i, 39) + outline.Alpha(0, i) + outline.Alpha(39, i))
        );
    }
}
