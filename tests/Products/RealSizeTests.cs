using System.Text.Json.Nodes;
using Lustra.Export;
using Lustra.Geometry;
using Lustra.Imaging;
using Lustra.Products;
using Lustra.Rendering;
using Lustra.Tests.Support.Flat;

namespace Lustra.Tests.Products;

public class RealSizeTests : ProductTest
{
    // A unit of the door's coordinates spans 0.4 x 0.6 m, and one of the shelf's 0.1 m.
    private const string Cupboard = """
        v 0 0 0
        v 0.4 0 0
        v 0.4 0.6 0
        v 0 0.6 0
        v 0.6 0 0
        v 0.6 0.2 0
        v 0.4 0.2 0
        vt 0 0
        vt 1 0
        vt 1 1
        vt 0 1
        vt 2 0
        vt 2 2
        vt 0 2
        usemtl door
        f 1/1 2/2 3/3 4/4
        usemtl shelf
        f 2/1 5/5 6/6 7/7
        """;

    private string Model => Write("cupboard.obj", Cupboard);

    private string Sample(float? width = 0.2f, bool tiles = true) => SizedSample.Save(PathTo("maps"), width, tiles);

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void EachPartGetsTheSampleAtItsSizeInAValidFile()
    {
        Succeed("export", Sample(), "--mesh", Model, "--target", "gltf", "-o", PathTo("out"));
        Assert.Empty(Errors(PathTo("out/material.glb")));
        JsonObject json = TestModel.JsonOf(File.ReadAllBytes(PathTo("out/material.glb")));
        AssertScale(new(0.4f / 0.2f, 0.6f / 0.15f), json, "door");
        AssertScale(new(0.1f / 0.2f, 0.1f / 0.15f), json, "shelf");
        Assert.Contains("200 x 150 mm", File.ReadAllText(PathTo("out/README.md")));
        Assert.Equal(File.ReadAllBytes(PathTo("maps/height.png")), File.ReadAllBytes(PathTo("out/height.png")));
        Assert.Matches(@"200 x 150 mm, with a relief of (5\.9\d*|6) mm; it tiles", Succeed("info", PathTo("maps")));
    }

    [Fact]
    public void RendersAgreeWithTheExport()
    {
        Material sample = Material.Load(Sample());
        Product product = Product.Load(Model).AssignRest(sample);
        Image exported = Draw(Reopened(product));
        Close.To(exported, Draw(product), 0, 0.02);
        Close.To(exported, Renderer.Render(sample, HeadOn with { Mesh = Mesh.Load(Model) }), 0, 0.02);

        // A glTF as a plain shape, and with its old maps replaced.
        string glb = Write("plain.glb", Glb(Product.Load(Model).AssignRest(Red)));
        Close.To(exported, Renderer.Render(sample, HeadOn with { Mesh = Mesh.Load(glb) }), 0, 0.02);
        Close.To(exported, Draw(Product.Load(glb).AssignRest(sample)), 0, 0.02);
        Assert.DoesNotContain("occlusionTexture", Json(Reopened(product).AssignRest(Red)).ToJsonString());
    }

    [Fact]
    public void AStatedScaleOrRepeatSetsTheSizeAside()
    {
        Product product = Product.Load(Model).AssignRest(Material.Load(Sample()));
        ExportResult export = Exporter.Export(product, ExportTarget.Gltf, new() { UvScale = 3 });
        AssertScale(new(3), TestModel.JsonOf(export.Files[1].Bytes.ToArray()), "door");
        Close.To(
            Draw(Product.Load(new MemoryStream(export.Files[1].Bytes.ToArray()), "stated.glb")),
            Renderer.Render(product, HeadOn with { UvScale = 3 }),
            0,
            0.02
        );

        string own = Write(
            "own.json",
            """
            {"model": "normal-mapped", "normals": "maps/nor_gl.png", "repeat": 5,
             "base": {"model": "metallic-roughness", "base-color": {"image": "maps/basecolor.png", "repeat": 5}}}
            """
        );
        Assert.Null(Material.Load(own).Meters);
        Assert.Contains("uvtiling\" type=\"vector2\" value=\"5.0, 5.0", Mtlx(Material.Load(own)));
        Refuse("--uv-scale is 0", "export", PathTo("maps"), "--target", "gltf", "--uv-scale", "0", "-o", PathTo("out"));
    }

    [Fact]
    public void TheExportsOwnBallTakesItsSizeFromTheSample()
    {
        Material sample = Material.Load(Sample());
        byte[] glb = Exporter.Export(sample, ExportTarget.Gltf).Files[1].Bytes.ToArray();
        JsonObject json = TestModel.JsonOf(glb);
        AssertScale(new(1 / 0.2f, 1 / 0.15f), json, "default");
        Close.To(2 * 0.2 / Math.Tau, (double)json["accessors"]![0]!["max"]![0]!, 1e-4);
        Close.To(
            Renderer.Render(sample, HeadOn with { Mesh = Mesh.BuiltIn("sphere") }),
            Draw(Product.Load(new MemoryStream(glb), "ball.glb")),
            0,
            0.03
        );
    }

    [Fact]
    public void SeamsAreSaidAndASampleWithoutASizeIsNotScaled()
    {
        Product On(string folder) => Product.Load(Model).AssignRest(Material.Load(folder));
        Assert.Equal(
            "maps-seam",
            Assert.Single(Exporter.Export(On(Sample(tiles: false)), ExportTarget.Gltf).Warnings).Code
        );
        JsonObject json = Json(On(Sample(width: null)));
        Assert.DoesNotContain("KHR_texture_transform", json.ToJsonString());
        Assert.Contains("occlusionTexture", json.ToJsonString());
    }

    private static string Mtlx(Material material) =>
        Exporter.Export(material, ExportTarget.Mtlx)["material.mtlx"].ReadText();

    private static void AssertScale(Vector2 copies, JsonObject gltf, string name)
    {
        JsonNode material = gltf["materials"]!.AsArray().Single(one => (string?)one!["name"] == name)!;
        JsonNode?[] maps =
        [
            material["normalTexture"],
            material["occlusionTexture"],
            material["pbrMetallicRoughness"]!["baseColorTexture"],
        ];
        Assert.All(maps, map =>
        {
            JsonNode scale = map!["extensions"]!["KHR_texture_transform"]!["scale"]!;
            Assert.InRange(Vector2.Distance(copies, new((float)scale[0]!, (float)scale[1]!)), 0, 1e-4);
        });
    }
}
