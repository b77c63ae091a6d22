using Lustra.Analysis;
using Lustra.Fitting;

namespace Lustra.Tests.Reflectance;

public class OpenPbrTests(ITestOutputHelper log) : ScratchTest
{
    private const string White = "openpbr:base-color=1";

    private static readonly Vector3 Light = Directions.FromDegrees(35, 20),
        View = Directions.FromDegrees(50, 190);

    [Theory]
    [InlineData("brushed-metal")]
    [InlineData("coated-paint")]
    [InlineData("film")]
    [InlineData("plastic")]
    [InlineData("rough-diffuse")]
    [InlineData("rough-metal")]
    [InlineData("tinted-coat")]
    [InlineData("velvet")]
    public void ItMatchesAdobesImplementation(string name)
    {
        Brdf brdf = Of(Outside.Data($"materialx/evaluated/{name}.mtlx"));
        double score = ListedValues.Score(brdf, Outside.Data($"materialx/evaluated/{name}.csv"));
        log.WriteLine($"{score:F1}");
        Assert.InRange(score, 36, 200);
    }

    [Theory]
    [InlineData("specular-roughness=0.1")]
    [InlineData("specular-roughness=0.7,specular-ior=2.5")]
    [InlineData("specular-weight=0,base-diffuse-roughness=1")]
    [InlineData("base-metalness=1,specular-roughness=0.4")]
    [InlineData("base-metalness=0.5,specular-roughness=1")]
    [InlineData("thin-film-weight=1,thin-film-ior=2")]
    public void AWhiteBaseVanishesInAWhiteFurnace(string settings)
    {
        foreach (int angle in (int[])[0, 45, 70, 85])
        {
            Rgb albedo = Of($"{White},{settings}").SampledAlbedo(Directions.FromDegrees(angle, 0), 1 << 14);
            Close.To(new Rgb(1), albedo, 0.005, context: $"at {angle}");
        }
    }

    [Theory]
    [InlineData("base-diffuse-roughness=1,specular-roughness=0.1")]
    [InlineData("base-metalness=1,specular-roughness-anisotropy=0.9,specular-rotation=30")]
    [InlineData("base-metalness=1,specular-roughness=0.8,specular-roughness-anisotropy=1")]
    [InlineData("specular-roughness=0.5,specular-roughness-anisotropy=0.9")]
    [InlineData("specular-roughness=0.9,specular-roughness-anisotropy=1,thin-film-weight=1,thin-film-ior=2.4")]
    [InlineData("coat-weight=1")]
    [InlineData("coat-weight=1,coat-roughness=0.4,coat-roughness-anisotropy=0.8,base-metalness=1")]
    [InlineData("fuzz-weight=1,fuzz-roughness=0.1")]
    [InlineData("fuzz-weight=1,fuzz-roughness=1,base-metalness=1,specular-roughness=0.1")]
    [InlineData("base-weight=0.7,coat-weight=1,coat-darkening=0,fuzz-weight=1,thin-film-weight=1")]
    [InlineData("dialect=standard-surface,fuzz-weight=1,fuzz-roughness=0.1,coat-weight=1,base-metalness=0.5")]
    [InlineData("dialect=gltf,fuzz-weight=1,fuzz-roughness=0.3,specular-color=1/0.5/0")]
    [Trait(Tier.Name, Tier.Slow)]
    public void WhiteLayersPassEveryCheck(string settings) =>
        Assert.All(BrdfCheck.Run(Of($"{White},{settings}")).Results, check => Assert.True(check.Passed, check.Detail));

    // A Lambertian base of albedo E under a smooth coat of index 1.5, whose underside returns K = 0.596 of diffuse
    // light, shows E (1 - K) / (1 - E K) of what enters (Saunderson 1942).
    [Fact]
    public void ACoatDarkensAsSaundersonSays()
    {
        const string Coated = "openpbr:base-color=0.8/0.5/0.1,specular-weight=0,coat-weight=1,coat-ior=1.5";
        Rgb Value(string model) => Of(model).Evaluate(Vector3.UnitZ, Directions.FromDegrees(30, 0));
        Rgb expected = new Rgb(0.8f, 0.5f, 0.1f).Map(e => (1 - 0.596f) / (1 - (e * 0.596f)));
        Close.To(expected * Value($"{Coated},coat-darkening=0"), Value(Coated), 0.01);
    }

    // A film of the coat's own index is no film.
    [Fact]
    public void AFilmLiesUnderTheCoat()
    {
        const string Coated = "openpbr:base-color=0,specular-ior=2.4,coat-weight=1,coat-darkening=0";
        Rgb Value(string model) => Of(model).Evaluate(Directions.FromDegrees(8, 0), Vector3.UnitZ);
        Close.To(Value(Coated), Value($"{Coated},thin-film-weight=1,thin-film-ior=1.6"), 0.01);
    }

    [Fact]
    public void ARotationTurnsTheGrainCounterClockwise()
    {
        const string Brushed = "openpbr:base-metalness=1,specular-roughness-anisotropy=0.8";
        Brdf turned = Of($"{Brushed},specular-rotation=30");
        Close.To(
            Of(Brushed).Evaluate(Directions.FromDegrees(35, -10), Directions.FromDegrees(50, 160)),
            turned.Evaluate(Light, View),
            1e-3
        );
    }

    [Theory]
    [InlineData("base-color")]
    [InlineData("base-metalness")]
    [InlineData("specular-weight")]
    [InlineData("specular-roughness")]
    [InlineData("specular-roughness-anisotropy")]
    [InlineData("coat-weight")]
    [InlineData("coat-color")]
    [InlineData("fuzz-roughness")]
    [InlineData("thin-film-thickness")]
    public void AMapActsAsItsValueWould(string parameter)
    {
        string map = Pictures.Paint(PathTo("map.pfm"), 2, 1, (x, _) => new(x < 0.5f ? 0.25f : 0.75f));
        string[] others = ["base-metalness=0.5", "coat-weight=0.5", "fuzz-weight=0.5", "thin-film-weight=0.1"];
        string held = string.Join(',', others.Where(other => other.Split('=')[0] != parameter)),
            model = $"openpbr:{held},{parameter}";
        Brdf mapped = Of($"{model}={map}");
        Close.To(Of($"{model}=0.25").Evaluate(Light, View), mapped.At(new(0.25f, 0.5f)).Evaluate(Light, View), 0.01);
        Close.To(Of($"{model}=0.75").Evaluate(Light, View), mapped.At(new(0.75f, 0.5f)).Evaluate(Light, View), 0.01);
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void AFitFindsACoatedPaintAndHoldsWhatIsRedundant()
    {
        Material source = Material.Load("openpbr:base-color=0.1/0.3/0.7,coat-weight=1,coat-roughness=0.1");
        FitResult fit = Fitter.Fit(source, new() { Model = "openpbr:fuzz-weight=0" });
        log.WriteLine($"{fit.Score:F1}");
        Assert.InRange(fit.Score, 45, 200);
        Assert.Equal(16, fit.Parameters);
        Assert.True(fit.Material.Brdf.IsIsotropic);
    }

    private static Brdf Of(string material) => Material.Load(material).Brdf;
}
