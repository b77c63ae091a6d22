using System.Text.Json.Nodes;
using Lustra.Imaging;

namespace Lustra.Tests.Cli;

/// <summary>
/// Each package that uses reflection, and each command that the other tests of this folder leave out. Run through the
/// native executable, these are what would break first.
/// </summary>
public class EveryCommandTests : ScratchTest
{
    [Theory]
    [InlineData("h5/plain.h5")]
    [InlineData("h5/chunked.h5")]
    [InlineData("bird/made-up.brdf")]
    [InlineData("xompt/made-up.xompt")]
    [InlineData("json/nested.json")]
    public void AFileHasTheValuesThatTheLibraryReads(string sample)
    {
        string path = Path.Combine(Outside.Repository, "tests", "samples", sample);
        string[] row = Outside.Rows(
            Succeed("eval", path, Write("a.csv", "theta_l,phi_l,theta_v,phi_v\n20,0,30,150\n"))
        )[0];
        Rgb value = Material.Load(path).Brdf.Evaluate(Directions.FromDegrees(20, 0), Directions.FromDegrees(30, 150));
        Close.To(value.G, Outside.Number(row[1]), 1e-4, 1e-7);
    }

    [Fact]
    public void AGltfWithExtrasAndUnknownExtensionsIsDrawn()
    {
        JsonNode gltf = JsonNode.Parse(
            File.ReadAllText(Path.Combine(Outside.Repository, "tests/samples/gltf/triangle.gltf"))
        )!;
        const string Odd = """{"VENDOR_odd":{"list":[1,"a",{"b":true}],"none":null}}""";
        (gltf["meshes"]![0]!["extras"], gltf["meshes"]![0]!["extensions"]) = (JsonNode.Parse(Odd), JsonNode.Parse(Odd));
        gltf["extensionsUsed"] = new JsonArray("VENDOR_odd");
        Succeed(
            "render",
            "chalk",
            "--mesh",
            Write("a.gltf", gltf.ToJsonString()),
            "--light",
            "0",
            "--size",
            "16",
            "--label",
            "Золото",
            "-o",
            PathTo("a.jpg")
        );
        Assert.InRange(Image.Load(PathTo("a.jpg")).Data[..256].Max(pixel => pixel.Y), 0.3, 1);
    }

    [Theory]
    [InlineData("plot gold copper --kind theta-h --log", "a.svg", "copper")]
    [InlineData("fit copper --model ggx --json", "a.json", "alpha")]
    [InlineData("markers", "a.svg", "<svg")]
    [InlineData("patterns", "a/index.html", "<html")]
    [InlineData("export copper --target three", "a/index.html", "<script")]
    [InlineData("export copper --target babylon", "a/index.html", "<script")]
    [InlineData("export copper --target wgsl", "a/README.md", "WGSL")]
    [InlineData("export copper --target godot", "a/README.md", "Godot")]
    [InlineData("export copper --target blender", "a/lustra_material.py", "bpy")]
    [InlineData("export copper --target gltf", "a/material.glb", "pbrMetallicRoughness")]
    [InlineData("export copper --target mtlx", "a/material.mtlx", "open_pbr_surface")]
    [Trait(Tier.Name, Tier.Slow)]
    public void ACommandWritesItsFile(string command, string file, string content)
    {
        Succeed([.. command.Split(' '), "-o", PathTo(file.Split('/')[0])]);
        Assert.Contains(content, File.ReadAllText(PathTo(file)));
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void PhotographsAndPaintingsBecomeMaterialsAndSurfaces()
    {
        double Number(string key, params string[] arguments) =>
            (double)JsonNode.Parse(Succeed([.. arguments, "--json"]))![key]!;

        string flat = Outside.Data("flat/towel"),
            painting = Pictures.Paint(PathTo("dot.png"), 16, 16, (x, y) =>
                new(x is > 0.2f and < 0.6f && y is > 0.3f and < 0.7f ? 1 : 0)
            );
        Assert.InRange(
            Number(
                "psnr",
                "capture",
                Outside.Data("photos/gray"),
                "-o",
                PathTo("a.ktx2"),
                "--report",
                PathTo("a.html")
            ),
            25,
            100
        );
        Assert.InRange(
            Number(
                "psnr",
                "capture",
                flat,
                "--flat",
                "--size",
                "64",
                "-o",
                PathTo("maps"),
                "--report",
                PathTo("b.html")
            ),
            20,
            100
        );
        Assert.InRange(
            Number("correlation", "microgeometry", painting, "--facets", "8", "-o", PathTo("a.stl")),
            0.7,
            1
        );
        Assert.True((bool)JsonNode.Parse(Succeed("check", "copper", "--json"))!["passed"]!);
    }
}
