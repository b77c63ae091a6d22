using Lustra.Capture.Flat.Pictures;
using Lustra.Imaging;
using Lustra.Tests.Support.Flat;

namespace Lustra.Tests.Capture.Flat;

public class TwoShotTests : FlatTest
{
    private static readonly TwoShots Small = new(new(place => Swatch.Tiles.At(place * 2)), 128, 96);

    public static TheoryData<string, float, int> Scenes =>
        [.. Sweep.Over([("factory_wall", 0.85f, 512), ("metal_plate_02", 1.2f, 512)], ("factory_wall", 0.85f, 256))];

    // The towel needs maps of 400 pixels, which are slow, so the sample has the two others.
    public static TheoryData<string, int, string> RealPhotographs =>
        [
            .. Sweep.Over([("towel", 1, "greycard_low.jpg")]),
            ("flash-only/plastic_red_input.jpg", 0, "the highlight"),
            ("flash-only/fabric_yellow_input.jpg", 1, "the highlight"),
        ];

    [Theory]
    [MemberData(nameof(Scenes))]
    [Trait(Tier.Name, Tier.Slow)]
    [Trait(Sweep.Name, Sweep.Sample)]
    public void NewLightsScoreThreeDecibelsAboveALambertTexture(string name, float distance, int size)
    {
        var scene = new TwoShots(Swatch.Read(Outside.Data($"maps/{name}"), size), size, size) { Distance = distance };
        var (json, _) = Capture(scene.Save(Photos));
        Assert.Equal(("two-shot", "IMG_2.jpg"), ((string?)json["method"], (string?)json["photographs"]![0]!["file"]));
        var (maps, lambert) = scene.Score(Swatch.Read(Maps), Folder);
        Assert.InRange(maps - lambert, 3, 30);
    }

    [Theory]
    [MemberData(nameof(RealPhotographs))]
    [Trait(Tier.Name, Tier.Slow)]
    [Trait(Sweep.Name, Sweep.Sample)]
    public void RealPhotographsKeepTheirColourAndNoHotSpot(string name, int strongestChannel, string scale)
    {
        var (json, warnings) = Capture(Outside.Data($"flat/{name}"), "--size", Sweep.IsWhole ? "400" : "200");
        Assert.Equal(name != "towel", warnings.Contains("has no partner without flash", StringComparison.Ordinal));
        Assert.StartsWith(scale, (string?)json["scale"]);
        Assert.All([0.2f, 0.33f], share => Assert.InRange(RealSets.CentreAgainstCorners(Maps, share), 0, 0.05));

        Vector3[] colors = Picture.Read(Path.Combine(Maps, "basecolor.png")).Pixels;
        Rgb mean = Rgb.From((colors.Aggregate(Vector3.Add) / colors.Length).AsVector4());
        Assert.Equal(mean.Max, mean[strongestChannel]);
        Assert.InRange(mean.Max, 0.1, 0.7);
        Assert.InRange(
            Picture.Read(Path.Combine(Maps, "metallic.png"), isSrgb: false).Pixels.Average(p => p.X),
            0,
            0.1
        );
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void ASatinFinishThatVariesIsNotTakenForAMirror()
    {
        var truth = Swatch.Read(Outside.Data("maps/metal_plate_02"), 128);
        Capture(new TwoShots(truth, 128, 128).Save(Photos));
        Assert.InRange(MapErrors.Of(truth, Maps).Roughness, 0, 0.25);
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void EmbossedCopperIsSaidToBeOpenAndIsBrightOnceStated()
    {
        Swatch copper = new(place =>
            Swatch.Tiles.At(2 * place) is var tile
                ? new(new Vector3(0.9f, 0.55f, 0.4f) * (0.6f + tile.Roughness - 0.1f), 1, tile.Roughness, tile.Normal)
                : default
        );
        var (json, _) = Capture(new TwoShots(copper, 128, 128).Save(Photos));
        Assert.Contains("metallic", json["undetermined"]!.AsArray().Select(open => (string?)open!["map"]));
        Capture(Photos, "--metal", "yes");
        AssertMaps(copper, new(Degrees: 6, Roughness: 0.25, Color: 0.4, WrongMetal: 0.05));
    }

    [Theory]
    [InlineData(0.5f, 0.1f)]
    [InlineData(5, -0.06f)]
    public void AlignmentFindsATurnAndAShiftToAFractionOfAPixel(float degrees, float shift)
    {
        const int Size = 320;
        Matrix3x2 motion =
            Matrix3x2.CreateRotation(float.DegreesToRadians(degrees)) * Matrix3x2.CreateTranslation(shift * Size, 5);
        static Raster Draw(Matrix3x2 move) =>
            Raster.Of(Size, Size, i =>
                Swatch
                    .Tiles.At(Vector2.Transform(new((i % Size) + 0.5f, (i / Size) + 0.5f), move) / Size)
                    .Color.Length()
            );

        Homography found = Alignment.Find(Draw(motion), Draw(Matrix3x2.Identity), threads: 0)!.Value;
        Assert.All((Vector2[])[new(40, 40), new(280, 40), new(40, 280), new(280, 280)], point =>
            Assert.InRange(Vector2.Distance(Vector2.Transform(point, motion), found.Apply(point)), 0, 0.3)
        );
    }

    [Fact]
    public void AFlashThatDidNotFireIsNamed()
    {
        new Phone().Save(Path.Combine(Photos, "a.jpg"), Small.NoFlash());
        RefusePhotos("a.jpg: it is evenly lit, so the flash did not fire");

        new Phone().Save(Path.Combine(Photos, "a.jpg"), Small.Flash());
        new Phone().Save(Path.Combine(Photos, "b.jpg"), Small.Flash());
        RefusePhotos("so the flash fired in both or in neither");
    }

    [Fact]
    public void TwoMaterialsDoNotAlignUnlessTheUserInsists()
    {
        Small.Save(Photos);
        new Phone().Save(
            Path.Combine(Photos, "IMG_1.jpg"),
            Picture.Draw(128, 96, place => Swatch.Tiles.At((place * 1.3f) + new Vector2(7)).Color)
        );
        RefusePhotos("IMG_1.jpg does not align with IMG_2.jpg");
        string warnings = Capture(Photos, "--method", "two-shot", "--size", "16", "--lights", "a.lp").Warnings;
        Assert.Contains("so it is taken as it lies", warnings);
        Assert.Contains("--lights makes no difference with --method two-shot", warnings);
    }

    [Fact]
    public void ABlurredOrClippedShotIsLeftOutOrRefused()
    {
        var scene = new TwoShots(Swatch.Tiles, 256, 192);
        scene.Save(Photos);
        new Phone { Blur = 3.5f }.Save(Path.Combine(Photos, "IMG_1.jpg"), scene.NoFlash());
        var (json, warnings) = Capture(Photos, "--size", "16");
        Assert.Contains("note: IMG_1.jpg is blurred beside the other, so it is left out", warnings);
        Assert.Equal("IMG_2.jpg", (string?)Assert.Single(json["photographs"]!.AsArray())!["file"]);

        // The capture cannot do without the shot with flash.
        Directory.Delete(Maps, recursive: true);
        new Phone().Save(Path.Combine(Photos, "IMG_1.jpg"), scene.NoFlash());
        new Phone { Blur = 3.5f }.Save(Path.Combine(Photos, "IMG_2.jpg"), scene.Flash());
        RefusePhotos("IMG_2.jpg is blurred");
        new Phone { Exposure = 500 }.Save(Path.Combine(Photos, "IMG_2.jpg"), scene.Flash());
        RefusePhotos("IMG_2.jpg is mostly clipped");
    }

    [Fact]
    public void AGreyCardGivesTheTrueColourUnderATintedFlash()
    {
        Vector3 tint = new(1, 0.9f, 0.6f),
            color = new(0.1f, 0.3f, 0.5f);
        foreach (var (name, albedo) in ((string, Vector3)[])[("sample.png", color), ("Gray_Card.png", new(0.18f))])
        {
            Swatch swatch = new(_ => new(albedo, 0, 0.9f, Vector3.UnitZ));
            new Phone { Exposure = 1.3f }.Save(
                Path.Combine(Photos, name),
                Picture.Draw(64, 48, place => swatch.Lit(place, new(0, 0, 0.78f), new(0, 0, 0.78f)) * tint)
            );
        }

        Capture(Photos);
        Close.To(Rgb.From(color.AsVector4()), Rgb.From(Swatch.Read(Maps).At(default).Color.AsVector4()), 0.1);
    }
}
