using Lustra.Capture.Flat;
using Lustra.Tests.Support.Flat;

namespace Lustra.Tests.Capture.Flat;

public class ScreenTests(Chromium chromium) : FlatTest
{
    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void ARenderedScreenGivesTheTrueMapsRectifiedOrThroughItsCorners()
    {
        new MonitorStudio(Swatch.Tiles, 48).Save(Photos, PathTo("patterns"));
        var (json, warnings) = Capture(Photos, "--width", "10");
        Assert.Equal("screen", (string?)json["method"]);
        Assert.Equal("", warnings);
        Assert.Contains("untried on real ones", (string?)json["advice"]![0]);
        MapErrors most = new(Degrees: 2, Roughness: 0.1, Color: 0.25, WrongMetal: 0.03);
        AssertMaps(Swatch.Tiles, most);

        // The same photographs turned by a right angle, in a larger frame.
        foreach (string path in Directory.GetFiles(Photos, "*.png"))
        {
            var upright = Picture.Read(path);
            new Phone { Exposure = 1, FullWell = 1e9f }.Save(
                path,
                Picture.Draw(64, 64, place => upright.At(new Vector2(-place.Y, place.X) * (64 / 48f)))
            );
        }

        Write(
            "photos/screen.csv",
            MonitorStudio.Geometry.Replace("x,y,z", "x,y,z,column,row")
                + "\nsample-top-left,-5,5,0,56,8\nsample-top-right,5,5,0,56,56"
                + "\nsample-bottom-right,5,-5,0,8,56\nsample-bottom-left,-5,-5,0,8,8"
        );
        Assert.Equal(10, (double)Capture(Photos).Json["width"]!);
        AssertMaps(Swatch.Tiles, most);

        File.Move(Path.Combine(Photos, "DSC_1.png"), Path.Combine(Photos, "DSC_99.png"));
        Directory.Delete(Maps, recursive: true);
        RefusePhotos("DSC_2.png: it should show the black pattern");
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public async Task ThePageShowsEachPatternInTurnOverTheWholeWindow()
    {
        Succeed("patterns", "-o", PathTo("patterns"));
        var page = await chromium.NewPage(
            new()
            {
                ViewportSize = new() { Width = 400, Height = 300 },
            }
        );
        await page.GotoAsync(new Uri(PathTo("patterns/index.html")).AbsoluteUri);
        await page.ClickAsync("button");
        for (int i = 1; i <= ScreenPatterns.Count; i++)
        {
            Assert.Equal(
                $"pattern-{i:00}.png true",
                await page.EvalOnSelectorAsync<string>(
                    "img.shown",
                    "i => i.getAttribute('src') + ' ' "
                        + "+ (i.naturalWidth > 0 && i.width == innerWidth && i.height == innerHeight)"
                )
            );
            await page.Keyboard.PressAsync("Space");
        }

        Assert.Contains("20 photographs", await page.InnerTextAsync("output"));
    }

    [Theory]
    [InlineData("camera,0,-35,40", "camera,0,-35,40", "there are 0 photographs")]
    [InlineData("camera,", "camra,", "Is it camera?")]
    [InlineData("-35,40", "-35,", "one row for camera, with a number under z")]
    [InlineData("-26,28,17", "-10,28,17", "make no right angle")]
    [InlineData("-26,28,17", "-26,-4,67", "faces away from the sample")]
    [InlineData("1210,820", "3000,820", "do not go round clockwise")]
    public void TheExampleGeometryReadsAndAFaultInItIsNamed(string from, string to, string words)
    {
        Directory.CreateDirectory(Photos);
        Write("photos/screen.csv", Lustra.Capture.Flat.Methods.ScreenGeometry.Example.Replace(from, to));
        RefusePhotos(words);
    }
}
