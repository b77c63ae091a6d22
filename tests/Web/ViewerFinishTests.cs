using System.IO.Compression;
using Lustra.Analysis;
using Lustra.Imaging;
using Lustra.Rendering;
using Lustra.SphereSets;
using Microsoft.Playwright;

namespace Lustra.Tests.Web;

[Trait(Tier.Name, Tier.Slow)]
public class ViewerFinishTests(Chromium chromium, ITestOutputHelper log) : ScratchTest
{
    private const string CountPrograms = """
        () => {
            const gl = document.querySelector('#canvas').getContext('webgl2');
            const link = gl.linkProgram.bind(gl);
            globalThis.programs = 0;
            gl.linkProgram = (program) => (programs++, link(program));
        }
        """;

    [Fact]
    public async Task AMeasuredMaterialIsFinishedLiveAndSavedAsItIsShown()
    {
        string file = Write("paint.ktx2", Prepared.Set("cc_green_malachite").ToBytes());
        await using ViewerPage viewer = await ViewerPage.OpenSmall(chromium, file);
        IPage page = viewer.Page;
        await page.GetByLabel("Remove light 1").ClickAsync();
        ILocator hex = page.GetByLabel("Finish colour in hex");
        string own = await hex.InputValueAsync();
        Assert.Equal(1, Convert.FromHexString(own[1..]).Index().MaxBy(channel => channel.Item).Index);

        List<string> requests = [];
        page.Request += (_, request) => requests.Add(request.Url);
        await hex.FillAsync("#a02000");
        await viewer.Settle(frames: 2);
        await page.EvaluateAsync(CountPrograms);
        await hex.FillAsync("1E50A2");
        await Slide(page, ("roughen", 100), ("coat", 1000), ("coat-roughness", 100), ("sparkle", 500), ("sparkle", 0));
        Image shown = await viewer.Picture(frames: 24);
        Assert.Equal(0, await page.EvaluateAsync<int>("programs"));
        Assert.Empty(requests);

        var finished = Material.Load($"finish:base={file},color=#1e50a2,roughen=0.1,coat=1,coat-roughness=0.1");
        RenderSettings settings = new() { Environment = EnvironmentMap.Load("studio"), Samples = 256 };
        double score = ViewerPage.AgainstTheRenderer(finished, settings, shown)(shown);
        log.WriteLine($"{score:F1} dB");
        Assert.InRange(score, 36, 200);

        ZipFile.ExtractToDirectory(await viewer.Download("#save-json"), PathTo("saved"));
        File.Delete(file);
        Brdf saved = Material.Load(PathTo("saved/paint_finished.json")).Brdf;
        Assert.InRange(ProbeScore.Measure(finished.Brdf, saved), 100, 200);
        Assert.InRange(ProbeScore.Measure(finished.Brdf, SphereSet.Load(await viewer.Download("#save-set"))), 40, 200);

        await hex.FillAsync("blue");
        await hex.PressAsync("Enter");
        Assert.Contains("six hexadecimal digits", await page.InnerTextAsync("#finish-problem"));
        await page.GetByLabel("Reset the colour").ClickAsync();
        Assert.Equal(own, await hex.InputValueAsync());
    }

    [Fact]
    public async Task AnOpenedFinishFillsThePanelAndShowsAsInTheRenderer()
    {
        string[] materials =
        [
            $"finish:base={Mapped.Write(Folder, "gltf")},color=#1e50a2,roughen=0.2,coat=1,coat-roughness=0.3",
            Write(
                "logo.json",
                """
                {"model": "finish", "Color": "color.png", "coat": "masks.png", "coat_roughness": 0.3,
                 "coat-normals": "normal.png", "sparkle": 0.7, "flake-size": 0.1,
                 "base": {"model": "blend", "first": "orange-paint", "second": "red-lacquer", "mask": "rough.png"}}
                """
            ),
        ];
        await using ViewerPage viewer = await ViewerPage.OpenSmall(chromium, materials);
        IPage page = viewer.Page;
        Assert.Equal("#1e50a2", await page.InputValueAsync("#finish-hex"));
        await page.FillAsync("#strength", "0");
        await page.GetByLabel("Intensity of light 1").FillAsync("1");
        await page.Locator("#dial button").DragToAsync(page.Locator("#dial"));
        RenderSettings settings = new() { Lamps = [Lamp.Directional(0, 0, new(1))], Samples = 16 };
        foreach (var (index, material) in materials.Index())
        {
            await page.SelectOptionAsync("#material", new SelectOptionValue { Index = index });
            Image shown = await viewer.Picture(frames: 4);
            double score = ViewerPage.AgainstTheRenderer(Material.Load(material), settings, shown)(shown);
            log.WriteLine($"{score:F1} dB");
            Assert.InRange(score, 32, 200);
            Assert.Equal("0.3", await page.GetByLabel("coat-roughness value").InputValueAsync());
        }

        // A change to one number keeps the maps, and they are saved with it.
        await Slide(page, ("roughen", 200));
        ZipFile.ExtractToDirectory(await viewer.Download("#save-json"), PathTo("saved"));
        Material saved = Material.Load(PathTo("saved/logo_finished.json"));
        Assert.Equal((0.2, 4), ((double)saved.ToJson()!["roughen"]!, saved.Brdf.Maps.Length));
    }

    // To places from 0 to 1000.
    private static async Task Slide(IPage page, params (string Name, int Place)[] sliders)
    {
        foreach (var (name, place) in sliders)
        {
            await page.Locator("#finish").GetByLabel(name, new() { Exact = true }).FillAsync($"{place}");
        }
    }
}
