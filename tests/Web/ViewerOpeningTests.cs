using Lustra.Analysis;
using Lustra.Imaging;
using Microsoft.Playwright;

namespace Lustra.Tests.Web;

/// <summary>What the viewer shows first, and the things of several files that it opens.</summary>
[Trait(Tier.Name, Tier.Slow)]
public class ViewerOpeningTests(Chromium chromium) : ScratchTest
{
    [Fact]
    public async Task WithNothingNamedAColourChangingPaintIsSplitAgainstItsFit()
    {
        await using ViewerPage viewer = await ViewerPage.Open(chromium, material: null);
        IPage page = viewer.Page;
        Assert.True(await page.IsCheckedAsync("[value=split]"));
        Assert.StartsWith("colour-flip", await page.TextContentAsync("#left-tag"));
        Assert.StartsWith("GGX fit", await page.TextContentAsync("#right-tag"));
        Assert.Contains("thickness Thickness of the film (nm)", await page.Locator(".caption").AllTextContentsAsync());

        Image picture = await viewer.Picture();
        int Purple(bool isLeft) =>
            picture
                .Data.Where(
                    (pixel, i) =>
                        i % picture.Width < picture.Width / 2 == isLeft && pixel.Z > pixel.X && pixel.X > 2 * pixel.Y
                )
                .Count();
        Assert.InRange(Purple(isLeft: true), 100 + (10 * Purple(isLeft: false)), int.MaxValue);
    }

    [Fact]
    public async Task AFitOfWhatIsOpenStandsBesideItAndCanBeSaved()
    {
        const string Source = "ward:rd=0.5/0.05/0.05,rs=0.1,alpha=0.2";
        await using ViewerPage viewer = await ViewerPage.Open(chromium, Source);
        await viewer.Pick("#fit-model", "Ward");
        await viewer.Page.ClickAsync("#fit");
        Image pair = await viewer.Picture();
        Rgb left = pair[pair.Width / 4, pair.Height / 2];
        Assert.True(left.R > 3 * left.G);
        Close.To(left, pair[(pair.Width / 4) + (pair.Width / 2), pair.Height / 2], 0.05, 0.005);
        Assert.InRange(
            ProbeScore.Measure(Material.Load(Source).Brdf, Material.Load(await viewer.Download("#save-fit")).Brdf),
            55,
            200
        );
    }

    [Fact]
    public async Task ADroppedFolderOfMapsOpensAndNamesWhatItLeavesOut()
    {
        await using ViewerPage viewer = await ViewerPage.Open(chromium, "chalk");
        Directory.CreateDirectory(PathTo("žula 2k/textures"));
        Pictures.Paint(PathTo("žula 2k/textures/stone_diff.png"), 4, 4, (_, _) => new(0.02f, 0.05f, 0.6f));
        Pictures.Paint(PathTo("žula 2k/textures/stone_rough.png"), 4, 4, (_, _) => new(1));
        Write("žula 2k/licence.txt", "CC0");
        Write("žula 2k/shop.json", """{"price": 3}""");
        Write("žula 2k/textures/stone.bsdf", "");
        await viewer.Drop("#material option:checked:text-is('žula 2k')", PathTo("žula 2k"));
        Rgb center = await viewer.Center();
        Assert.True(center.B > 4 * center.R);
        Assert.StartsWith(
            "Note: Left out of what was dropped: licence.txt, shop.json, textures/stone.bsdf.",
            await viewer.Page.InnerTextAsync("#notes .note")
        );
        Assert.True(await viewer.Page.IsHiddenAsync("#message"));
    }

    [Fact]
    public async Task AGltfOpensWithItsBufferAndAsksForItOtherwise()
    {
        await using ViewerPage viewer = await ViewerPage.Open(chromium, "chalk");
        string[] files = [Outside.Data("meshes/Avocado.gltf"), Outside.Data("meshes/Avocado.bin")];
        Image before = await viewer.Picture();
        await viewer.Drop("#message:has-text('keeps its geometry in Avocado.bin')", files[0]);
        await viewer.Drop("#mesh option:checked:text-is('Avocado.gltf')", files);
        Assert.InRange(Pictures.MeanDifference(before, await viewer.Picture()), 0.01, 1);
        Assert.True(await viewer.Page.IsHiddenAsync("#message"));
    }

    [Fact]
    public async Task AGltfsImagesThatAreNotMapsAreSaidToBeLeftOut()
    {
        await using ViewerPage viewer = await ViewerPage.Open(chromium, "chalk");
        Directory.CreateDirectory(PathTo("fruit"));
        File.Copy(Outside.Data("meshes/Avocado.gltf"), PathTo("fruit/Avocado.gltf"));
        File.Copy(Outside.Data("meshes/Avocado.bin"), PathTo("fruit/Avocado.bin"));
        Pictures.Paint(PathTo("fruit/image0.png"), 4, 4, (_, _) => new(1));
        Write("fruit/stone.obj", "");
        await viewer.Drop("#message:has-text('The images were left out')", PathTo("fruit"));
        Assert.Contains("Left out of what was dropped: stone.obj.", await viewer.Page.InnerTextAsync("#message"));
        Assert.Equal("Avocado.gltf", await viewer.Page.InnerTextAsync("#mesh option:checked"));
    }
}
