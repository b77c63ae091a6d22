using Lustra.Imaging;

namespace Lustra.Tests.Materials;

public class InlineSumTests : MapPackTest
{
    public InlineSumTests()
    {
        Write("a.json", """{"model": "lambert", "albedo": 0.1}""");
        Write("a+b.json", """{"model": "lambert", "albedo": 0.02}""");
        Write("gold.json", """{"model": "lambert", "albedo": 0.04}""");
    }

    [Theory]
    [InlineData("a.json+lambert:albedo=0.2", 0.3f)]
    [InlineData("lambert:albedo=0.2+a.json", 0.3f)]
    [InlineData("lambert:albedo=0.02e+1 + ./a.json:weight=0.5 + lambert:albedo=0.3+lambert:albedo=0.1", 0.65f)]
    [InlineData("a+b.json+a.json", 0.12f)]
    [InlineData("gold.json+lambert:albedo=0.2,weight=2+a+b.json", 0.46f)]
    [InlineData("blend:second=lambert,albedo=0.02,first=a+b.json", 0.02f)]
    public void FilesAndModelsAdd(string text, float albedo) =>
        AssertIs(
            FormattableString.Invariant($"lambert:albedo={albedo}"),
            Material.Load(text, new() { Folder = Folder })
        );

    [Theory]
    [InlineData("lost.binary+lambert", "lost.binary: no such file")]
    [InlineData("lambert:albedo=0.2+lost.binary", "lost.binary: no such file")]
    [InlineData("x+y.binary", "x+y.binary: no such file")]
    [InlineData("a.json+lambrt", "'lambrt'. Did you mean 'lambert'?")]
    [InlineData("a.json+lambert:albdo=1", "no parameter 'albdo'")]
    public void AMistakeIsNamed(string text, string words) =>
        Assert.Contains(
            words,
            Assert.Throws<LustraException>(() => Material.Load(text, new() { Folder = Folder })).Message
        );

    [Fact]
    public void AScaleKeepsTheLightThatSpreadsUnderTheSurface()
    {
        float Draw(params string[] flags)
        {
            Succeed([
                "render",
                "marble:scale=2",
                "--probe",
                "--size",
                "8",
                "--samples",
                "16",
                "--bounces",
                "0",
                "--light",
                "180",
                "-o",
                PathTo("a.pfm"),
                .. flags,
            ]);
            return Image.Load(PathTo("a.pfm")).Data.Average(pixel => pixel.X);
        }

        // Lit from behind, only light that passes through the body is seen.
        float whole = Draw();
        Assert.InRange(whole, 1e-3, 1);
        Close.To(whole * 0.5f, Draw("--scale", "0.5"), 0.02);
    }
}
