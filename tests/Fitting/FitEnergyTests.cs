using System.Text.Json.Nodes;
using Lustra.Analysis;
using Lustra.Fitting;

namespace Lustra.Tests.Fitting;

public class FitEnergyTests : ScratchTest
{
    private static CheckResult Energy(Material material) => BrdfCheck.Run(material.Brdf).Checks[2];

    // Without limits, GGX reflects 309% of the first at 85 degrees.
    [Theory]
    [InlineData("colour-flip", "ggx", FitLoss.Image)]
    [InlineData("colour-flip", "cook-torrance", FitLoss.Log)]
    [InlineData("porcelain", "ggx", FitLoss.Image)]
    [InlineData("chrome", "ward:variant=duer", FitLoss.L2)]
    [InlineData("brushed-metal", "ggx", FitLoss.Image)]
    [Trait(Tier.Name, Tier.Slow)]
    public void AFitOfWhatConservesEnergyDoesSoToo(string source, string model, FitLoss loss)
    {
        FitResult fit = Fitter.Fit(Material.Load(source), new() { Model = model, Loss = loss });
        Assert.Equal(CheckStatus.Pass, Energy(fit.Material).Status);
        Assert.Empty(fit.Warnings);
    }

    [Fact]
    public void TheLimitCostsLittleLikeness() =>
        Assert.InRange(Fitter.Fit(Material.Load("colour-flip")).Score, 27, 30);

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void ASourceThatGainsEnergyIsFollowedNoFurther()
    {
        Material source = Material.Load("cook-torrance:rd=0.9,f0=0.3,m=0.1");
        FitResult same = Fitter.Fit(source, new() { Model = "cook-torrance" });
        Assert.InRange(same.Score, 50, 200);
        Assert.InRange(Energy(same.Material).Value, 1.3, 1.005 * Energy(source).Value);
        FitResult other = Fitter.Fit(source, new() { Model = "abc" });
        Assert.InRange(Energy(other.Material).Value, 1, 1.005 * Energy(source).Value);
    }

    [Fact]
    public void HeldParametersThatGainEnergyAreKeptAndNamed()
    {
        var (code, _, warnings) = Run("fit", "chalk", "--model", "ggx:rs=3,f0=1,alpha=0.2", "-o", PathTo("fit.json"));
        Assert.Equal(0, code);
        Assert.Contains("that --model holds", warnings);
        Assert.Equal(3, (double)Material.Load(PathTo("fit.json")).ToJson()!["rs"]!);
    }

    // These readings have neither the highlight nor a light beyond 80 degrees.
    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    [Trait(Sweep.Name, Sweep.Sample)]
    public void EveryFitOfABluePaintConservesEnergyAndStaysBlueOrWhite()
    {
        Material paint = LabTest.Real("acryl_blue.brdf");
        IEnumerable<FitResult> fits = Sweep
            .Over(["best"], "ggx", "cook-torrance", "ashikhmin-shirley", "lafortune", "abc")
            .SelectMany(model => Fitter.Rank(paint, new() { Model = model }));
        Assert.All(fits, fit =>
            Assert.All(BrdfCheck.Reflected(fit.Material.Brdf, isReciprocal: true, threads: 0), albedo =>
            {
                Assert.InRange(albedo.Max, 0, 1.005);
                Assert.True(albedo.R < (1.1 * albedo.B) + 0.005, $"{fit.Model}: {albedo}");
            })
        );
    }

    [Theory]
    [InlineData("""{"version": 1, "model": "htsg"}""", "htsg:rd=0.5", "htsg")]
    [InlineData("""{"version": 1, "lobes": [{"model": "kajiya-kay"}]}""", "kajiya-kay:raw=true", "kajiya-kay")]
    public void AStoredModelKeepsItsLookWhereADefaultHasChanged(string stored, string meant, string inline)
    {
        static Rgb Value(string material) =>
            Material.Load(material).Brdf.Evaluate(Directions.FromDegrees(30, 0), Directions.FromDegrees(35, 170));

        Assert.Equal(Value(meant), Value(Write("old.json", stored)));
        Assert.NotEqual(Value(meant), Value(inline));
        Succeed("convert", inline, PathTo("new.json"));
        Assert.Equal(1, (int)JsonNode.Parse(File.ReadAllText(PathTo("new.json")))!["version"]!);
        Assert.Equal(Value(inline), Value(PathTo("new.json")));
    }
}
