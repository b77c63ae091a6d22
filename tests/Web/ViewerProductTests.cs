using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using Lustra.Imaging;
using Lustra.Rendering;
using Microsoft.Playwright;

namespace Lustra.Tests.Web;

/// <summary>Products in the viewer: their parts, variants and files, and what it saves of them.</summary>
[Trait(Tier.Name, Tier.Slow)]
public class ViewerProductTests(Chromium chromium, ITestOutputHelper log) : ScratchTest
{
    private const string Markup = "<img src=x onerror=\"alert(1)\">";

    [Fact]
    public async Task APartGetsAMaterialAFinishAndAVariantAndTheDownloadIsTheCommandsFile()
    {
        await using ViewerPage viewer = await ViewerPage.OpenSmall(chromium, "chalk");
        IPage page = viewer.Page;
        List<string> requests = [];
        page.Request += (_, request) => requests.Add(request.Url);
        await viewer.Pick("#mesh", "headphones");
        Image own = await viewer.Picture();

        // The cushions are picked from the list, and later clicked where they show.
        await viewer.Pick("#part", "cushions");
        Assert.InRange(Pictures.MeanDifference(own, await viewer.Picture()), 1e-4, 1);
        await viewer.Pick("#material", "chalk");
        await viewer.Settle();
        requests.Clear();
        await page.FillAsync("#finish-hex", "#00c000");
        await page.GetByLabel("coat", new() { Exact = true }).FillAsync("1000");
        await page.PressAsync("#canvas", "Escape");
        int[] green = Where(await viewer.Picture(), color => color.Y > 3 * (color.X + color.Z));
        Assert.InRange(green.Length, 20, own.Data.Length / 10);
        Assert.DoesNotContain(requests, url => url.Contains("shading") || url.Contains("product"));
        int middle = green.MaxBy(i => green.Intersect([i - 1, i + 1, i - own.Width, i + own.Width]).Count());
        Position click = new() { X = (2 * (middle % own.Width)) + 1, Y = (2 * (middle / own.Width)) + 1 };
        await page.ClickAsync("#canvas", new() { Position = click });
        Assert.Equal("cushions: chalk", await page.InnerTextAsync("#part option:checked"));
        Assert.Equal("#00c000", await page.InputValueAsync("#finish-hex"));

        await page.ClickAsync("#add-variant");
        await page.FillAsync("#variant-name", "night");
        await page.PressAsync("#variant-name", "Enter");
        await viewer.Pick("#material", "chalk");
        await page.FillAsync("#finish-hex", "#0000c0");
        await page.ClickAsync("#add-variant");
        await page.ClickAsync("#remove-variant");
        await viewer.Pick("#part", "band");
        await viewer.Pick("#material", "chalk");
        await viewer.Pick("#material", "Its own material");
        await viewer.Pick("#part", "None");
        await viewer.Pick("#variant", "night");

        await page.ReloadAsync();
        await page.FillAsync("#exposure", "-1");
        Image night = await viewer.Picture();
        int[] blue = Where(night, color => color.Z > 3 * (color.X + color.Y));
        Assert.InRange(blue.Intersect(green).Count(), 0.8 * green.Length, green.Length);
        Assert.Equal(["Default", "night"], await page.Locator("#variant option").AllTextContentsAsync());

        byte[] saved = File.ReadAllBytes(await viewer.Download("#save-glb"));
        Succeed(
            "export",
            "--mesh=headphones",
            "--assign=cushions=finish:base=chalk,color=#00c000,coat=1",
            "--variant=night:cushions=finish:base=chalk,color=#0000c0",
            "--target=gltf",
            "-o",
            PathTo("out")
        );
        Assert.Equal(File.ReadAllBytes(PathTo("out/headphones.glb")), saved);
        using ZipArchive site = ZipFile.OpenRead(await viewer.Download("#save-three"));
        Assert.Equal(saved.Length, site.GetEntry("headphones.glb")!.Length);
        Assert.NotNull(site.GetEntry("index.html"));

        // The file's own sets and variant give the picture that the choices did.
        await viewer.Drop("#product-tag:has-text('headphones.glb')", PathTo("out/headphones.glb"));
        await viewer.Pick("#variant", "night");
        Assert.InRange(Pictures.MeanDifference(night, await viewer.Picture()), 0, 2e-4);
        Assert.Contains("sphere set chalk", await FactsOf(viewer, "cushions"));

        await page.CheckAsync("#as-shape");
        await page.CheckAsync("[value=split]");
        await page.WaitForSelectorAsync("#right-tag:has-text('Aligned set')");
    }

    [Fact]
    public async Task OwnAndAssignedMaterialsAreLitByTheSkyAsInTheRenderer()
    {
        // Most of this sky's light is in a sun of a few pixels.
        string sky = Outside.SkyFile("sunrise");
        await using ViewerPage viewer = await ViewerPage.OpenSmall(chromium, "gold");
        await viewer.Page.GetByLabel("Remove light 1").ClickAsync();
        await viewer.Page.FillAsync("#rotation", "140");
        await viewer.Page.CheckAsync("#as-product");
        await viewer.Drop("#environment option:checked:has-text('sunrise')", sky);
        RenderSettings light = new()
        {
            Environment = EnvironmentMap.Load(sky),
            EnvironmentRotation = 140,
            Samples = 128,
        };
        async Task<double> ScoreAs(string material)
        {
            Image shown = await viewer.Picture(frames: 4);
            double score = ViewerPage.AgainstTheRenderer(Material.Load(material), light, shown)(shown);
            log.WriteLine($"{material}: {score:F1} dB");
            return score;
        }

        Assert.InRange(await ScoreAs("metallic-roughness"), 32, 200);
        await viewer.Pick("#part", "All other parts");
        await viewer.Pick("#material", "gold");
        await viewer.Pick("#part", "None");
        Assert.InRange(await ScoreAs("gold"), 42, 200);
    }

    [Fact]
    public async Task TheShoeLooksTheSameAsAFolderAndWithDracoOrMeshoptAndAMissingTextureIsNamed()
    {
        string shoe = Outside.Data("products/shoe/shoe.gltf"),
            folder = Path.GetDirectoryName(shoe)!;
        Outside.Run("gltfpack", "gltfpack", "-i", shoe, "-o", PathTo("packed.glb"), "-c", "-km");
        await using ViewerPage viewer = await ViewerPage.OpenSmall(chromium, "gold");
        await viewer.Drop("#product-tag:has-text('shoe.gltf')", folder);
        Image plain = await viewer.Picture();
        Assert.InRange(Where(plain, color => color.X > 0.2).Length, plain.Data.Length / 20, plain.Data.Length / 2);
        Assert.True(await viewer.Page.IsHiddenAsync("#message"));
        foreach (string packed in (string[])[Outside.Data("products/shoe-draco.glb"), PathTo("packed.glb")])
        {
            await viewer.Drop($"#product-tag:has-text('{Path.GetFileName(packed)}')", packed);
            Assert.InRange(Pictures.MeanDifference(plain, await viewer.Picture()), 0, 2e-3);
            Assert.Contains("maps of", await FactsOf(viewer, "laces"));
        }

        await viewer.Drop("#product-notes:has-text('normal.jpg')", shoe, Path.Combine(folder, "shoe.bin"));
        Assert.Contains("Warning: shoe.gltf: its", await viewer.Page.InnerTextAsync("#product-notes"));
        Assert.Contains("occlusionRougnessMetalness.jpg", await viewer.Page.InnerTextAsync("#product-notes"));
    }

    [Fact]
    public async Task LooseFilesFindTheirTexturesAndNamesStayText()
    {
        await using ViewerPage viewer = await ViewerPage.OpenSmall(chromium, "lambert:albedo=0/0/0.8");
        IPage page = viewer.Page;
        await viewer.Drop("#part option:has-text('right')", TwoTiles());
        static Rgb Beside(Image picture, int side) => picture[(picture.Width / 2) + (side * 20), picture.Height / 2];

        Image tiles = await viewer.Picture();
        Assert.All([Beside(tiles, -1), Beside(tiles, 1)], color => Assert.True(color.R > 4 * (color.G + color.B)));

        // The node has fewer primitives than the material, so it wins although it comes first.
        await viewer.Pick("#part", "right");
        await viewer.Pick("#material", "lambert");
        await viewer.Pick("#part", Markup);
        await viewer.Pick("#material", "chalk");
        tiles = await viewer.Picture();
        Assert.True(Beside(tiles, -1).G > 0.8 * Beside(tiles, -1).R);
        Assert.True(Beside(tiles, 1).B > 4 * Beside(tiles, 1).G);
        await page.ClickAsync("#add-variant");
        await page.FillAsync("#variant-name", Markup);
        await page.PressAsync("#variant-name", "Enter");
        Assert.Equal($"tiles.gltf, {Markup}\n{Markup}", await page.InnerTextAsync("#product-tag"));
        Assert.Equal(0, await page.Locator("img[src=x]").CountAsync());

        const string Quad = "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nvt 0.5 0.5\nusemtl felt\nf 1/1 2/1 3/1 4/1\n";
        await viewer.Drop(
            "#part option:has-text('felt')",
            Write("mat.obj", $"mtllib my mat.mtl\n{Quad}"),
            Write("my mat.mtl", "newmtl felt\nKd 1 1 1\nmap_Kd -s 2 2 2 maps\\green felt.png\n"),
            Pictures.Paint(PathTo("green felt.png"), 4, 4, (_, _) => new(0, 0.6f, 0))
        );
        Rgb felt = await viewer.Center();
        Assert.True(felt.G > 4 * (felt.R + felt.B));
    }

    private static int[] Where(Image picture, Func<Vector4, bool> test) =>
        [.. Enumerable.Range(0, picture.Data.Length).Where(i => test(picture.Data[i]))];

    private static async Task<string> FactsOf(ViewerPage viewer, string part)
    {
        await viewer.Pick("#part", part);
        return await viewer.Page.InnerTextAsync("#part-facts");
    }

    // A KTX2 file of one UASTC block in mode 8, which is a solid colour.
    private static byte[] RedKtx2()
    {
        const uint Block = 0x17 | (200u << 5) | (7u << 29);
        uint[] header = [0, 1, 4, 4, 0, 0, 1, 1, 0, 104, 44, 0, 0, 0, 0, 0, 0],
            level = [160, 0, 16, 0, 16, 0],
            descriptor = [44, 0, (40 << 16) | 2, 166 | (1 << 8) | (2 << 16), 0x0303, 16, 0, 127 << 16, 0, 0, ~0u],
            words = [.. header, .. level, .. descriptor, 0, 0, 0, Block, 0x1F, 0, 0];
        return [0xAB, .. "KTX 20"u8, 0xBB, .. "\r\n\u001A\n"u8, .. MemoryMarshal.AsBytes(words.AsSpan())];
    }

    // One mesh at two nodes, in millimetres and far from the origin. Its texture is dropped without its folder.
    private string[] TwoTiles()
    {
        float[] vertices = [-400, -400, 0, 400, -400, 0, -400, 400, 0, 400, 400, 0, .. new float[8]];
        JsonNode gltf = JsonNode.Parse(
            """
            {"asset": {"version": "2.0"}, "scenes": [{"nodes": [0, 1]}],
            "extensionsUsed": ["KHR_texture_basisu"], "extensionsRequired": ["KHR_texture_basisu"],
            "nodes": [{"name": "left", "mesh": 0, "translation": [8550, 0, 0]},
                {"name": "right", "mesh": 0, "translation": [9450, 0, 0]}],
            "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "TEXCOORD_0": 1}, "mode": 5, "material": 0}]}],
            "materials": [{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}, "metallicFactor": 0}}],
            "textures": [{"extensions": {"KHR_texture_basisu": {"source": 0}}}],
            "images": [{"uri": "textures/my%20red.ktx2"}],
            "accessors": [
                {"bufferView": 0, "componentType": 5126, "count": 4, "type": "VEC3",
                    "min": [-400, -400, 0], "max": [400, 400, 0]},
                {"bufferView": 1, "componentType": 5126, "count": 4, "type": "VEC2"}],
            "bufferViews": [{"buffer": 0, "byteLength": 48}, {"buffer": 0, "byteOffset": 48, "byteLength": 32}],
            "buffers": [{"uri": "tiles.bin", "byteLength": 80}]}
            """
        )!;
        gltf["materials"]![0]!["name"] = Markup;
        return
        [
            Write("tiles.gltf", gltf.ToJsonString()),
            Write("tiles.bin", MemoryMarshal.AsBytes(vertices.AsSpan()).ToArray()),
            Write("my red.ktx2", RedKtx2()),
        ];
    }
}
