using System.IO.Compression;
using System.Text.Json.Nodes;
using Lustra.Export;
using Lustra.SphereSets;
using Microsoft.Playwright;

namespace Lustra.Tests.Web;

/// <summary>The viewer saves what it shows, and keeps what was edited.</summary>
[Trait(Tier.Name, Tier.Slow)]
public class ViewerSavingTests(Chromium chromium) : ScratchTest
{
    private static readonly Vector3 Light = Directions.FromDegrees(30, 0),
        View = Directions.FromDegrees(20, 90);

    [Fact]
    public async Task MapsAreKeptAndTheirLossIsSaid()
    {
        Directory.CreateDirectory(PathTo("wood/maps"));
        string map = Pictures.Paint(PathTo("wood/maps/a.png"), 4, 4, (x, _) => new(x < 0.5f ? 0.1f : 0.7f)),
            file = Write("wood/wood.json", $"{new JsonObject { ["model"] = "lambert", ["albedo"] = map }}");
        await using ViewerPage viewer = await ViewerPage.Open(chromium, file);
        IPage page = viewer.Page;
        ExportResult expected = Exporter.Export(Material.Load(file), ExportTarget.Three);
        Assert.Equal(expected["basecolor.png"].Bytes.ToArray(), await Entry(viewer, "basecolor.png"));

        // The JSON opens elsewhere, once the files that it came from are gone.
        ZipFile.ExtractToDirectory(await viewer.Download("#save-json"), PathTo("elsewhere"));
        Directory.Delete(PathTo("wood"), recursive: true);
        Brdf saved = Material.Load(PathTo("elsewhere/wood.json")).Brdf;
        Assert.True(saved.HasMaps);
        Close.To(new Rgb(0.4f / MathF.PI), saved.Evaluate(Light, View), 0.02);

        await page.SelectOptionAsync("#target", "glsl");
        await viewer.Download("#save-export");
        Assert.Matches("Warning: .*each map is replaced by its mean", await page.InnerTextAsync("#saved"));
        await viewer.Download("#save-set");
        Assert.Matches(
            "(?s)wood.ktx2 holds wood as a sphere set.*replaced by its mean",
            await page.InnerTextAsync("#saved")
        );
    }

    [Fact]
    public async Task EachSideIsSavedAsItIsShown()
    {
        const string Source = "ggx:rd=0.5/0.1/0.1,f0=0.04,alpha=0.3";
        await using ViewerPage viewer = await ViewerPage.Open(chromium, Source);
        IPage page = viewer.Page;
        await page.FillAsync("#budget", "11");
        await page.CheckAsync("[value=split]");
        await page.SelectOptionAsync("#target", "gltf");
        static byte[] Glb(Material material) =>
            Exporter.Export(material, ExportTarget.Gltf)["material.glb"].Bytes.ToArray();

        byte[] ofSource = await Entry(viewer, "material.glb");
        Assert.Equal(Glb(Material.Load(Source)), ofSource);
        SphereSet set = SphereSet.Load(await viewer.Download("#save-set"));
        Assert.InRange(set.FileBytes, 1000, 2048);
        await viewer.Pick("#save-side", "Right: the aligned set of ggx");
        byte[] ofSet = await Entry(viewer, "material.glb");
        Assert.Equal(Glb(new(set, "ggx")), ofSet);
        Assert.NotEqual(ofSource, ofSet);
        Assert.Contains("holds the aligned set of ggx", await page.InnerTextAsync("#saved"));

        await page.SelectOptionAsync("#left", "other");
        await viewer.Pick("#other", "lambert");
        Assert.True(await page.IsDisabledAsync("#save-json"));
        Assert.True(await page.IsVisibleAsync("#no-json"));

        await page.CheckAsync("[value=single]");
        Assert.Equal("lambert", (string?)(await Json(viewer))["model"]);
        Assert.Equal("lambert.json holds lambert.", await page.InnerTextAsync("#saved"));
    }

    [Fact]
    public async Task AnEditOutlivesASwitchAndAReloadButAFitsScoreDoesNot()
    {
        string file = Write(
            "fit.json",
            """
            {"name": "paint", "description": "As close as Lambert gets", "credit": "a laboratory", "model": "lambert",
             "albedo": 0.5, "fit": {"source": "paint.bsdf", "score": 41.25}}
            """
        );
        await using ViewerPage viewer = await ViewerPage.Open(chromium, file);
        IPage page = viewer.Page;
        ILocator red = page.GetByLabel("albedo red");
        Assert.Matches("As close as.*41.25 dB", await page.InnerTextAsync("#notes"));
        await red.FillAsync("0.1");
        await red.PressAsync("Enter");

        await viewer.Pick("#material", "chalk");
        await page.ReloadAsync();
        await viewer.Settle();
        Assert.Equal("chalk", await page.InnerTextAsync("#material option:checked"));
        await viewer.Pick("#material", "paint");
        Rgb shown = await viewer.Center();
        Close.To(0.2, shown.R / shown.G, 0.2);
        Assert.Equal("0.1", await red.InputValueAsync());
        Assert.StartsWith("paint, edited", await page.TextContentAsync("#left-tag"));
        Assert.Equal("", await page.InnerTextAsync("#notes"));

        JsonObject edited = await Json(viewer);
        Assert.Equal(["albedo", "credit", "model", "name", "version"], edited.Select(field => field.Key).Order());
        Close.To(new Rgb(0.1f, 0.5f, 0.5f) / MathF.PI, Material.FromJson(edited).Brdf.Evaluate(Light, View), 1e-5);

        await page.ClickAsync("#revert");
        await Assertions.Expect(red).ToHaveValueAsync("0.5");
        Assert.Equal(41.25, (double)(await Json(viewer))["fit"]!["score"]!);
    }

    private static async Task<JsonObject> Json(ViewerPage viewer) =>
        JsonNode.Parse(File.ReadAllText(await viewer.Download("#save-json")))!.AsObject();

    private static async Task<byte[]> Entry(ViewerPage viewer, string name)
    {
        using ZipArchive zip = ZipFile.OpenRead(await viewer.Download("#save-export"));
        using var bytes = new MemoryStream();
        zip.GetEntry(name)!.Open().CopyTo(bytes);
        return bytes.ToArray();
    }
}
