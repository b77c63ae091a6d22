using Lustra.Capture.Flat;
using Lustra.Capture.Flat.Rigs;
using Lustra.Tests.Support.Flat;

namespace Lustra.Tests.Capture.Flat;

public class FlashStackTests : FlatTest
{
    [Fact]
    public void TheSolversModelIsGltfs()
    {
        var random = new Random(1);
        Vector3 Direction(double most) => Directions.FromDegrees(most * random.NextDouble(), 360 * random.NextDouble());

        for (int i = 0; i < 300; i++)
        {
            Patch patch = new(
                new(0.7f, 0.3f, 0.05f),
                random.NextSingle(),
                0.15f + (0.85f * random.NextSingle()),
                Direction(25)
            );
            var (light, view) = (Direction(85), Direction(60));
            RgbWide found = Response
                .To(new(light), new(view), new(patch.Normal), new(patch.Roughness), Vector<float>.One)
                .Shade(new(Rgb.From(patch.Color.AsVector4())), new(patch.Metallic));
            Close.To(Rgb.From(patch.Shade(light, view).AsVector4()), found[0], 2e-3, 1e-6);
        }
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void RectifiedPhotographsGiveTheTrueMapsOnAnyNumberOfThreads()
    {
        Rectified.SaveFlashes(Swatch.Tiles, Photos, 64);
        var (json, warnings) = Capture(Photos, "--width", "8", "--threads", "1");
        Assert.Equal(("positions", ""), ((string?)json["method"], warnings));
        Assert.InRange((double)json["psnr"]!, 28, 50);
        AssertMaps(Swatch.Tiles, new(Degrees: 1, Roughness: 0.08, Color: 0.25, WrongMetal: 0.02));

        byte[][] Files() => [.. Directory.GetFiles(Maps).Order().Select(File.ReadAllBytes)];
        byte[][] alone = Files();
        Capture(Photos, "--width", "8", "--threads", "3");
        Assert.Equal(alone, Files());

        Material material = Material.Load(Maps);
        Assert.Empty(material.Warnings);
        Assert.Contains("nor_gl.png (OpenGL)", Succeed("info", Maps));
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void CardsThatWereLeftOutArePredictedFromTheWrittenMaps()
    {
        string cards = Outside.Data("flat/cards");
        var rows = RealSets.Rows(Path.Combine(cards, "positions.csv"));
        var (json, warnings) = Capture(cards, "--width", "6.848", "--size", "128", "--leave-out", "01,06.png");
        double score = RealSets.FlashScore(Swatch.Read(Maps), [rows[1], rows[6]], RealSets.CardsWidth);
        Assert.InRange(score, 27, 40);
        Close.To(score, (double)json["psnr"]!, 0, 0.1);
        Assert.Equal("", warnings);

        // The maps are the same without the files that were left out.
        byte[] normals = File.ReadAllBytes(Path.Combine(Maps, "nor_gl.png"));
        Directory.CreateDirectory(Photos);
        foreach (string path in Directory.GetFiles(cards).Except([rows[1].Path, rows[6].Path]))
        {
            File.WriteAllBytes(Path.Combine(Photos, Path.GetFileName(path)), File.ReadAllBytes(path));
        }

        Assert.Contains("skipped: 01.png and 06.png", Capture(Photos, "--width", "6.848", "--size", "128").Warnings);
        Assert.Equal(normals, File.ReadAllBytes(Path.Combine(Maps, "nor_gl.png")));
    }

    [Theory]
    [InlineData(1, 0.5f)]
    [InlineData(0, 0.9f)]
    [Trait(Tier.Name, Tier.Slow)]
    public void ARoughMetalIsToldFromAMatte(float metallic, float roughness)
    {
        Swatch swatch = new(place => Swatch.Tiles.At(place) with { Metallic = metallic, Roughness = roughness });
        Capture(Rectified.SaveFlashes(swatch, Photos, 64), "--width", "8");
        AssertMaps(swatch, new(Degrees: 3, Roughness: 0.12, Color: 1, WrongMetal: 0.02));
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void AWidthThatIsNotStatedIsFoundAndSaid()
    {
        Rectified.SaveFlashes(Swatch.Tiles, Photos, 64);
        var (json, warnings) = Capture(Photos, "--albedo", "0.3/0.15/0.1");
        Close.To(Rectified.Width, (double)json["width"]!, 0.1);
        Assert.Contains("note: The picture's width is found from its highlights", warnings);
        Vector3[] colors = Picture.Read(Path.Combine(Maps, "basecolor.png")).Pixels;
        Close.To(
            new Rgb(0.3f, 0.15f, 0.1f),
            Rgb.From((colors.Aggregate(Vector3.Add) / colors.Length).AsVector4()),
            0.02
        );
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void EachPhotographThatWentWrongIsLeftOut()
    {
        const int Size = 128;
        Rectified.SaveFlashes(Swatch.Tiles, Photos, Size);
        new Phone { Blur = 3 }.Save(Path.Combine(Photos, "1.png"), Rectified.Flash(Swatch.Tiles, 1, Size));
        new Phone().Save(
            Path.Combine(Photos, "3.png"),
            Rectified.Flash(Swatch.Tiles, 3, Size, shift: new(0.03f, 0.02f))
        );
        new Phone().Save(
            Path.Combine(Photos, "7.png"),
            Picture.Draw(Size, Size, place => Swatch.Tiles.At(place).Color)
        );
        Assert.Collection(
            Capture(Photos, "--width", "8").Warnings.Split('\n', StringSplitOptions.RemoveEmptyEntries),
            line => Assert.Contains("note: 1.png is blurred", line),
            line => Assert.Contains("note: 3.png does not align", line),
            line => Assert.Contains("note: 7.png is evenly lit, as if the flash did not fire, so it is left out", line)
        );

        // The maps are the same without those three files.
        byte[] normals = File.ReadAllBytes(Path.Combine(Maps, "nor_gl.png"));
        Array.ForEach([1, 3, 7], shot => File.Delete(Path.Combine(Photos, $"{shot}.png")));
        Capture(Photos, "--width", "8");
        Assert.Equal(normals, File.ReadAllBytes(Path.Combine(Maps, "nor_gl.png")));
    }

    [Fact]
    public void AFileThatSaysItHadNoFlashIsLeftOutAndSoIsAWhiteOne()
    {
        Rectified.SaveFlashes(Swatch.Tiles, Photos, 16);
        for (int shot = 0; shot < 3; shot++)
        {
            new Phone { FlashFired = shot > 0 }.Save(
                Path.Combine(Photos, $"{shot}.png"),
                Rectified.Flash(Swatch.Tiles, shot, 16)
            );
        }

        new Phone { Exposure = 500 }.Save(Path.Combine(Photos, "8.png"), Rectified.Flash(Swatch.Tiles, 8, 16));
        var (json, warnings) = Capture(Photos, "--width", "8");
        Assert.Contains("8.png is mostly clipped", warnings);
        Assert.Contains("0.png says in its file that the flash did not fire", warnings);
        Assert.Equal(
            Enumerable.Range(1, 7).Select(shot => $"{shot}.png"),
            json["photographs"]!.AsArray().Select(photo => (string?)photo!["file"])
        );

        Directory.Delete(Maps, recursive: true);
        foreach (int shot in Enumerable.Range(3, 5))
        {
            File.Copy(Path.Combine(Photos, "8.png"), Path.Combine(Photos, $"{shot}.png"), overwrite: true);
        }

        RefusePhotos("only 2 of 8 photographs can be used, and the capture needs 3", "--width", "8");
    }

    [Fact]
    public void ProgressRisesToOneAndTheWorkCanBeGivenUp()
    {
        Rectified.SaveFlashes(Swatch.Tiles, Photos, 16);
        List<double> shares = [];
        FlatCapture.Run(Photos, new() { Width = 8 }, new ProgressLog(shares.Add));
        Assert.Equal(shares.Order(), shares);
        Assert.Equal(1, shares[^1]);

        using var stop = new CancellationTokenSource();
        Assert.Throws<OperationCanceledException>(() =>
            FlatCapture.Run(Photos, null, new ProgressLog(_ => stop.Cancel()), stop.Token)
        );
    }

    [Theory]
    [InlineData("file,x,y\n0.png,1,2", "no header row has the column z")]
    [InlineData("file,x,y,z\n0.png,1,2,9\n1.png,1,2,-9", "the camera of 1.png is not above the sample")]
    [InlineData("file,x,y,z\n0.png,1,2,9\n0.png,1,2,9", "it names 0.png twice")]
    [InlineData("file,x,y,z\na.png,1,2,9", "it names no photograph that is in the folder")]
    [InlineData("file,x,y,z\n0.png,1,2,9", "give --method two-shot")]
    [InlineData("file,x,y,z\n0.png,1,2,9000\n1.png,1,2,9000", "Give --width in the unit of positions.csv")]
    public void BadPositionsAreRefused(string list, string words)
    {
        Rectified.SaveFlashes(Swatch.Tiles, Photos, 16);
        Write("photos/positions.csv", list);
        RefusePhotos(words, "--width", "8");
    }

    [Fact]
    public void FlagsThatCannotBeHonouredAreRefused()
    {
        Rectified.SaveFlashes(Swatch.Tiles, Photos, 16);
        RefusePhotos("--ball is for a ball", "--ball", "1,2,3");
        RefusePhotos("--width must be above 0", "--width", "0");
        RefusePhotos("Is it 4.png?", "--leave-out", "4.pn");
        RefusePhotos("leaves fewer than two", "--leave-out", "0,1,2,3,4,5,6,7");
        RefusePhotos("there is no .lp file", "--method", "lamp");
        Refuse("--tile is for a flat sample", "capture", Photos, "--tile", "-o", PathTo("a.ktx2"));
        Refuse("a folder of their own", "capture", Photos, "--flat", "-o", Photos);
        Refuse("the maps need a folder", "capture", Photos, "--flat", "-o", Write("file", ""));

        new Phone().Save(Path.Combine(Photos, "0.png"), Picture.Draw(16, 32, _ => Vector3.One));
        RefusePhotos("Give a smaller --size", "--size", "4096");
        RefusePhotos("1.png: it is 16 x 16, but 0.png is 16 x 32");
    }
}
