using System.IO.Compression;
using System.Text.Json;
using Lustra.Analysis;
using Lustra.Imaging;
using Lustra.Rendering;
using Lustra.SphereSets;
using Microsoft.Playwright;

namespace Lustra.Tests.Web;

[Trait(Tier.Name, Tier.Slow)]
public class ViewerTests(Chromium chromium, ITestOutputHelper log) : ScratchTest
{
    [Fact]
    public async Task TheSkydomeConvergesOnThePathTracer()
    {
        string[] materials = ["gold", "ashikhmin-shirley:rd=0.3/0.05/0.05,rs=0.4,nu=20,nv=2000"];
        await using ViewerPage viewer = await ViewerPage.OpenSmall(chromium, materials);
        await viewer.Page.GetByLabel("Remove light 1").ClickAsync();
        await viewer.Page.FillAsync("#rotation", "40");
        RenderSettings settings = new()
        {
            Environment = EnvironmentMap.Load("studio"),
            EnvironmentRotation = 40,
            Samples = 256,
        };
        foreach (var (index, material) in materials.Index())
        {
            await viewer.Page.SelectOptionAsync("#material", new SelectOptionValue { Index = index });
            Image early = await viewer.Picture(),
                late = await viewer.Picture(frames: 48);
            Func<Image, double> score = ViewerPage.AgainstTheRenderer(Material.Load(material), settings, late);
            log.WriteLine($"{material}: {score(early):F1} dB at first, and then {score(late):F1}");
            Assert.InRange(score(late), Math.Max(38, score(early) + 2), 200);
        }
    }

    [Fact]
    public async Task ModelsAndMapsShowAsInTheRenderer()
    {
        string[] materials =
        [
            "colour-flip",
            "compact-disc",
            "htsg:rd=0.1,sigma=0.2,fresnel=conductor+sheen:weight=0.5",
            Mapped.Write(Folder, "gltf"),
            Mapped.Write(Folder, "blend", "orange-paint", "satin"),
        ];
        await using ViewerPage viewer = await ViewerPage.OpenSmall(chromium, materials);
        await viewer.Page.FillAsync("#strength", "0");
        await viewer.Page.GetByLabel("Intensity of light 1").FillAsync("1");
        await viewer.Page.Locator("#dial button").DragToAsync(viewer.Page.Locator("#dial"));
        RenderSettings settings = new() { Lamps = [Lamp.Directional(0, 0, new(1))], Samples = 16 };
        foreach (var (index, material) in materials.Index())
        {
            await viewer.Page.SelectOptionAsync("#material", new SelectOptionValue { Index = index });
            Image shown = await viewer.Picture(frames: 4);
            double score = ViewerPage.AgainstTheRenderer(Material.Load(material), settings, shown)(shown);
            log.WriteLine($"{material}: {score:F1} dB");
            Assert.InRange(score, 35, 200);
        }
    }

    [Fact]
    public async Task SlidersLightsAndExposureGiveTheValuesThatTheyShould()
    {
        await using ViewerPage viewer = await ViewerPage.Open(chromium, "lambert:albedo=0.5");
        IPage page = viewer.Page;
        await page.FillAsync("#strength", "0");
        await page.GetByLabel("Intensity of light 1").FillAsync("1");
        await page.Locator("#dial button").DragToAsync(page.Locator("#dial"));
        Close.To(new Rgb(0.5f), await viewer.Center(), 0.03);

        await page.GetByLabel("albedo red").FillAsync("0.1");
        await page.Keyboard.PressAsync("Enter");
        Close.To(new Rgb(0.1f, 0.5f, 0.5f), await viewer.Center(), 0.03);

        await page.GetByLabel("albedo", new() { Exact = true }).FillAsync("200");
        await page.FillAsync("#exposure", "1");
        Close.To(new Rgb(0.08f, 0.4f, 0.4f), await viewer.Center(), 0.03);

        // Twelve steps of five degrees.
        await page.Locator("#dial button").FocusAsync();
        for (int step = 0; step < 12; step++)
        {
            await page.Keyboard.PressAsync("ArrowRight");
        }

        await page.GetByLabel("Colour of light 1").FillAsync("#00ff00");
        Close.To(new Rgb(0, 0.2f, 0), await viewer.Center(), 0.08, 0.002);
        await page.ClickAsync("#add-light");
        Assert.InRange((await viewer.Center()).B, 0.1, 0.24);
    }

    [Fact]
    public async Task TermsAndLobesCanBeChanged()
    {
        await using ViewerPage viewer = await ViewerPage.Open(chromium, "lambert:albedo=0.3/0/0+microfacet:rs=0.2");
        await viewer.Page.GetByLabel("distribution").SelectOptionAsync("beckmann");
        await viewer.Page.GetByLabel("alpha value").FillAsync("0.4");
        await viewer.Page.Locator("#editor button", new() { HasText = "Remove" }).First.ClickAsync();
        Rgb center = await viewer.Center();
        Close.To(center.G, center.R, 0.3);
        Brdf saved = Material.Load(await viewer.Download("#save-json")).Brdf;
        Assert.InRange(
            ProbeScore.Measure(Material.Load("microfacet:rs=0.2,distribution=beckmann,alpha=0.4").Brdf, saved),
            100,
            200
        );
    }

    [Fact]
    public async Task TwoSidesAreComparedWithBytesAndScore()
    {
        await using ViewerPage viewer = await ViewerPage.Open(chromium, "red-lacquer");
        IPage page = viewer.Page;
        await page.FillAsync("#budget", "11");
        await page.CheckAsync("[value=error]");
        Assert.InRange((await viewer.Center()).Max, 0, 0.02);
        SphereSet set = SphereSet.Load(await viewer.Download("#save-set"));
        Assert.InRange(set.FileBytes, 1000, 2048);
        Assert.Contains(
            FormattableString.Invariant($"{set.FileBytes / 1024.0:0.#} KiB"),
            await page.TextContentAsync("#right-tag")
        );
        Assert.Equal(
            FormattableString.Invariant($"{ProbeScore.Measure(Material.Load("red-lacquer").Brdf, set):F1} dB"),
            await page.TextContentAsync("#score")
        );

        await page.SelectOptionAsync("#right", "other");
        await viewer.Pick("#other", "chalk");
        Assert.InRange((await viewer.Center()).Min, 0.4, 1);

        await page.CheckAsync("[value=split]");
        Image split = await viewer.Picture();
        Assert.True(split[(split.Width / 2) - 8, 120].B < 0.1 && split[(split.Width / 2) + 8, 120].B > 0.2);
        await page.PressAsync("#divider", "ArrowRight");
        Assert.InRange((await viewer.Picture())[(split.Width / 2) + 8, 120].B, 0, 0.1);

        await page.SelectOptionAsync("#left", "classic");
        Rgb classic = await viewer.Center();
        Assert.True(classic.R > 3 * classic.B);
        Assert.Contains("8 MiB", await page.TextContentAsync("#left-tag"));
    }

    [Fact]
    public async Task DroppedFilesOpenAndBadOnesGetAMessage()
    {
        await using ViewerPage viewer = await ViewerPage.Open(chromium, "chalk");
        IPage page = viewer.Page;
        async Task Drop(string name, byte[] bytes, string awaited)
        {
            await page.EvaluateAsync(
                """
                ([name, bytes]) => {
                    const dataTransfer = new DataTransfer();
                    dataTransfer.items.add(new File([Uint8Array.fromBase64(bytes)], name));
                    const details = { dataTransfer, bubbles: true, cancelable: true };
                    document.body.dispatchEvent(new DragEvent('drop', details));
                }
                """,
                new[] { name, Convert.ToBase64String(bytes) }
            );
            await page.GetByText(awaited).First.WaitForAsync(new() { State = WaitForSelectorState.Attached });
        }

        const string Markup = "<img src=x onerror=alert(1)>";
        await page.GetByLabel("Remove light 1").ClickAsync();
        await Drop(
            "a.json",
            JsonSerializer.SerializeToUtf8Bytes(
                new
                {
                    name = Markup,
                    description = Markup,
                    model = "lambert",
                    albedo = 0.5,
                }
            ),
            Markup
        );
        await Drop(
            "blue.pfm",
            File.ReadAllBytes(Pictures.Paint(PathTo("blue.pfm"), 8, 4, (_, _) => new(0.1f, 0.2f, 1))),
            "blue.pfm"
        );
        Close.To(new Rgb(0.05f, 0.1f, 0.5f), await viewer.Center(), 0.04);
        Assert.StartsWith(Markup, await page.TextContentAsync("#left-tag"));
        Assert.Equal(0, await page.Locator("img[src=x]").CountAsync());

        await OpenCorners(page);
        Assert.InRange((await viewer.Center()).B, 0, 0.1);

        await Drop("lidar.csv", "theta_i,phi_i,theta_s,phi_s,905nm\n0,0,45,0,0.1\n"u8.ToArray(), "--wavelength");

        await Drop("broken.bsdf", "tensor_file\0"u8.ToArray(), "broken.bsdf: ");
        Assert.Contains("truncated", await page.InnerTextAsync("#message"));
    }

    [Fact]
    public async Task TheLobeTheImagesTheDownloadsAndTheSpeedTableWork()
    {
        await using ViewerPage viewer = await ViewerPage.Open(chromium, "ggx:alpha=0.1,f0=0.9/0.1/0.1");
        IPage page = viewer.Page;
        await page.ClickAsync("#lobe-section summary");
        await page.ClickAsync("#images-section summary");
        await page.FillAsync("#incidence", "60");
        Image lobe = await viewer.Picture(canvas: "lobe");
        Assert.InRange(lobe.Data.Count(pixel => pixel.X > 2 * pixel.Y && pixel.X > 0.1), 500, lobe.Data.Length / 2);
        Vector2 tip = (await page.GetAttributeAsync("#polar .channel-0", "d"))!
            [1..]
            .Split('L')
            .Select(point => Array.ConvertAll(point.Split(','), Outside.Number))
            .Select(point => new Vector2((float)point[0], (float)-point[1]))
            .MaxBy(point => point.Length());
        Close.To(61, MathF.Atan2(tip.X, tip.Y) / Directions.Degree, 0, 2);
        await page.WaitForFunctionAsync("() => document.querySelector('#images').naturalWidth > 400");

        await page.Locator("#polar circle").DragToAsync(page.Locator("#polar"));
        Assert.InRange(Outside.Number(await page.InputValueAsync("#incidence")), 0, 3);

        using (ZipArchive zip = ZipFile.OpenRead(await viewer.Download("#save-export")))
        {
            Assert.Contains("lustra-three.tgz", zip.Entries.Select(entry => entry.Name));
        }

        Image shot = Image.Load(await viewer.Download("#save-picture"));
        Assert.InRange(shot.Data.Count(pixel => pixel.X > 3 * pixel.Y), 2000, shot.Data.Length);

        await viewer.Pick("#mesh", "cylinder");
        await viewer.Settle();

        // Each cell is timed over at least 60 ms, several times. A small mesh and a fast clock make that short.
        await OpenCorners(page);
        await page.EvaluateAsync(
            "{ const now = performance.now.bind(performance); performance.now = () => 50 * now() }"
        );
        await page.ClickAsync("#race-section summary");
        await page.ClickAsync("#run-race");
        await page.WaitForSelectorAsync("#run-race:enabled");
        Assert.Contains("environment", await page.Locator("#race th").AllTextContentsAsync());
        Assert.Equal(
            24,
            (await page.Locator("#race td:not(:last-child)").AllTextContentsAsync()).Count(cell =>
                Outside.Number(cell) > 0
            )
        );
    }

    [Fact]
    public async Task APhoneOrbitsByTouchAndAKeyboardByArrows()
    {
        await using ViewerPage viewer = await ViewerPage.Open(
            chromium,
            "chrome",
            new()
            {
                ViewportSize = new() { Width = 360, Height = 560 },
                HasTouch = true,
                IsMobile = true,
            }
        );
        IPage page = viewer.Page;
        Assert.True(
            await page.EvaluateAsync<bool>(
                "[...document.querySelectorAll('button, select, "
                    + "input')].every(control => control.getBoundingClientRect().right <= 360)"
            )
        );
        Image before = await viewer.Picture();
        ICDPSession session = await page.Context.NewCDPSessionAsync(page);
        foreach (
            var (type, x) in ((string, int)[])
                [("touchStart", 120), ("touchMove", 150), ("touchMove", 200), ("touchEnd", 0)]
        )
        {
            await session.SendAsync(
                "Input.dispatchTouchEvent",
                new() { ["type"] = type, ["touchPoints"] = x > 0 ? new[] { new { x, y = 130 } } : [] }
            );
        }

        Image touched = await viewer.Picture();
        await page.PressAsync("#canvas", "ArrowUp");
        await page.PressAsync("#canvas", "+");
        Assert.InRange(Pictures.MeanDifference(before, touched), 0.03, 1);
        Assert.InRange(Pictures.MeanDifference(touched, await viewer.Picture()), 0.03, 1);
    }

    [Fact]
    public async Task ALostContextIsExplainedAndThePictureReturns()
    {
        await using ViewerPage viewer = await ViewerPage.Open(chromium, "lambert:albedo=0.6/0.3/0.1");
        Rgb before = await viewer.Center();
        await viewer.Page.EvaluateAsync(
            "(window.device = "
                + "document.querySelector('#canvas').getContext('webgl2')"
                + ".getExtension('WEBGL_lose_context')).loseContext()"
        );
        await viewer.Page.WaitForSelectorAsync("#message:has-text('lost the graphics device')");
        await viewer.Page.EvaluateAsync("device.restoreContext()");
        await viewer.Page.WaitForSelectorAsync("#message", new() { State = WaitForSelectorState.Hidden });
        Close.To(before, await viewer.Center(), 0.1);
    }

    [Fact]
    public async Task ABrowserWithoutWebGl2IsToldSo()
    {
        await using ViewerPage viewer = await ViewerPage.Open(
            chromium,
            "gold",
            script: "HTMLCanvasElement.prototype.getContext = () => null"
        );
        await viewer.Page.WaitForSelectorAsync("#message");
        Assert.Contains("no WebGL2", await viewer.Page.InnerTextAsync("#message"));
    }

    // A mesh of two small triangles, with nothing in the middle.
    private async Task OpenCorners(IPage page)
    {
        await page.SetInputFilesAsync(
            "#files",
            Write("corners.obj", "v -1 -1 0\nv -.8 -1 0\nv -1 -.8 0\nv 1 1 0\nv .8 1 0\nv 1 .8 0\nf 1 2 3\nf 4 5 6\n")
        );
        await page.WaitForSelectorAsync(
            "#mesh option:checked:text-is('corners.obj')",
            new() { State = WaitForSelectorState.Attached }
        );
    }
}
