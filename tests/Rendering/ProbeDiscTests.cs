using Lustra.Imaging;
using Lustra.Rendering;

namespace Lustra.Tests.Rendering;

public class ProbeDiscTests : ImageTest
{
    [Theory]
    [InlineData("grace_probe", EnvironmentLayout.Angular)]
    [InlineData("hall mirror-ball", EnvironmentLayout.MirrorBall)]
    [InlineData("hall", null)]
    public void ADiscWithNoDetailIsToldByItsNameOrRefused(string name, EnvironmentLayout? expected)
    {
        string path = Pictures.Paint(PathTo($"{name}.pfm"), 64, 64, (x, y) =>
            new(Vector2.Distance(new(x, y), new(0.5f)) switch { < 0.1f => 9, < 0.5f => 1, _ => 0 })
        );
        if (expected is null)
        {
            Refuse("--env-layout mirror-ball", "render", "lambert", "--env", path, "-o", PathTo("a.png"));
            return;
        }

        var told = EnvironmentMap.Load(path);
        Close.To(EnvironmentMap.Load(path, layout: expected).ToImage(), told.ToImage(), 0);
        Assert.True(Assert.Single(told.Warnings).IsDecision);
    }

    [Theory]
    [InlineData(EnvironmentLayout.Angular)]
    [InlineData(EnvironmentLayout.MirrorBall)]
    public void ARealSceneIsToldByItsDetail(EnvironmentLayout layout)
    {
        Image sky = Image.Load(Outside.Data("environments/sunrise_1k.hdr"));
        string path = Pictures.Paint(PathTo("a.pfm"), 320, 320, (x, y) =>
        {
            Vector2 point = new((2 * x) - 1, 1 - (2 * y));
            float angle =
                layout == EnvironmentLayout.Angular ? MathF.PI * point.Length() : 2 * MathF.Asin(point.Length());
            Vector3 toward = new(Vector2.Normalize(point) * MathF.Sin(angle), MathF.Cos(angle));
            return point.Length() >= 1
                ? default
                : sky[(int)(float.Atan2Pi(toward.X, toward.Z) * 511) + 512, (int)(float.AcosPi(toward.Y) * 511)];
        });
        Assert.Equal(layout, EnvironmentShape.Tell(Image.Load(path), []));
    }

    [Fact]
    public void APanoramaOfAnOddShapeIsToldByItsSeamAndItsPoles()
    {
        string path = Pictures.Paint(PathTo("a.pfm"), 48, 48, (x, y) =>
            new(1 + (float.SinPi(y) * float.SinPi(2 * x)), y, 1)
        );
        Assert.True(Assert.Single(EnvironmentMap.Load(path).Warnings).IsDecision);
        Pictures.Paint(path, 48, 48, (x, y) => new(x, y, 1));
        Refuse("--env-layout lat-long", "render", "lambert", "--env", path, "-o", PathTo("a.png"));
    }
}
