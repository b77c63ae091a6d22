using Lustra.Imaging;
using Lustra.Products;
using Lustra.Rendering;

namespace Lustra.Tests.Products;

public class ProductRenderTests : ProductTest
{
    private const string Square = "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\n";

    private static readonly RenderSettings Behind = HeadOn with
    {
        IsTransparent = false,
        Background = new(1),
        Lamps = [Lamp.Directional(0, 0, new(0))],
        Samples = 256,
        Width = 8,
        Height = 8,
    };

    [Fact]
    public void BlendedAlphaCoversItsShare()
    {
        var model = new TestModel(
            "{'alphaMode': 'BLEND', 'pbrMetallicRoughness': {'baseColorFactor': [1, 1, 1, 0.3]}}",
            bulge: 0
        );
        Close.To(new Rgb(0.7f), Middle(Renderer.Render(model.Load(), Behind)), 0.03);
    }

    [Fact]
    public void GlassTintsWhatIsBehindItAndSaysThatItIsThin()
    {
        Product glass = new TestModel(
            "{'name': 'lens', 'pbrMetallicRoughness': {'baseColorFactor': [1, 0.5, 0.2, 1], 'metallicFactor': 0}, "
                + "'extensions': {'KHR_materials_transmission': {'transmissionFactor': 0.5}, "
                + "'VENDOR_materials_fur': {}}}",
            bulge: 0
        ).Load();
        Close.To(new Rgb(1, 0.5f, 0.2f) * (0.5f * 0.96f), Middle(Renderer.Render(glass, Behind)), 0.04);
        Assert.Collection(
            glass.Approximations,
            first => Assert.StartsWith("in 'lens', glass is thin", first.Message),
            second => Assert.Contains("VENDOR_materials_fur is left out", second.Message)
        );
        Assert.Empty(glass.Assign("lens", Red).Approximations);
    }

    [Fact]
    public void LightFallsThroughAHole()
    {
        var model = new TestModel(
            "{'alphaMode': 'MASK', 'pbrMetallicRoughness': {'baseColorTexture': {'index': 3}}}",
            bulge: 0
        );
        model.Root["scenes"]![0]!["nodes"]!
            .AsArray()
            .Add(model.Add("nodes", TestModel.Parse("{'name': 'wall', 'mesh': 1, 'translation': [2, 0, -2]}")));
        model.Add("meshes", model.Root["meshes"]![0]!.DeepClone());
        model.Root["meshes"]![1]!["primitives"]![0]!.AsObject().Remove("material");

        // From 45 degrees to the left, the square's shadow covers the wall.
        Image image = Renderer.Render(
            model.Load().Assign("wall", Red),
            HeadOn with
            {
                Lamps = [Lamp.Directional(45, 180, new(1))],
            }
        );
        Close.To(0.8 * Math.Sqrt(0.5), image[19, 12].R, 1e-3);
        Assert.Equal(0, image[27, 12].R + image[19, 19].R);
    }

    // Where shadows are traced, they take the place of the map.
    [Theory]
    [InlineData(false, 0.5f)]
    [InlineData(true, 1)]
    public void AnOcclusionMapDimsTheSkyOnlyWithoutShadows(bool hasShadows, float share)
    {
        var model = new TestModel("{'name': 'skin', 'occlusionTexture': {'index': 1}}", bulge: 0);
        RenderSettings sky = Behind with
        {
            Lamps = [],
            Environment = EnvironmentMap.Load("white"),
            HasShadows = hasShadows,
            Bounces = 0,
        };
        Close.To(0.8 * share, Middle(Renderer.Render(model.Load().Assign("skin", Red), sky)).R, 0.02);
    }

    [Fact]
    public void ThePictureDoesNotDependOnTheThreads()
    {
        Product product = Product.Load(Outside.Data("products/features/alpha_mask/01_alpha_mask.gltf"));
        RenderSettings settings = new()
        {
            Width = 48,
            Height = 48,
            Samples = 4,
        };
        Assert.Equal(
            Renderer.Render(product, settings with { Threads = 1 }).Data,
            Renderer.Render(product, settings with { Threads = 3 }).Data
        );
    }

    [Fact]
    public void AnObjHasTheMaterialsOfItsLibrary()
    {
        Directory.CreateDirectory(PathTo("Textures"));
        Write("Textures/My Map.PNG", TestModel.Png(uv => uv.Y < 0.5f ? new(1, 0, 0, 1) : new(0, 0, 1, 1)));
        Write("holes.png", TestModel.Png(uv => new(new Vector3(uv.X < 0.5f ? 0 : 1), 1)));
        Write(
            "my lib.mtl",
            "newmtl Painted wood\r\nKd 0 0 0\r\nKs 0 0 0\r\nmap_Kd -s 1 1 1 -clamp on C:\\art\\my map.png\r\n"
                + "map_d holes.png\r\nnewmtl plain\nKd 0,2 0,4 0,6\nKs 0 0 0\n"
        );
        Product Load(string material) =>
            Product.Load(Write("a.obj", $"mtllib my lib.mtl\n{Square}o board\nusemtl {material}\nf 1/1 2/2 3/3 4/4\n"));

        Product wood = Load("Painted wood");
        Assert.Equal(["Painted wood"], wood.Parts.Select(part => part.Name).Except(["board"]));
        foreach (Image image in (Image[])[Draw(wood), Draw(Reopened(wood))])
        {
            Close.To(new Rgb(1, 0, 0), image[24, 8], 0.01, 1e-3);
            Close.To(new Rgb(0, 0, 1), image[24, 24], 0.01, 1e-3);
            Assert.Equal(0, image.Data[(8 * 32) + 8].W);
        }

        string withoutUvs = Write(
            "b.obj",
            "mtllib my lib.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl Painted wood\nf 1 2 3"
        );
        Assert.Empty(Errors(Write("wood.glb", Glb(wood)), Write("b.glb", Glb(Product.Load(withoutUvs)))));
        Close.To(new Rgb(0.2f, 0.4f, 0.6f), Draw(Load("plain"))[16, 16], 0.01);
        Assert.Contains("no library has 'other'", Assert.Single(Load("other").Warnings).Message);
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void DracoIsDecodedOrItsCommandIsNamed()
    {
        Outside.RequireWebBuild();
        string packed = Outside.Data("products/shoe-draco.glb");
        RenderSettings settings = HeadOn with { Width = 96, Height = 96, Samples = 4 };
        Image plain = Renderer.Render(Product.Load(Outside.Data("products/shoe/shoe.gltf")), settings);
        Assert.InRange(Analysis.ImageScore.Measure(plain, Renderer.Render(Product.Load(packed), settings)), 35, 200);

        Files.OutsideProgram.SearchPath.Value = "";
        Product product = Product.Load(packed).Assign("laces", Red);
        Assert.Contains("npx @gltf-transform/cli copy", Assert.Throws<LustraException>(() => Draw(product)).Message);
        Assert.Contains("KHR_draco_mesh_compression", Json(product)["extensionsRequired"]!.ToJsonString());
    }

    // libjpeg, which browsers use, interpolates chroma.
    [Fact]
    public void AJpegIsDecodedAsBrowsersDoIt()
    {
        string jpeg = Outside.Data("products/shoe/normal.jpg");
        Outside.Oiiotool(jpeg, "-o", PathTo("normal.png"));
        var (ours, theirs) = (
            Texels.Decode(Files.InputFile.Read(jpeg)),
            Texels.Decode(Files.InputFile.Read(PathTo("normal.png")))
        );
        Assert.InRange(ours.Levels.Zip(theirs.Levels, (a, b) => Math.Pow(a.R - b.R, 2)).Average(), 0, 1);
    }

    private static Rgb Middle(Image image) =>
        Enumerable.Range(0, 16).Aggregate(default(Rgb), (sum, i) => sum + image[2 + (i % 4), 2 + (i / 4)]) / 16;
}
