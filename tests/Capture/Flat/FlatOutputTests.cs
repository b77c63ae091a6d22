using Lustra.Tests.Support.Flat;

namespace Lustra.Tests.Capture.Flat;

public class FlatOutputTests(Chromium chromium) : FlatTest
{
    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void TiledMapsChangeNoMoreAcrossTheirEdgesThanWithin()
    {
        // The pattern's step does not go evenly into the picture, and its colour drifts.
        Swatch swatch = new(place =>
            new(
                new Vector3(
                    0.3f + (0.2f * float.SinPi(7.3f * place.X)),
                    0.3f + (0.2f * float.SinPi(9.1f * place.Y)),
                    0.2f + (0.1f * (place.X + place.Y))
                ),
                0,
                0.4f,
                Vector3.UnitZ
            )
        );
        double Seam(Vector2 across)
        {
            var color = Picture.Read(Path.Combine(Maps, "basecolor.png"));
            double Step(float at) =>
                Enumerable
                    .Range(-48, 96)
                    .Average(i =>
                        (across * at) + (new Vector2(across.Y, across.X) * (i + 0.5f) / 96) is var place
                            ? Vector3.Distance(color.At(place + (across / 192)), color.At(place - (across / 192)))
                            : 0
                    );

            return Step(0.5f) / Enumerable.Range(-40, 80).Max(i => Step(i / 96f));
        }

        Capture(Rectified.SaveFlashes(swatch, Photos, 96), "--width", "8");
        Assert.All([Vector2.UnitX, Vector2.UnitY], across => Assert.InRange(Seam(across), 3, 100));
        var (json, _) = Capture(Photos, "--width", "8", "--tile");
        Assert.All([Vector2.UnitX, Vector2.UnitY], across => Assert.InRange(Seam(across), 0, 1.1));

        // Three steps of the pattern.
        Close.To(8 * 3 * 2 / 7.3, (double)json["width"]!, 0.02);
        Assert.Equal("[96,96]", json["size"]!.ToJsonString());
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public async Task TheReportShowsEveryPartMovesItsLightAndKeepsNamesAsText()
    {
        string folder = Rectified.SaveFlashes(Swatch.Tiles, PathTo("<i>tiles & co"), 48),
            report = Path.Combine(Maps, "report.html");
        Capture(folder, "--width", "8", "--report", report);
        var page = await chromium.NewPage();
        await page.GotoAsync(new Uri(report).AbsoluteUri);
        Assert.Equal("Capture of <i>tiles & co", await page.InnerTextAsync("h1"));
        Assert.Matches(@"predicted to \d\d\.\d.dB: 5\.png", await page.InnerTextAsync("p"));
        Assert.Contains("is clipped in", await page.InnerTextAsync("ul"));
        Assert.Contains("They span 80 x 80\u00a0mm", await page.InnerTextAsync("body"));

        // Six maps, two moving lights beside a photograph, that and its prediction, and nine with their re-renderings.
        Assert.Equal(19, await page.EvaluateAsync<int>("[...document.images].filter(i => i.naturalWidth > 0).length"));
        Assert.Equal(
            -12,
            await page.EvaluateAsync<double>(
                """
                () => {
                  const strip = document.querySelector(".moving img"), [animation] = strip.getAnimations();
                  animation.pause();
                  animation.currentTime = 1510;
                  const frame = strip.parentElement.getBoundingClientRect();
                  return (strip.getBoundingClientRect().left - frame.left) / frame.width;
                }
                """
            ),
            0.01
        );
        Assert.Empty(Material.Load(Maps).Warnings);
    }
}
