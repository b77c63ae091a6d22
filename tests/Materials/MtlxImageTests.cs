using System.Text.Json.Nodes;
using Lustra.Export;
using Lustra.Imaging;
using Lustra.Rendering;

namespace Lustra.Tests.Materials;

/// <summary>MaterialX documents with images.</summary>
public class MtlxImageTests : MtlxTest
{
    // The levels of a map of 4 x 4 texels, at the texture coordinates of one texel's centre.
    private static readonly Vector2 Place = new(0.375f, 0.125f);
    private static readonly Rgb Levels = LevelsAt(Place.X, Place.Y);

    public MtlxImageTests()
    {
        Directory.CreateDirectory(PathTo("maps"));
        Pictures.PaintLevels(PathTo("maps/a.png"), 4, 4, (x, y) => LevelsAt(x, 1 - y));
    }

    [Theory]
    [InlineData("image", "color3", "")]
    [InlineData("tiledimage", "color3", "")]
    [InlineData("gltf_image", "color3", "")]
    [InlineData("gltf_colorimage", "multioutput", "output='outcolor'")]
    [InlineData("UsdUVTexture", "multioutput", "output='rgb'")]
    public void EachImageNodeIsReadInItsColourSpace(string category, string type, string output)
    {
        Rgb In(string space)
        {
            string image = Node(category, "i", type, $"file filename value='a.png' {space}"),
                stated = @"colorspace='lin_rec709' fileprefix='maps\'";
            return ColorOf(Read(image + Matte($"nodename='i' {output}"), stated).At(Place));
        }

        Close.To(Levels, In(""), 2e-3);
        Close.To(Levels.Map(Srgb.ToLinear), In("colorspace='srgb_texture'"), 2e-3);
        Close.To(ColorOf(Read(Matte("0.4, 0.2, 0.6"), "colorspace='g22_ap1'")), In("colorspace='g22_ap1'"), 2e-3);
    }

    [Theory]
    [InlineData("tiledimage", 0.125f, 0.375f, "uvtiling vector2 3, 3")]
    [InlineData("tiledimage", 0.125f, 0.625f, "uvtiling vector2 3, 1", "uvoffset vector2 0, 0.5")]
    [InlineData("tiledimage", 0.375f, 0.875f, "uvtiling vector2 1, -1")]
    [InlineData(
        "tiledimage",
        0.125f,
        0.375f,
        "realworldimagesize vector2 value='50, 50' unit='centimeter'",
        "realworldtilesize vector2 value='1.5, 1.5' unit='meter'"
    )]
    [InlineData("image", 0.375f, 0.125f, "texcoord vector2 0, 0")]
    [InlineData("gltf_image", 0.625f, 0.875f, "offset vector2 0.25, 0.25")]
    [InlineData("image", 0.125f, 0.375f, "texcoord vector2 nodename='placed'")]
    public void AnImageIsPlaced(string category, float u, float v, params string[] inputs)
    {
        string nodes =
            Node("geompropvalue", "uv", "vector2", "geomprop string st")
            + Node("place2d", "placed", "vector2", "texcoord vector2 nodename='uv'", "scale vector2 0.333333, 0.333333")
            + Node(category, "i", "color3", ["file filename maps/a.png", .. inputs]);
        Close.To(LevelsAt(u, v), ColorOf(Read(nodes + Matte("nodename='i'")).At(Place)), 2e-3);
    }

    // The input is green, 0.2, and is data whatever the document's colour space.
    [Theory]
    [InlineData("multiply", 0.1f, true, "in1 float nodename='e'", "in2 float 0.5")]
    [InlineData("invert", 0.8f, true, "in float nodename='e'")]
    [InlineData("mix", 0.42f, true, "bg float 0.4", "fg float 0.5", "mix float nodename='e'")]
    [InlineData("remap", 0.6f, true, "in float nodename='e'", "inhigh float 0.4", "outlow float 0.2")]
    [InlineData("dot", 0.6f, true, "in float nodename='i' channels='z'")]
    [InlineData("multiply", 0.08f, false, "in1 float nodename='e'", "in2 float nodename='p' output='outx'")]
    [InlineData("power", 0.4472f, false, "in1 float nodename='e'", "in2 float 0.5")]
    [InlineData("clamp", 0.3f, false, "in float nodename='e'", "low float 0.3")]
    public void ArithmeticIsDoneAndALinearOneIsAMap(string category, float value, bool isMap, params string[] inputs)
    {
        string nodes =
            Node("image", "i", "vector3", "file filename maps/a.png")
            + Node("extract", "e", "float", "in vector3 nodename='i'", "index integer 1")
            + Node("separate3", "p", "multioutput", "in vector3 nodename='i'")
            + Node(category, "n", "float", inputs)
            + Node("convert", "c", "color3", "in float nodename='n'");
        string path = Document(nodes + Matte("nodename='c'"), "colorspace='srgb_texture'");
        Assert.Equal(isMap ? 0 : 2, Run("convert", path, PathTo("a.json")).Code);
        Close.To(new(value), ColorOf(Material.Load(isMap ? PathTo("a.json") : path).Brdf.At(Place)), 2e-3);
    }

    [Theory]
    [InlineData("float 1", 1, 1)]
    [InlineData("float 2", 2, 2)]
    [InlineData("vector2 1, -1", 1, -1)]
    public void ANormalMapTiltsTheSurface(string scale, float x, float y)
    {
        string surface = Surface("specular_weight float 0", "geometry_normal vector3 nodename='n'");
        Vector3 normal = Vector3.Normalize(((2 * Levels.ToVector3()) - Vector3.One) * new Vector3(x, y, 1)),
            light = Directions.FromDegrees(20, 200);
        Rgb value = Read(Bumps($"scale {scale}") + surface).At(Place).Evaluate(light, Vector3.UnitZ);
        Close.To(new(0.8f / MathF.PI * Vector3.Dot(normal, light) / light.Z), value, 5e-3);
    }

    [Fact]
    public void ACoatIsSmoothUnlessItHasItsOwnNormals()
    {
        string[] coated = ["coat_weight float 1", "geometry_normal vector3 nodename='n'"];
        float Glint(string[] inputs) =>
            Read(Bumps() + Surface(inputs)).At(Place).Evaluate(Vector3.UnitZ, Vector3.UnitZ).R;
        Assert.InRange(Glint(coated), 1000, 1e5);
        Assert.InRange(Glint([.. coated, "geometry_coat_normal vector3 nodename='n'"]), 0, 1);
        Assert.InRange(Glint([coated[0], "geometry_coat_normal vector3 nodename='n'"]), 0, 1);
    }

    // The document's nodes must turn glTF's maps into OpenPBR's numbers, as the model does in glTF's dialect.
    [Theory]
    [InlineData("gltf")]
    [InlineData("ggx")]
    [InlineData("brushed")]
    [Trait(Tier.Name, Tier.Slow)]
    public void AnExportWithMapsReadsBackAsThoseMaps(string kind)
    {
        string source = Mapped.Write(Folder, kind);
        Succeed("export", source, "--target", "mtlx", "-o", PathTo("out"));
        MappedSurface maps = MappedSurface.From(Material.Load(source))!;
        JsonObject Map(string name, string? channel = null) =>
            new([
                new("image", $"{name}.png"),
                new("repeat", (double)maps[name]!.Repeat),
                .. channel is null ? [] : (KeyValuePair<string, JsonNode?>[])[new("channel", channel)],
            ]);

        JsonObject model = new()
        {
            ["model"] = "openpbr",
            ["dialect"] = "gltf",
            ["base-color"] = Map("basecolor"),
            ["specular-roughness"] = Map("metallic-roughness", "g"),
            ["base-metalness"] = Map("metallic-roughness", "b"),
            ["specular-weight"] = Map("metallic-roughness", "a"),
            ["specular-roughness-anisotropy"] = (double)maps.Anisotropy,
            ["specular-rotation"] = (double)maps.Stretch.Degrees,
        };
        if (maps["normal"] is { } normals)
        {
            (model["normals"], model["normals-repeat"]) = ("normal.png", (double)normals.Repeat);
        }

        Material expected = Material.Load(Write("out/a.json", model.ToJsonString())),
            read = Material.Load(PathTo("out/material.mtlx"));
        Assert.Empty(read.Warnings);
        double score = EnvironmentScore.Measure(Mapped.Render(expected, 20, 130), Mapped.Render(read, 20, 130));
        Assert.InRange(score, 50, 200);
    }

    [Fact]
    public void AMovedImageIsFoundAndNoneIsOpenedWithoutLeave()
    {
        File.Move(PathTo("maps/a.png"), PathTo("a.png"));
        string path = Document(Node("image", "i", "color3", @"file filename C:\work\a.png") + Matte("nodename='i'"));
        Material moved = Material.Load(path);
        Close.To(Levels, ColorOf(moved.Brdf.At(Place)), 2e-3);
        Assert.True(Assert.Single(moved.Warnings).IsDecision);
        Assert.Throws<LustraException>(() => Material.Load(path, new() { AllowedFiles = [path] }));
    }

    [Theory]
    [InlineData("no such file", "file filename b.png")]
    [InlineData("names the tiles 'a.<UDIM>.png'", "file filename a.<UDIM>.png")]
    [InlineData("turns its image", "file filename maps/a.png", "rotate float 30")]
    [InlineData("mode 'mirror'", "file filename maps/a.png", "scale vector2 2, 2", "uaddressmode string mirror")]
    [InlineData("never come out even", "file filename maps/a.png", "scale vector2 1, 3.14159")]
    [InlineData("texels", "file filename maps/a.png", "scale vector2 1, 10000")]
    public void WhatCannotBePlacedIsRefused(string words, params string[] inputs) =>
        Refuse(words, "info", Document(Node("gltf_image", "i", "color3", inputs) + Matte("nodename='i'")));

    [Fact]
    public void AFolderOfMapsWithADocumentIsStillAMaterial()
    {
        File.Move(PathTo("maps/a.png"), PathTo("oak_color.png"));
        Assert.True(MaterialFormat.LooksLikeMaterial(Document(Surface())));
        Assert.True(MaterialFormat.LooksLikeMaterial(Folder));
    }

    // At the texels' centres, each is a whole number of 255ths.
    private static Rgb LevelsAt(float u, float v) => new(0.1f + (0.8f * u), 0.1f + (0.8f * v), 0.6f);

    private static string Bumps(params string[] inputs) =>
        Node("image", "i", "vector3", "file filename maps/a.png")
        + Node("normalmap", "n", "vector3", ["in vector3 nodename='i'", .. inputs]);
}
