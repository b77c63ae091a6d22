using Lustra.Imaging;

namespace Lustra.Tests.Rendering;

public class RectangleLampTests : RenderTest
{
    private const int Side = 12;

    private static readonly Dictionary<string, Softbox> Lamps = new()
    {
        ["in front"] = Softbox.At(40, 30),
        ["behind"] = Softbox.At(115, 0),
        ["small"] = Softbox.Small,
        ["strip"] = Softbox.Strip,
        ["huge"] = Softbox.Huge,
        ["cutting the ball"] = new(new(0.3f, 0.2f, 0.5f), 400, 300, 1),
    };

    public static TheoryData<string> Names => [.. Lamps.Keys];

    // Sampling the lamp alone shows any error in its pdf, which MIS would partly hide.
    [Theory]
    [MemberData(nameof(Names))]
    public void WhiteLambertMatchesTheClosedForm(string name)
    {
        Softbox lamp = Lamps[name];
        Assert.All(["light", "both"], sampling =>
            Close.To(lamp.OnWhite(Side), lamp.Trace(Material.Load(White).Brdf, Side, 4096, sampling), 0.004, 0.001)
        );
    }

    [Theory]
    [InlineData("in front")]
    [InlineData("behind")]
    [InlineData("strip")]
    public void AGlossyModelMatchesQuadrature(string name)
    {
        Brdf glossy = Material.Load("ggx:rd=0.1,f0=0.9/0.6/0.2,alpha=0.2").Brdf;
        Close.To(Lamps[name].Integrate(glossy, Side, cells: 96), Lamps[name].Trace(glossy, Side, 4096), 0.01, 0.001);
    }

    [Fact]
    public void APerfectMirrorShowsTheRectangleAtItsRadiance()
    {
        Softbox lamp = new(new(1, 2, 3), 3, 2, 6);
        Image image = Render("mirror", "--probe --size 64 --samples 1 --rect-light 1,2,3,3,2,6");
        Close.To(lamp.OnMirror(64), image, 1e-4);
        Assert.InRange(image.Data.Count(pixel => pixel.X > 0), 80, 400);
    }

    [Fact]
    public void ItShinesTowardItsTargetAloneAndMovesWithTheCamera()
    {
        Image Draw(string options) => Render(White, $"--mesh sphere --size 8 --samples 256 --bounces 0 {options}");

        Image usual = Draw("--rect-light 2,1,3,3,1");
        Assert.InRange(Mean(usual).R, 0.01, 1);
        Close.To(usual, Draw("--rect-light 2,1,3,3,1,1,-2,-1,-3 --orbit 70,40"), 0.03, 0.002);
        Assert.Equal(default, Mean(Draw("--rect-light 2,1,3,3,1,1,4,2,6")));
    }

    // Straight above, no direction is level, and the width runs along X.
    [Fact]
    public void OverheadItIsTheLimitOfALampInFront() =>
        Close.To(
            new Softbox(new(0, 3, 1e-3f), 6, 1, 1).OnWhite(Side),
            Render(White, $"--probe --size {Side} --samples 2048 --rect-light 0,3,0,6,1"),
            0.004,
            0.001
        );
}
