using Lustra.Analysis;
using Lustra.Imaging;
using static Lustra.Numerics.WideMath;

namespace Lustra.Tests.Reflectance;

/// <summary>A finish over a table, against the model that the table was made from, with that change.</summary>
public class FinishTests(ITestOutputHelper log) : ScratchTest
{
    private const string Plastic = "metallic-roughness:metallic=0,roughness=0.3,base-color=",
        Metal = "metallic-roughness:metallic=1,roughness=0.4,base-color=";

    private static readonly Rgb[] Colors = [new(0.03f, 0.12f, 0.55f), new(0.7f, 0.65f, 0.6f), new(0.02f)];

    [Theory]
    [InlineData(Plastic, "0.6/0.05/0.03", 42)]
    [InlineData(Plastic, "0.8", 38)]
    [InlineData(Plastic, "0.01", 38)]
    [InlineData("ggx:f0=0.04,alpha=0.15,rd=", "0.1/0.4/0.2", 42)]
    [InlineData("ggx:f0=0.04,alpha=0.15,rd=", "0.7", 38)]
    [InlineData("ashikhmin-shirley:rs=0.05,nu=800,rd=", "0.6/0.45/0.03", 42)]
    [InlineData("ashikhmin-shirley:rs=0.05,nu=800,rd=", "0.75", 38)]
    [InlineData(Metal, "0.55", 36)]
    [InlineData(Metal, "0.95/0.7/0.3", 36)]
    [Trait(Tier.Name, Tier.Slow)]
    public void AColourGivesTheModelInThatColour(string model, string own, double decibels)
    {
        Brdf table = FinishCase.TableOf(model + own);
        Assert.All(Colors, color =>
            AssertScore(
                Material.Load(FormattableString.Invariant($"{model}{color.R}/{color.G}/{color.B}")).Brdf,
                new FinishCase("") { Color = color }.Over(table).Brdf,
                decibels
            )
        );
    }

    [Theory]
    [InlineData("finish:base=FILE,coat=1")]
    [InlineData("FILE+lambert:albedo=0.1")]
    public void TheLabelOfAModelOverAFileNamesNoFolder(string model)
    {
        string path = Write("red.json", """{ "model": "lambert" }""");
        Assert.Equal(model.Replace("FILE", "red.json"), Material.Load(model.Replace("FILE", path)).Label);
    }

    [Theory]
    [InlineData("cook-torrance:rd=0,f0=0.9/0.6/0.3", 0.08)]
    [InlineData("cook-torrance:rd=0.1/0.2/0.5,f0=0.04", 0.12)]
    [Trait(Tier.Name, Tier.Slow)]
    public void RougheningGivesTheRougherModelAndKeepsTheAlbedo(string model, double alpha)
    {
        Brdf WithAlpha(double value) => Material.Load(FormattableString.Invariant($"{model},m={value}")).Brdf;

        Brdf table = FinishCase.TableOf(FormattableString.Invariant($"{model},m={alpha}"));
        foreach (double added in (double[])[0.05, 0.15, 0.3])
        {
            Brdf rough = new FinishCase("") { Roughen = added }.Over(table).Brdf;
            AssertScore(WithAlpha(double.Hypot(alpha, added)), rough, 36);
            Close.To(table.Albedo(Vector3.UnitZ), rough.Albedo(Vector3.UnitZ), 0.03);
        }
    }

    [Fact]
    public void AHexColourIsSrgbAndLeavesAPlasticsGlossColourless()
    {
        var (light, view) = (Directions.FromDegrees(30, 0), Directions.FromDegrees(30, 180));
        Rgb Peak(string color) => Material.Load($"finish:base=red-lacquer,color={color}").Brdf.Evaluate(light, view);

        Close.To(Peak("0.012983/0.08022/0.361307"), Peak("#1E50a2"), 1e-4);
        Assert.InRange(Peak("#1e50a2").Min / Peak("#1e50a2").Max, 0.97, 1);
        Close.To(Material.Load("red-lacquer").Brdf.Evaluate(light, view), Peak("#1e50a2"), 0.03);
        Refuse("six hexadecimal digits", "info", "finish:base=gold,color=#1e50");
    }

    [Fact]
    public void AFilmStillChangesWithAngle()
    {
        static float Swing(Brdf brdf)
        {
            Vector3 Hue(double theta) =>
                Vector3.Normalize(
                    brdf.Evaluate(Directions.FromDegrees(theta, 0), Directions.FromDegrees(theta, 180)).ToVector3()
                );
            return Vector3.Distance(Hue(5), Hue(55));
        }

        Brdf film = Material.Load("colour-flip").Brdf;
        Assert.All((Rgb[])[new(0.4f), new(0.5f, 0.3f, 0.2f), new(0.1f, 0.5f, 0.1f)], color =>
            Assert.InRange(Swing(new FinishCase("") { Color = color }.Over(film).Brdf) / Swing(film), 0.25, 2)
        );
    }

    // Saunderson's correction, which is exact for a smooth coat over Lambert, with its mean Fresnel term by quadrature.
    [Theory]
    [InlineData(0.3, 1.6)]
    [InlineData(0.7, 1.3)]
    [InlineData(1, 2)]
    public void ACoatDarkensLambertAsItsInnerReflectionsDo(double albedo, double ior)
    {
        double Fresnel(double cos)
        {
            double inside = Math.Sqrt(1 - ((1 - (cos * cos)) / (ior * ior)));
            return (Math.Pow((cos - (ior * inside)) / (cos + (ior * inside)), 2)
                    + Math.Pow(((ior * cos) - inside) / ((ior * cos) + inside), 2)) / 2;
        }

        double outer = Enumerable.Range(0, 999).Average(i => Fresnel(Math.Sqrt((i + 0.5) / 999))),
            inner = 1 - ((1 - outer) / (ior * ior));
        Brdf lambert = Model.Lambert(albedo).Build().Brdf;
        foreach (var (theta, darkening) in ((double, double)[])[(0, 1), (50, 1), (75, 1), (20, 0)])
        {
            Vector3 view = Directions.FromDegrees(theta, 0);
            Brdf coated = new FinishCase("") { Coat = 1, CoatIor = ior, CoatDarkening = darkening }.Over(lambert).Brdf;
            double body = albedo * double.Lerp(1, (1 - inner) / (1 - (albedo * inner)), darkening);
            Close.To(Fresnel(view.Z) + ((1 - Fresnel(view.Z)) * body), coated.Albedo(view).G, 0.015);
        }
    }

    [Fact]
    public void ACoatStaysSmoothOverBumpsUnlessItHasNormalsOfItsOwn()
    {
        Pictures.PaintLevels(PathTo("tilted.png"), 4, 4, (_, _) => new(0.6f, 0.5f, 0.99f));
        float Peak(string settings, Vector3 normal) =>
            Material
                .Load(Write("coated.json", $$"""{"version": 1, "model": "finish", "coat": 1, {{settings}} }"""))
                .Brdf.Evaluate(new(normal), new(normal), new SurfacePoint { HasUv = true })
                .G[0];

        const string Bumpy = """ "base": {"model": "normal-mapped", "base": "chalk", "normals": "tilted.png"} """,
            Own = """ "base": "chalk", "coat-roughness": 0.2, "coat-normals": "tilted.png" """;
        Vector3 tilted = Vector3.Normalize(new(0.2f, 0, 0.98f));
        Assert.InRange(Peak(Bumpy, Vector3.UnitZ) / Peak(Bumpy, tilted), 100, 1e6);
        Assert.InRange(Peak(Own, tilted) / Peak(Own, Vector3.UnitZ), 5, 1e6);
    }

    [Theory]
    [InlineData("gltf")]
    [InlineData("ggx")]
    public void OverMapsAColourKeepsTheirPatternAndRoughnessWidensEveryTexel(string kind)
    {
        Brdf mapped = Material.Load(Mapped.Write(Folder, kind)).Brdf,
            painted = new FinishCase("") { Color = new(0.3f, 0.03f, 0.03f) }.Over(mapped).Brdf,
            rough = new FinishCase("") { Roughen = 0.4 }.Over(mapped).Brdf;
        var at = new SurfacePoint { HasUv = true, IsFlat = true, Uv = new(0.11f * Counting(0), 0.07f * Counting(1)) };
        RgbWide Value(Brdf brdf, double theta) =>
            brdf.Evaluate(new(Directions.FromDegrees(theta, 0)), new(Directions.FromDegrees(theta, 0)), at);

        RgbWide aside = Value(painted, 50);
        float[] reds = [.. Enumerable.Range(0, Lanes).Select(lane => aside.R[lane])];
        Assert.InRange(reds.Max() / reds.Min(), 1.3, 1e3);
        Assert.All(Enumerable.Range(0, Lanes), lane =>
        {
            Assert.InRange(aside.R[lane] / aside.G[lane], 3, 11);
            Assert.InRange(Value(rough, 0).G[lane] / Value(mapped, 0).G[lane], 0.01, 0.99);
        });
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void AMapOnAFinishGivesEachPlaceItsOwn()
    {
        Image Halves(Rgb left, Rgb right) =>
            Image.FromPixels(4, 1, [.. new[] { left, left, right, right }.Select(color => color.ToVector4(1))]);
        FinishCase[] sides = [FinishCase.Blue with { Roughen = 0.05 }, FinishCase.All with { Coat = 0 }];
        Material paint = Material.Load("car-paint");
        Brdf mapped = new Model("finish")
        {
            ["base"] = paint,
            ["color"] = Halves(sides[0].Color!.Value, sides[1].Color!.Value),
            ["roughen"] = Halves(new((float)sides[0].Roughen), new((float)sides[1].Roughen)),
        }.Build().Brdf;
        var (light, view) = (Directions.FromDegrees(30, 0), Directions.FromDegrees(40, 170));
        foreach (var (i, side) in sides.Index())
        {
            var at = new SurfacePoint { HasUv = true, Uv = new(new(0.25f + (0.5f * i)), new(0.5f)) };
            Rgb value = mapped.Evaluate(new(light), new(view), at)[0];
            Close.To(side.Over(paint.Brdf).Brdf.Evaluate(light, view), value, 0.01);
        }
    }

    // White is the hardest colour on energy.
    [Theory]
    [InlineData("red-lacquer,color=1")]
    [InlineData("rubber,color=1,roughen=0.2,coat=1,coat-darkening=0,sparkle=1")]
    [InlineData("colour-flip,color=1,coat=0.5,coat-roughness=0.3")]
    [InlineData("brushed-metal,color=1/0.8/0.4,roughen=0.1")]
    [InlineData("mirror,color=0.9/0.1/0.1,roughen=0.05")]
    [InlineData("marble,color=0.9/0.6/0.6,coat=1")]
    [InlineData("gold,roughen=1")]
    [Trait(Tier.Name, Tier.Slow)]
    public void EveryKindOfBasePassesEveryCheck(string settings) => Succeed("check", $"finish:base={settings}");

    private void AssertScore(Brdf truth, Brdf finished, double decibels)
    {
        double score = ProbeScore.Measure(truth, finished);
        log.WriteLine($"{score:F1} dB");
        Assert.InRange(score, decibels, 200);
    }
}
