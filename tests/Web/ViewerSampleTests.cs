using Lustra.Imaging;
using Lustra.Tests.Capture.Flat;
using Lustra.Tests.Support.Flat;
using Microsoft.Playwright;

namespace Lustra.Tests.Web;

/// <summary>A captured sample, lying flat in the viewer.</summary>
[Trait(Tier.Name, Tier.Slow)]
public class ViewerSampleTests(Chromium chromium) : FlatTest
{
    [Fact]
    public async Task ADroppedCaptureLiesBesideItsPhotographAndTakesItsLight()
    {
        Capture(Rectified.SaveFlashes(Swatch.Tiles, Photos, 48), "--width", "8", "--leave-out", "2");
        BrowserNewPageOptions options = new()
        {
            ViewportSize = new() { Width = 720, Height = 185 },
            ReducedMotion = ReducedMotion.Reduce,
        };
        await using ViewerPage viewer = await ViewerPage.Open(chromium, "chalk", options);
        IPage page = viewer.Page;
        await viewer.Drop("#sample-section:not([hidden])", Maps);
        await page.CheckAsync("#sample-one");
        Assert.StartsWith("It is 80 × 80 mm", await page.InnerTextAsync("#sample-facts"));
        Assert.StartsWith("The photograph: 2.png.", await page.InnerTextAsync("#sample-caption"));
        Assert.Equal(48, await page.EvaluateAsync<int>("document.getElementById('sample-image').naturalWidth"));

        // Against the file that the capture was given, below the knee of the viewer's tone curve.
        Picture photograph = Picture.Read(Path.Combine(Photos, "2.png"));
        async Task<double> Score()
        {
            Image shown = await viewer.Picture();
            Vector3 At(Vector2 place)
            {
                Vector2 pixel = (place * new Vector2(1, -1) * Math.Min(shown.Width, shown.Height) / 1.06f)
                    + (new Vector2(shown.Width, shown.Height) / 2);
                return Vector3.SquareRoot(shown[(int)pixel.X, (int)pixel.Y].ToVector3());
            }

            return Picture.Psnr(
                from place in photograph.Places
                where Vector3.LessThanAll(photograph.At(place), new(0.7f))
                select Vector3.DistanceSquared(Vector3.SquareRoot(photograph.At(place)), At(place)) / 3.0
            );
        }

        await page.ClickAsync("#sample-match");
        double matched = await Score();
        await page.Mouse.MoveAsync(90, 90);
        await page.Mouse.DownAsync();
        await page.Mouse.MoveAsync(175, 175);
        await page.Mouse.UpAsync();
        Assert.InRange(matched, Math.Max(26, await Score() + 6), 100);

        // The page's frames are held once its picture is refined, so more are wanted.
        string? before = await page.GetAttributeAsync("#sample-lamp", "style");
        await page.CheckAsync("#sample-circles");
        await page.EvaluateAsync("wantedFrames = 9");
        await page.WaitForFunctionAsync("old => document.getElementById('sample-lamp').style.cssText != old", before);
        await viewer.Pick("#material", "chalk");
        await page.WaitForSelectorAsync("#sample-section", new() { State = WaitForSelectorState.Hidden });
        Assert.False(await page.IsVisibleAsync("#sample-figure"));
    }
}
