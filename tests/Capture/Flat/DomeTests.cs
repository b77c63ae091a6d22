using Lustra.Tests.Support.Flat;

namespace Lustra.Tests.Capture.Flat;

public class DomeTests : FlatTest
{
    public static TheoryData<string, float> RealDomes =>
        [.. Sweep.Over([("rti-7", 0f), ("rti-10", 1f)], ("rti-10", 1f))];

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void ADomeGivesTheTrueMaps()
    {
        var (json, warnings) = Capture(Rectified.SaveDome(Swatch.Tiles, Photos, 48));
        Assert.Equal(("lamp", ""), ((string?)json["method"], warnings));
        AssertMaps(Swatch.Tiles, new(Degrees: 1, Roughness: 0.08, Color: 0.25, WrongMetal: 0.02));
    }

    [Fact]
    public void APhotographWhoseLampDidNotFireIsLeftOut()
    {
        Rectified.SaveDome(Swatch.Tiles, Photos, 24);
        new Phone { Exposure = 0.01f }.Save(
            Path.Combine(Photos, "4.png"),
            Picture.Draw(24, 24, place => Swatch.Tiles.At(place).Color)
        );
        var (json, warnings) = Capture(Photos, "--leave-out", "9");
        Assert.Contains("note: 4.png is all but black", warnings);
        var photographs = json["photographs"]!.AsArray();
        Assert.Equal(17, photographs.Count);
        Assert.Equal("9.png", (string?)photographs.Single(photo => (bool)photo!["leftOut"]!)!["file"]);
        Assert.InRange((double)json["psnr"]!, 28, 60);
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void DeepShadowsAreNotTakenForBlurNorClayForMetal()
    {
        Assert.Equal("", Capture(Outside.Data("flat/rti-7"), "--size", "64", "--leave-out", "image05").Warnings);
        Close.To(0, Swatch.Read(Maps).At(new(0.1f, 0.1f)).Metallic, 0, 0.2);
    }

    [Fact]
    public void ListsOfNamesAndIntensitiesAreHonouredAsForABall()
    {
        // The photographs are listed backward, and their lamps are tinted.
        Vector3 tint = new(1, 0.6f, 0.3f);
        Swatch tinted = new(place => Swatch.Tiles.At(place) with { Color = 0.5f * tint, Metallic = 1 });
        string dome = Path.Combine(Rectified.SaveDome(tinted, Photos, 24), "dome.lp");
        string[][] rows = [.. File.ReadLines(dome).Skip(1).Reverse().Select(line => line.Split(' '))];
        File.Delete(dome);
        Write("photos/filenames.txt", string.Join('\n', rows.Select(row => row[0])));
        Write("photos/light_directions.txt", string.Join('\n', rows.Select(row => string.Join(' ', row[1..]))));
        Write("photos/light_intensities.txt", "1 0.6 0.3");
        RefusePhotos("it has 1 lines for 18 lights");

        Write("photos/light_intensities.txt", string.Join('\n', rows.Select(_ => "1 0.6 0.3")));
        Capture(Photos);
        Assert.InRange(MapErrors.Of(tinted, Maps).Degrees, 0, 1);
        Vector3 color = Swatch.Read(Maps).At(default).Color;
        Close.To(color.X, color.Z, 0.1);
    }

    [Theory]
    [MemberData(nameof(RealDomes))]
    [Trait(Tier.Name, Tier.Slow)]
    [Trait(Sweep.Name, Sweep.Sample)]
    public void RealSetsBeatPhotometricStereoAndOnlyTheCoinIsMetal(string name, float metallic)
    {
        string folder = Outside.Data($"flat/{name}");
        var rows = RealSets.Rows(Path.Combine(folder, "dirs.lp"));
        string sixths = string.Join(',', rows.Where((_, i) => i % 6 == 5).Select(row => Path.GetFileName(row.Path)));
        string[] size = Sweep.IsWhole ? [] : ["--size", "96"];
        Assert.DoesNotMatch("blurred|align", Capture(folder, ["--leave-out", sixths, .. size]).Warnings);
        var maps = Swatch.Read(Maps);
        Assert.All([false, true], sharesGain =>
        {
            var (own, stereo) = RealSets.LampScores(maps, rows, sharesGain);
            Assert.InRange(own - stereo, 0.5, 20);
        });
        Close.To(metallic, maps.At(new(0.1f, 0.1f)).Metallic, 0, 0.2);
    }

    [Theory]
    [InlineData("0 0 1\n0 1 1\n1 0 1", "it has 3 lights for 18 photographs")]
    [InlineData("0.png 0 0 1\n1.png 0 1 1\n2.png 1 0 -1", "light 3 is below the sample")]
    public void BadLightsAreRefused(string list, string words)
    {
        Rectified.SaveDome(Swatch.Tiles, Photos, 16);
        RefusePhotos(words, "--lights", Write("lights.lp", list));
    }
}
