using System.Text.RegularExpressions;
using Lustra.Imaging;
using Microsoft.Playwright;

namespace Lustra.Tests.Web;

/// <summary>The pages that the web exports write, and the code in the package's README.</summary>
[Trait(Tier.Name, Tier.Slow)]
public class ExampleTests(Chromium chromium, WebProject project) : ScratchTest
{
    [Theory]
    [InlineData("three", "document.querySelector('canvas').style.width == '200px'")]
    [InlineData("babylon", "document.querySelector('#drawn')")]
    public async Task TheExportedPageShowsGoldFromTheDisk(string target, string isDrawn)
    {
        IPage page = await NewPage();
        await page.GotoAsync(new Uri(project.Exported(target, "index.html")).AbsoluteUri);
        await page.WaitForFunctionAsync(isDrawn);
        Assert.InRange(await GoldenPixels(page, leastRed: 0.1), 5000, 30_000);
        await page.CloseAsync();
    }

    [Fact]
    public void ThreesExampleAndTheReadmesWebGpuCodeAreWellTyped() =>
        Assert.Empty(
            project.CheckTypes(
                WebProject.Three,
                File.ReadAllText(project.Exported("three", "example.ts")),
                $"declare const mesh: import('three').Mesh;\n{ReadmeBlock("ts")}"
            )
        );

    [Fact]
    public void BabylonsExampleIsWellTyped() =>
        Assert.Empty(
            project.CheckTypes(WebProject.NewestBabylon, File.ReadAllText(project.Exported("babylon", "example.ts")))
        );

    [Fact]
    public async Task TheReadmesReactComponentShowsGold()
    {
        string set = Convert.ToBase64String(File.ReadAllBytes(project.Exported("three", "set.ktx2")));
        string code =
            ReadmeBlock("jsx").Replace("paint.ktx2", $"data:;base64,{set}")
            + "import { createRoot } from 'react-dom/client';\n"
            + "createRoot(document.body).render(<div style={{ height: 200 }}><App /></div>);";
        IPage page = await NewPage();
        await page.AddScriptTagAsync(new() { Path = project.Bundle("app.jsx", WebProject.NewestThree, code) });
        int golden = 0;
        for (int tries = 0; tries < 100 && golden == 0; tries++)
        {
            await page.WaitForTimeoutAsync(200);
            golden = await GoldenPixels(page, leastRed: 0.05);
        }

        Assert.InRange(golden, 5000, 30_000);
        await page.CloseAsync();
    }

    private static string ReadmeBlock(string language) =>
        Regex
            .Match(
                File.ReadAllText(Path.Combine(Outside.Repository, "web/README.md")),
                $"```{language}\n(.*?)```",
                RegexOptions.Singleline
            )
            .Groups[1]
            .Value;

    private Task<IPage> NewPage() =>
        chromium.NewPage(
            new()
            {
                ViewportSize = new() { Width = 200, Height = 200 },
            }
        );

    private async Task<int> GoldenPixels(IPage page, double leastRed) =>
        Image
            .Load(Write("shot.png", await page.ScreenshotAsync()))
            .Data.Count(pixel => pixel.X > leastRed && pixel.X > 1.5 * pixel.Z);
}
