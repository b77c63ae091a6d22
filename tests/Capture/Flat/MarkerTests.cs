using Lustra.Capture.Flat;
using Lustra.Capture.Flat.Markers;
using Lustra.Capture.Flat.Methods;
using Lustra.Capture.Flat.Pictures;
using Lustra.Imaging;
using Lustra.Tests.Support.Flat;

namespace Lustra.Tests.Capture.Flat;

public class MarkerTests(Chromium chromium) : FlatTest
{
    private static readonly HandHeld Scene = new(Swatch.Tiles, 800, 600);

    [Theory]
    [InlineData("a4", 210, 297)]
    [InlineData("letter", 215.9, 279.4)]
    [Trait(Tier.Name, Tier.Slow)]
    public async Task ABrowserDrawsEveryMarkerAtItsPlaceInMillimetres(string paper, double width, double height)
    {
        const float PixelsPerMillimetre = 96 / 25.4f;
        Succeed("markers", "--paper", paper, "-o", PathTo("sheet.svg"));
        var page = await chromium.NewPage(
            new()
            {
                ViewportSize = new() { Width = 900, Height = 1200 },
            }
        );
        await page.SetContentAsync($"<body style='margin: 0'>{File.ReadAllText(PathTo("sheet.svg"))}");
        await page.ScreenshotAsync(new() { Path = PathTo("sheet.png") });

        Marker[] markers = MarkerFinder.Find(Raster.Of(Image.Load(PathTo("sheet.png")), pixel => pixel.Y));
        Assert.Equal(Enumerable.Range(0, 24), markers.Select(marker => marker.Index).Order());
        Assert.All(markers, marker =>
        {
            Vector2 found = (marker.Corners[0] / PixelsPerMillimetre) - (new Vector2((float)width, (float)height) / 2);
            Assert.InRange(Vector2.Distance(found * new Vector2(1, -1), MarkerLayout.Corner(marker.Index, 0)), 0, 0.2);
        });
    }

    [Fact]
    public void SheetsThatWerePrintedStayValid()
    {
        string cells = MarkerSheet.ToSvg().Split("<path d=\"")[1].Split('"')[0].ReplaceLineEndings("");
        Assert.Equal(
            "49E37F6189816A9E",
            Convert.ToHexString(
                System.Security.Cryptography.SHA256.HashData(System.Text.Encoding.ASCII.GetBytes(cells))
            )[..16]
        );
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void HandHeldShotsGiveTheirPosesAlignAndGiveTheTrueMaps()
    {
        Scene.Save(Photos);
        SheetPhoto[] sheets =
        [
            .. Directory.GetFiles(Photos).Order().Select(path => new SheetPhoto(Image.Load(path), new(800, 600), 1)),
        ];
        CameraPose[] poses = CameraPose.Calibrate(
            [.. sheets.Select(sheet => sheet.Corners)],
            FlatFolder.UsualFocalLength,
            0.5f
        );
        foreach (var (i, pose) in poses.Index())
        {
            // A fifth of a degree, in each axis of the camera and in its place.
            const float Most = 0.2f * MathF.PI / 180;
            var (right, _, back) = HandHeld.Axes(i);
            Assert.InRange(Vector3.Distance(Vector3.Transform(right, pose.Turn), Vector3.UnitX), 0, Most);
            Assert.InRange(Vector3.Distance(Vector3.Transform(back, pose.Turn), Vector3.UnitZ), 0, Most);
            Assert.InRange(Vector3.Distance(pose.Position, HandHeld.Cameras[i]) / pose.Position.Length(), 0, Most);
        }

        Assert.All(MarkersMethod.Read(new(Photos, new()), default).Shots, shot =>
            Assert.All((Vector2[])[new(-1, -1), new(1, -1), new(-1, 1), new(1, 1)], corner =>
                Assert.InRange(ShiftOf(shot, corner * 0.38f), 0, 0.6)
            )
        );

        new Phone().Save(Path.Combine(Photos, "IMG_9.jpg"), Rectified.Flash(Swatch.Tiles, 0, 300));
        var flat = Picture.Read(Path.Combine(Photos, "IMG_0.jpg"));
        new Phone { Exposure = 1 }.Save(
            Path.Combine(Photos, "IMG_curled.jpg"),
            Picture.Draw(800, 600, place => flat.At(place + new Vector2(0, 0.015f * MathF.Cos(14 * place.X))))
        );
        var (json, warnings) = Capture(Photos, "--size", "96");
        Assert.Collection(
            warnings.Trim().Split('\n'),
            line => Assert.Contains("note: IMG_9.jpg shows 0 of 24 markers", line),
            line => Assert.Contains("note: IMG_curled.jpg has markers that fit no flat sheet", line)
        );
        Close.To(HandHeld.Cameras[0].Z - Scene.Thickness, (double)json["photographs"]![0]!["camera"]![2]!, 0.005);
        AssertMaps(Swatch.Tiles, new(Degrees: 1, Roughness: 0.05, Color: 0.08, WrongMetal: 0.02));
    }

    [Fact]
    public void PhotographsWithNoMarkersAndNoListAreRefused()
    {
        File.Delete(Path.Combine(Rectified.SaveFlashes(Swatch.Tiles, Photos, 16), "positions.csv"));
        RefusePhotos(
            "no markers were found in 0.png, 1.png, 2.png and 3.png. Lay the sample on the sheet that 'lustra markers'"
        );
        RefusePhotos("--width is in millimetres", "--width", "200");
        Refuse("the sheet is an .svg file", "markers", "-o", PathTo("sheet.pdf"));
    }

    // In pixels, the shift at which the true material, under the true flash, best matches a patch of the shot.
    private static float ShiftOf(Shot shot, Vector2 centre)
    {
        float exposure = HandHeld.ExposureOf(shot.Name[4] - '0');
        Vector3 camera = (HandHeld.Cameras[shot.Name[4] - '0'] - (Vector3.UnitZ * Scene.Thickness)) / 100;
        (Vector2 Place, float Value)[] patch =
        [
            .. new Picture(shot.Width, shot.Height, new Vector3[shot.Width * shot.Height])
                .Places.Select((place, i) => (Place: place, Value: MathF.Abs(shot[i].G)))
                .Where(pixel => Vector2.Distance(pixel.Place, centre) < 0.11f),
        ];
        return Enumerable
            .Range(0, 13 * 13)
            .Select(i => new Vector2((i % 13) - 6, (i / 13) - 6) / 4)
            .MaxBy(shift =>
                MathNet.Numerics.Statistics.Correlation.Pearson(
                    patch.Select(pixel => Math.Sqrt(pixel.Value)),
                    patch.Select(pixel =>
                        Math.Sqrt(
                            Math.Min(
                                Swatch.Tiles.Lit(pixel.Place + (shift / shot.Width), camera, camera).Y
                                    * exposure
                                    * 4
                                    / (camera.Z * camera.Z),
                                1
                            )
                        )
                    )
                )
            )
            .Length();
    }
}
