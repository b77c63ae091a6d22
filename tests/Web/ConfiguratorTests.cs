using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Lustra.Export;
using Lustra.Imaging;
using Lustra.Products;
using Microsoft.Playwright;

namespace Lustra.Tests.Web;

/// <summary>The pages that the web exports write for a product.</summary>
[Trait(Tier.Name, Tier.Slow)]
public class ConfiguratorTests(Chromium chromium, WebProject project) : ScratchTest
{
    // The test itself answers for this site, from the export's folder.
    private const string Site = "https://shop.invalid/";

    private const string Markup = "<b>\"Tom's\" &amp; 100% #1<i>",
        Variant = $"</script>{Markup} and a name that goes on for longer than any phone is wide";

    // One object, so that it is baked and fitted once.
    private static readonly Material Blue = Material.Load("lambert:albedo=0/0/0.8");

    private readonly ConcurrentQueue<string> requests = new();

    [Theory]
    [InlineData("three")]
    [InlineData("babylon")]
    public async Task APhoneSwitchesVariantsWhoseNamesStayText(string engine)
    {
        Outside.RequireWebBuild();
        string[] names = [Variant, "constructor", "3020", "1018", "last"];
        Succeed([
            .. $"export --target {engine} --assign left=lambert:albedo=0.8/0/0 --mesh".Split(' '),
            Write($"{Markup}.obj", TwoSquares()),
            .. names.Select(name => $"--variant={name}:{(name == Variant ? "left" : "right")}=lambert:albedo=0/0/0.8"),
            "-o",
            PathTo("page"),
        ]);
        Assert.Empty(Directory.GetFiles(PathTo("page"), "decoder*"));
        IPage page = await Open();
        Assert.Equal(["Default", .. names], await page.Locator("label").AllTextContentsAsync());
        Assert.Equal((Markup, Markup), (await page.TitleAsync(), await page.TextContentAsync("h1")));
        Assert.Equal(0, await page.Locator("b, i").CountAsync());
        Assert.Equal("red", await Hues(page));
        Assert.Equal("blue", await Hues(page, "label:nth-child(2) canvas"));

        // The second variant leaves the left square out, which is then red again.
        await page.Locator("label").Nth(1).TapAsync();
        await Shown(page, Variant);
        Assert.Equal("blue", await Hues(page));
        string address = page.Url;
        await page.Keyboard.PressAsync("ArrowRight");
        await Shown(page, "constructor");
        Assert.Equal("red blue", await Hues(page));
        Assert.DoesNotContain(requests, url => !url.StartsWith("file:", StringComparison.Ordinal));

        // On a web site the page takes the model itself, and not its copy.
        string glb = Path.GetFileName(Directory.GetFiles(PathTo("page"), "*.glb").Single());
        requests.Clear();
        await page.GotoAsync(Site + address[address.IndexOf("index.html", StringComparison.Ordinal)..]);
        await Shown(page, Variant);
        Assert.Equal("blue", await Hues(page));
        Assert.Equal(
            ["index.html", "configurator.bundle.js", glb],
            requests.Select(url => Uri.UnescapeDataString(url[Site.Length..]))
        );
        await FitsAPhone(page);

        // The squares have no back.
        await page.Mouse.MoveAsync(50, 100);
        await page.Mouse.DownAsync();
        await page.Mouse.MoveAsync(330, 100);
        await page.EvaluateAsync("new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn)))");
        Assert.Equal("", await Hues(page));
        await page.CloseAsync();
    }

    [Theory]
    [InlineData("three")]
    [InlineData("babylon")]
    public async Task TheDracoShoeOpensFromTheDisk(string engine)
    {
        Product shoe = Product.Load(Outside.Data("products/shoe-draco.glb")).Assign("mesh", Blue);
        await AssertShownFromTheDisk(engine, shoe, "blue", "decoder.draco.js");
    }

    [Theory]
    [InlineData("three")]
    [InlineData("babylon")]
    public async Task MeshoptAndBasisOpenFromTheDisk(string engine)
    {
        Pictures.Paint(PathTo("left.png"), 1, 1, (_, _) => new(1));
        Pictures.Paint(PathTo("right.png"), 1, 1, (_, _) => new(0));
        Write("maps.mtl", "newmtl left\nmap_Kd left.png\nnewmtl right\nmap_Kd right.png\n");
        string source = Write("squares.obj", $"mtllib maps.mtl\n{TwoSquares()}");
        Outside.Run("gltfpack", "gltfpack", ["-i", source, "-o", PathTo("packed.gltf"), "-cc"]);
        JsonNode json = JsonNode.Parse(File.ReadAllText(PathTo("packed.gltf")))!;
        json["extensionsUsed"]!.AsArray().Add("KHR_texture_basisu");
        json["extensionsRequired"]!.AsArray().Add("KHR_texture_basisu");
        foreach (var (i, name) in ((string[])["etc1s.ktx2", "uastc.ktx2"]).Index())
        {
            File.Copy(Path.Combine(Outside.Repository, "tests/Web/textures", name), PathTo(name));
            json["images"]![i] = new JsonObject { ["uri"] = name };
            json["textures"]![i] = JsonNode.Parse($$"""{"extensions": {"KHR_texture_basisu": {"source": {{i}} } } }""");
        }

        Product squares = Product.Load(Write("packed.gltf", json.ToJsonString()));
        await AssertShownFromTheDisk(engine, squares, "red green blue", "decoder.basis.js", "decoder.meshopt.js");
    }

    [Theory]
    [InlineData("three", 100, "The model cannot be shown. ")]
    [InlineData("babylon", (32 << 20) + 1, "Put this folder on a web server")]
    public async Task ADamagedOrLargeModelGetsAMessage(string engine, int bytes, string message)
    {
        Outside.RequireWebBuild();
        ExportResult export = ProductPage.Create(engine, new("model.glb", new byte[bytes]), "Model", []);
        Assert.Equal(bytes > 100, export["README.md"].ReadText().Contains("needs a web server"));
        Assert.Equal(bytes > 100, export.Files.All(file => file.Name != "model-copy.js"));
        export.Save(PathTo("page"));
        IPage page = await Open("failed");
        Assert.Contains(message, await page.InnerTextAsync("#status:visible"));
        await page.CloseAsync();
    }

    [Theory]
    [InlineData("three", WebProject.Three)]
    [InlineData("babylon", WebProject.NewestBabylon)]
    public void TheSourceAndTheReadmesCodeAreWellTyped(string engine, string release)
    {
        Outside.RequireWebBuild();
        ExportResult export = ProductPage.Create(engine, new("model.glb", new byte[1]), "Model", []);
        string scene = $"declare const scene: import('{(engine == "three" ? engine : "@babylonjs/core")}').Scene;";
        Assert.Empty(
            project.CheckTypes(release, export["configurator.ts"].ReadText(), scene + EngineChecks.Readme(export).Code)
        );
    }

    // Millimetres wide, and far from the origin for their size.
    private static string TwoSquares() =>
        """
            vt 0 0
            vt 1 0
            vt 1 1
            vt 0 1
            v 0.100 0.100 0
            v 0.101 0.100 0
            v 0.102 0.100 0
            v 0.100 0.101 0
            v 0.101 0.101 0
            v 0.102 0.101 0
            usemtl left
            f 1/1 2/2 5/3 4/4
            usemtl right
            f 2/1 3/2 6/3 5/4

            """;

    private static async Task Shown(IPage page, string variant) =>
        await page.WaitForFunctionAsync(
            "name => document.body.dataset.state == 'ready' && document.body.dataset.variant == name",
            variant
        );

    // Each swatch is large enough to tap, and can be scrolled into view while the picture keeps most of the screen.
    private static async Task FitsAPhone(IPage page)
    {
        foreach (var (width, height) in ((int, int)[])[(360, 640), (640, 360)])
        {
            await page.SetViewportSizeAsync(width, height);
            foreach (ILocator swatch in await page.Locator("label").AllAsync())
            {
                await swatch.EvaluateAsync("label => label.scrollIntoView({ block: 'nearest', inline: 'nearest' })");
                LocatorBoundingBoxResult box = (await swatch.BoundingBoxAsync())!;
                Assert.InRange(box.Width, 44, width - Math.Abs(box.X));
                Assert.InRange(box.Height, 44, height - Math.Abs(box.Y));
            }

            LocatorBoundingBoxResult picture = (await page.Locator("#picture").BoundingBoxAsync())!;
            Assert.Equal((0, 0), (picture.X, picture.Y));
            Assert.InRange(picture.Width * picture.Height / (width * height), 0.6, 1);
        }
    }

    private async Task AssertShownFromTheDisk(string engine, Product product, string hues, params string[] decoders)
    {
        Outside.RequireWebBuild();
        Exporter.Export(product, engine == "three" ? ExportTarget.Three : ExportTarget.Babylon).Save(PathTo("page"));
        Assert.Equal(decoders, Directory.GetFiles(PathTo("page"), "decoder*").Select(Path.GetFileName).Order());
        IPage page = await Open();
        Assert.Equal(hues, await Hues(page));
        Assert.DoesNotContain(requests, url => !url.StartsWith("file:", StringComparison.Ordinal));
        await page.CloseAsync();
    }

    private async Task<IPage> Open(string state = "ready")
    {
        IPage page = await chromium.NewPage(
            new()
            {
                ViewportSize = new() { Width = 360, Height = 640 },
                HasTouch = true,
            }
        );
        await page.RouteAsync("**", route =>
        {
            string url = route.Request.Url;
            requests.Enqueue(url);
            return url.StartsWith("file:", StringComparison.Ordinal) ? route.ContinueAsync()
                : url.StartsWith(Site, StringComparison.Ordinal)
                    ? route.FulfillAsync(new() { Path = PathTo($"page/{Uri.UnescapeDataString(url[Site.Length..])}") })
                : route.AbortAsync();
        });
        await page.GotoAsync(new Uri(PathTo("page/index.html")).AbsoluteUri);
        await page.WaitForSelectorAsync("[data-state=ready], [data-state=failed]");
        Assert.True(state == await page.GetAttributeAsync("body", "data-state"), await page.InnerTextAsync("#status"));
        return page;
    }

    // The primaries that each fill more than a fiftieth of an element's picture.
    private async Task<string> Hues(IPage page, string element = "#frame")
    {
        Vector4[] pixels = Image.Load(Write("shot.png", await page.Locator(element).ScreenshotAsync())).Data;
        bool IsPlenty(int hue) =>
            pixels.Count(pixel => pixel[hue] > 0.05 + (2 * (pixel.X + pixel.Y + pixel.Z - pixel[hue])))
            > pixels.Length / 50;
        return string.Join(' ', ((string[])["red", "green", "blue"]).Where((_, hue) => IsPlenty(hue)));
    }
}
