using System.Text.Json.Nodes;
using Lustra.Imaging;
using Lustra.Rendering;
using Lustra.Runtime;
using Lustra.SphereSets;

namespace Lustra.Tests.Rendering;

public class RealTimeTests : ScratchTest
{
    private static readonly EnvironmentMap Studio = EnvironmentMap.Load("studio");

    public static TheoryData<string> Names => [.. Outside.RglMaterials];

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void EachLevelOfThePrefilterIsAGgxBlur()
    {
        // The sky has a small sun, and the sum here runs over every pixel of it.
        EnvironmentMap sky = EnvironmentMap.Load("sky");
        (Vector3 Direction, double SolidAngle, Vector4 Light)[] pixels =
        [
            .. sky.Image.Data.Select((light, i) =>
            {
                double theta = Math.PI * ((i / 512) + 0.5) / 256,
                    phi = 2 * Math.PI * ((((i % 512) + 0.5) / 512) - 0.5);
                return (
                    new Vector3(
                        (float)(Math.Sin(theta) * Math.Sin(phi)),
                        (float)Math.Cos(theta),
                        (float)(-Math.Sin(theta) * Math.Cos(phi))
                    ),
                    Math.Sin(theta),
                    light
                );
            }),
        ];
        var random = new Random(1);
        foreach (var (level, cube) in sky.Prefiltered(0).Levels.Index().Skip(2))
        {
            double alpha = Math.Pow(1 - Math.Sqrt(1 - (level / 5.0)), 2);
            for (int face = 0; face < 12; face++)
            {
                var (x, y) = (random.Next(cube.Side), random.Next(cube.Side));
                Vector3 axis = Vector3.Normalize(cube.PointAt(face % 6, new(x + 0.5f), new(y + 0.5f))[0]);
                double[] sum = new double[4];
                foreach (var (direction, solidAngle, light) in pixels)
                {
                    double cos = Vector3.Dot(axis, direction),
                        weight =
                            Math.Max(cos, 0) * solidAngle / Math.Pow(((1 + cos) / 2 * ((alpha * alpha) - 1)) + 1, 2);
                    (sum[0], sum[1], sum[2], sum[3]) = (
                        sum[0] + (weight * light.X),
                        sum[1] + (weight * light.Y),
                        sum[2] + (weight * light.Z),
                        sum[3] + weight
                    );
                }

                Close.To(
                    new Rgb((float)sum[0], (float)sum[1], (float)sum[2]) / (float)sum[3],
                    Rgb.From(cube.Sample(axis)),
                    0.03,
                    0,
                    $"level {level}"
                );
            }
        }
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void LambertUnderHalfASkyFollowsItsClosedForm()
    {
        EnvironmentMap sky = EnvironmentMap.Load(
            Pictures.Paint(PathTo("sky.exr"), 256, 128, (_, y) => new(y < 0.5f ? 1 : 0))
        );
        Image image = RealTimeProbe.Render(
            SphereSet.Bake(Material.Load("lambert:albedo=0.8/0.4/0").Brdf, new() { MaxBytes = 8192 }),
            sky,
            32
        );
        Assert.All(Enumerable.Range(1, 30), y =>
            Close.To(new Rgb(0.8f, 0.4f, 0) * (1 - ((y + 0.5f) / 32)), image[16, y], 0, 0.01)
        );
    }

    [Theory]
    [InlineData("mirror")]
    [InlineData("ashikhmin-shirley:rd=0,rs=1,nu=1000000")]
    [Trait(Tier.Name, Tier.Slow)]
    public void AMirrorStaysSharp(string model)
    {
        // The horizon is reflected along the ball's equator. One pixel from it, the reflection is 1.3 degrees away.
        EnvironmentMap sky = EnvironmentMap.Load(
            Pictures.Paint(PathTo("sky.exr"), 1024, 512, (_, y) => new(y < 0.5f ? 1 : 0))
        );
        SphereSet set = SphereSet.Bake(Material.Load(model).Brdf);
        foreach (EnvironmentDetail detail in Enum.GetValues<EnvironmentDetail>())
        {
            Image image = RealTimeProbe.Render(set, sky, 256, detail);
            Assert.All((int[])[128, 160, 200], x => Assert.InRange(image[x, 126].G - image[x, 129].G, 0.93, 1.02));
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    [Trait(Tier.Name, Tier.Slow)]
    public void AUniformSkyShowsTheAlbedo(string name)
    {
        Brdf source = Outside.Rgl(name);
        var table = (Lustra.SphereSets.Lobes.LobeTable)Prepared.Set(name).Table!;
        for (double angle = 0.3; angle < 81; angle += 1.7)
        {
            Vector3 view = Directions.FromDegrees(angle, 31);
            Rgb albedo = source.Albedo(view);
            Assert.All(table.Mixes, mix =>
                Close.To(albedo, table.Shade(mix, Vector3.UnitZ, view, (_, _) => new(1)), 0.02, 1e-4, $"at {angle}")
            );
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    [Trait(Tier.Name, Tier.Slow)]
    public void NothingJumpsAsTheBallTurnsNorPinchesAtItsCentre(string name)
    {
        // A sky that is smooth at every roughness, so that any step comes from the table.
        static Rgb Sky(Vector3 direction, float roughness) =>
            new(1 + (0.9f * Vector3.Dot(direction, new(0.6f, 0.64f, 0.48f))));

        var table = (Lustra.SphereSets.Lobes.LobeTable)Prepared.Set(name).Table!;
        foreach (var mix in table.Mixes)
        {
            Rgb[] across =
            [
                .. Enumerable
                    .Range(-1600, 3201)
                    .Select(step => table.Shade(mix, Directions.FromDegrees(step / 20.0, 20), Vector3.UnitZ, Sky)),
            ];
            Assert.All(across.Zip(across[1..]), pair => Close.To(pair.First, pair.Second, 0.01, 1e-4));
        }
    }

    [Theory]
    [InlineData("paper_white", 4, 6)]
    [InlineData("chm_orange", 8, 8)]
    [Trait(Tier.Name, Tier.Slow)]
    public void TheDefaultDetailTakesTheLookUpsThatAMaterialGainsBy(string name, int least, int most) =>
        Assert.InRange(Prepared.Set(name).Table!.LookUps(EnvironmentDetail.High), least, most);

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void CompareScoresASetInRealTimeAndAModelByPathTracing()
    {
        const string Source = "ggx:rd=0.4/0.1/0.05,f0=0.1,alpha=0.12";
        Succeed("bake", Source, "-o", PathTo("set.ktx2"));
        JsonNode Compare(params string[] arguments) =>
            JsonNode.Parse(Succeed(["compare", Source, "--json", .. arguments]))!;

        JsonNode plain = Compare(PathTo("set.ktx2")),
            low = Compare(PathTo("set.ktx2"), "--env", "studio", "--detail", "low", "-o", PathTo("sheet.exr")),
            grey = Compare("lambert:albedo=0.2", "--env", "studio");
        Assert.Null(plain["environment"]);
        Assert.Equal((double)plain["psnr"]!, (double)low["psnr"]!);
        Assert.InRange((int)low["environment"]!["lookUps"]!, 1, 4);
        Assert.InRange((double)low["environment"]!["psnr"]!, 38, 100);
        Assert.Null(grey["environment"]!["lookUps"]);
        Assert.InRange((double)grey["environment"]!["psnr"]!, 5, 25);
        Close.To(
            EnvironmentScore.Measure(
                Material.Load(Source).Brdf,
                SphereSet.Load(PathTo("set.ktx2")),
                Studio,
                EnvironmentDetail.Low,
                threads: 1
            ),
            (double)low["environment"]!["psnr"]!,
            1e-9
        );

        Image sheet = Image.Load(PathTo("sheet.exr"));
        Assert.All((int[])[1, 3], sixths =>
            Assert.InRange(
                sheet[sheet.Width * sixths / 6, sheet.Height * 2 / 3] is var pixel ? pixel.R / pixel.B : 0,
                2,
                10
            )
        );
        Refuse("--detail needs --env", "compare", Source, PathTo("set.ktx2"), "--detail", "low");
        Refuse("a sphere set as OTHER", "compare", Source, "gold", "--env", "studio", "--detail", "low");
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void TheScoreOfTwoGreysUnderAWhiteSkyHasAClosedForm()
    {
        static double Curve(double x) => Math.Pow(x / (1 + x), 1 / 2.2);

        double score = EnvironmentScore.Measure(
            Material.Load("lambert:albedo=0.5").Brdf,
            Material.Load("lambert:albedo=0.4").Brdf,
            EnvironmentMap.Load("white")
        );
        Close.To(-20 * Math.Log10(Curve(0.5) - Curve(0.4)), score, 0, 0.02);
    }
}
