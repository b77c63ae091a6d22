using Lustra.Analysis;
using Lustra.Geometry;
using Lustra.Imaging;
using Lustra.Rendering;

namespace Lustra.Tests.Library;

/// <summary>Models, functions, images, meshes and environments that a program makes itself.</summary>
public class MemoryTests : ScratchTest
{
    private static readonly Rgb Red = new(0.8f, 0.1f, 0.1f),
        Blue = new(0.1f, 0.1f, 0.8f);
    private static readonly Vector3 Light = Directions.FromDegrees(30, 180),
        View = Directions.FromDegrees(35, 10);

    private static Image Stripes => Image.FromPixels(2, 1, [Red, Blue]);

    [Fact]
    public void TypedParametersGiveTheInlineModelAndSaveAsJson()
    {
        var coat = new Model("microfacet")
        {
            ["weight"] = 0.5f,
            ["distribution"] = new Model("beckmann") { ["alpha"] = 0.1f },
            ["fresnel"] = "schlick",
        };
        var clay = new Model("oren-nayar")
        {
            ["albedo"] = Red,
            ["sigma"] = 30,
            ["interreflection"] = true,
        };
        Material built = new Model("sum") { ["lobes"] = new[] { clay, coat } }.Build();
        built.Save(PathTo("built.json"));

        Rgb expected = Material
            .Load(
                "oren-nayar:albedo=0.8/0.1/0.1,sigma=30,interreflection=true"
                    + "+microfacet:weight=0.5,distribution=beckmann,alpha=0.1,fresnel=schlick"
            )
            .Brdf.Evaluate(Light, View);
        Assert.All([built, Material.Load(PathTo("built.json")), Material.FromJson(built.ToJson()!)], material =>
            Assert.Equal(expected, material.Brdf.Evaluate(Light, View))
        );
    }

    [Fact]
    public void TheNamedModelsSetWhatTheySay()
    {
        Assert.Equal(
            200,
            ProbeScore.Measure(
                Material.Load("ggx:f0=0.3,alpha=0.001,rd=0.2").Brdf,
                Model.Ggx(0.3f, 0.001f, 0.2f).Build().Brdf
            )
        );
        Assert.Equal(
            200,
            ProbeScore.Measure(
                Material.Load("metallic-roughness:base-color=0.3,metallic=0.7,roughness=0.4").Brdf,
                Model.MetallicRoughness(0.3f, 0.7f, 0.4f).Build().Brdf
            )
        );
    }

    [Fact]
    public void EveryDeclaredRangeIsTheOneThatIsEnforced() =>
        Assert.All(
            from model in Model.Catalogs[0].Entries
            where model.Parameters.All(p => p.Kind != "image")
            from parameter in model.Parameters
            where parameter.Max is not null
            select (model.Name, parameter),
            entry =>
            {
                Material Build(double value) => new Model(entry.Name) { [entry.parameter.Name] = value }.Build();
                Assert.Equal(entry.Name, Build(entry.parameter.Max!.Value).Name);
                Assert.Contains(
                    "outside the range",
                    Assert.Throws<LustraException>(() => Build(entry.parameter.Max.Value * 1.01)).Message
                );
            }
        );

    [Fact]
    public void AMistakeInAModelIsNamed()
    {
        var loop = new Model("kelemen");
        loop["coat"] = loop;
        (Model Model, string Words)[] cases =
        [
            (new("gxg"), "Did you mean 'ggx'"),
            (new("ggx") { ["alhpa"] = 0.1f }, "Did you mean 'alpha'"),
            (new("ggx") { ["alpha"] = Red }, "a number belongs"),
            (new("ggx") { ["alpha"] = float.NaN }, "not finite"),
            (loop, "holds itself"),
        ];
        Assert.All(cases, entry =>
            Assert.Contains(entry.Words, Assert.Throws<LustraException>(() => entry.Model.Build()).Message)
        );
        Assert.Contains(
            "from memory",
            Assert.Throws<LustraException>(() => Model.Lambert(Stripes).Build().Save(PathTo("a.json"))).Message
        );
    }

    [Fact]
    public void AMappedMaterialIsItsTexelAtAUvAndItsMeanElsewhere()
    {
        Material own = new(Brdf.FromFunction((_, _) => new(0.1f), isIsotropic: true), "own");
        Brdf brdf = new Model("blend")
        {
            ["first"] = Model.Lambert(Stripes),
            ["second"] = own,
            ["mask"] = Image.FromPixels(1, 2, [new Rgb(1), new Rgb(0)]),
        }
            .Build()
            .Brdf;
        Close.To(Red, brdf.At(new(0.25f, 0.25f)).Albedo(View), 1e-3);
        Close.To(Blue / MathF.PI, brdf.At(new(1.75f, 0.25f)).Evaluate(Light, View), 1e-5);
        Close.To(new Rgb(0.1f), brdf.At(new(0.25f, 0.75f)).Evaluate(Light, View), 1e-5);
        Close.To(((Red + Blue) / (4 * MathF.PI)) + new Rgb(0.05f), brdf.Evaluate(Light, View), 1e-5);
    }

    [Fact]
    public void ANormalMapTiltsTheMaterialAtAUv()
    {
        // The normal leans 30 degrees along the tangent.
        Brdf brdf = new Model("normal-mapped")
        {
            ["normals"] = Image.FromPixels(1, 1, [new Rgb(0.75f, 0.5f, 0.933013f)]),
            ["base"] = Model.Lambert(1),
        }
            .Build()
            .Brdf;
        Brdf tilted = brdf.At(Vector2.Zero);
        Assert.Equal((true, false), (brdf.IsIsotropic, tilted.IsIsotropic));
        Close.To(0.5 / (Math.PI * Light.Z), tilted.Evaluate(Light, View).G, 1e-4);
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(2, false)]
    public void AUsersOwnSamplerIsUsedAndChecked(int claimedPower, bool passes)
    {
        static Vector3 Cosine(Vector3 view, Vector2 u) =>
            Directions.FromDegrees(180 * double.AcosPi(Math.Sqrt(1 - u.Y)), 360 * u.X);
        Brdf brdf = Brdf.FromFunction(
            (_, _) => Red / MathF.PI,
            isIsotropic: true,
            Cosine,
            (light, _) => (claimedPower + 1) * MathF.Pow(light.Z, claimedPower) / (2 * MathF.PI)
        );
        Assert.Equal(Cosine(View, new(0.2f, 0.7f)), brdf.Sample(View, new(0.2f, 0.7f)).Light);
        Assert.Equal(passes, BrdfCheck.Run(brdf).Results.Single(result => result.Name == "sampling").Passed);
    }

    [Fact]
    public void ASceneFromMemoryRendersAsItsClosedForm()
    {
        Mesh square = Mesh.FromTriangles(
            [new(5, 5, 0), new(7, 5, 0), new(7, 7, 0), new(5, 7, 0)],
            [0, 1, 2, 0, 2, 3],
            uvs: [new(0, 0), new(1, 0), new(1, 1), new(0, 1)]
        );
        Image sky = Image.FromPixels(1, 1, [new Rgb(2)]);
        var settings = new RenderSettings
        {
            Width = 32,
            Height = 32,
            Mesh = square,
            Environment = EnvironmentMap.FromImage(sky),
            FieldOfView = 0,
        };
        sky.Pixels.Clear();

        Image picture = Renderer.Render(
            Model.Lambert(Image.FromPixels(4, 1, [Red, Red, Blue, Blue])).Build(),
            settings
        );
        Close.To(Red * 2, Rgb.From(picture.Pixels[(16 * 32) + 8]), 1e-3);
        Close.To(Blue * 2, picture[23, 16], 1e-3);
    }

    [Fact]
    public void ArraysThatMakeNoMeshOrImageAreRefused()
    {
        Vector3[] points = [Vector3.Zero, Vector3.UnitX, Vector3.UnitY];
        Assert.All<Action>(
            [
                () => Mesh.FromTriangles(points, [0, 1, 3]),
                () => Mesh.FromTriangles(points, [0, 1]),
                () => Mesh.FromTriangles(points, []),
                () => Mesh.FromTriangles(points, [0, 1, 2], normals: [Vector3.UnitZ]),
                () => Image.FromPixels(2, 2, [Red]),
                () => Image.FromPixels(1 << 20, 1 << 20, [Red]),
            ],
            make => Assert.Throws<LustraException>(make)
        );
    }

    [Fact]
    public void ImagesAndMeshesPassThroughStreams()
    {
        Vector4[] pixels = [new(0.25f, 0.5f, 100, 1), new(0.1f, 0.2f, 0.3f, 0.5f)];
        using var exr = new MemoryStream();
        Image.FromPixels(1, 2, pixels).Save(exr, ImageFormat.Exr);
        Assert.Equal(pixels, Image.Load(new MemoryStream(exr.ToArray())).Pixels.ToArray());

        // It faces +z, which is then up.
        var mesh = Mesh.Load(
                new MemoryStream([.. "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"u8]),
                isZUp: true
            )
            .ToIndexed();
        Assert.Equal([0, 1, 2], mesh.Indices);
        Assert.All(mesh.Normals, normal => Assert.Equal(Vector3.UnitY, normal));
    }
}
