using Lustra.Capture.Flat;
using Lustra.Capture.Flat.Methods;
using Lustra.Capture.Flat.Rigs;
using Lustra.Tests.Support.Flat;
using static Lustra.Tests.Support.Flat.LampShoot;

namespace Lustra.Tests.Capture.Flat;

/// <summary>Files of lights as people write them, against the lamps that the photographs were rendered with.</summary>
public class LampFileTests : FlatTest
{
    private static readonly Vector3[] Dome = Spiral(12);

    public static TheoryData<string> RealDomes =>
        [.. Sweep.Over(["rti-6", "rti-7", "rti-8", "rti-9", "rti-10"], "rti-9")];

    [Theory]
    [InlineData("shifted", true)]
    [InlineData("reversed", false)]
    [InlineData("two swapped", true)]
    [InlineData("shuffled", true)]
    [InlineData("sorted as text", false)]
    [InlineData("y down", true)]
    [InlineData("x and y swapped", false)]
    public void ASpoiledFileIsPutRight(string fault, bool hasNames)
    {
        new LampShoot(Waves, Dome).Save(Photos);
        SaveLights(Photos, Spoiled(Dome, fault), hasNames ? "png" : null);
        var (lights, notes) = Read();
        AssertLights(Dome, lights);
        Assert.Equal("lights-matched", Assert.Single(notes).Code);
    }

    [Fact]
    public void TheMapsOfAFileWithYDownAreTrue()
    {
        new LampShoot(Waves, Dome).Save(Photos);
        SaveLights(Photos, Spoiled(Spoiled(Dome, "two swapped"), "y down"));
        string notes = Capture(Photos).Warnings;
        Assert.Contains("2.png has light 8 and 7.png has light 3", notes);
        Assert.Contains("its y points down", notes);
        Assert.InRange(MapErrors.Of(Waves, Maps).Degrees, 0, 1.5);
    }

    [Theory]
    [InlineData("waves", true)]
    [InlineData("tiles", false)]
    [InlineData("print", false)]
    [InlineData("striped print", true)]
    [InlineData("grooves", false)]
    public void ASoundFileStands(string sample, bool isRing)
    {
        Vector3[] lamps = isRing ? Ring(8) : Dome;
        Swatch swatch = sample switch
        {
            "waves" => Waves,
            "tiles" => Swatch.Tiles,
            "print" => new(at => Swatch.Tiles.At(at) with { Normal = Vector3.UnitZ }),
            "grooves" => new(at => new(new(0.5f), 0, 0.5f, Vector3.Normalize(new(MathF.Sin(30 * at.X), 0, 5)))),
            _ => new(at => new(new(0.3f + (0.2f * MathF.Sin(30 * (at.X + at.Y)))), 0, 0.3f, Vector3.UnitZ)),
        };
        SaveLights(new LampShoot(swatch, lamps).Save(Photos), lamps);
        var (lights, notes) = Read();
        AssertLights(lamps, lights);
        Assert.Empty(notes);
    }

    [Fact]
    public void APhotographThatMovedDoesNotUnsettleTheRows()
    {
        var shoot = new LampShoot(Waves, Dome);
        SaveLights(shoot.Save(Photos), Dome);
        Picture moved = (shoot with { Swatch = new(at => Waves.At(at + new Vector2(0.08f))) }).Shoot(1);
        new Phone { Exposure = 0.8f }.Save(Path.Combine(Photos, "1.png"), moved);
        AssertLights(Dome, Read().Lights);
    }

    [Theory]
    [InlineData("shifted", "one turns the relief inside out")]
    [InlineData("turned", "do not fit the photographs in this order")]
    public void ARingThatMayLieEitherWayIsRefused(string fault, string words)
    {
        Vector3[] ring = Ring(8);
        SaveLights(new LampShoot(Waves, ring).Save(Photos), Spoiled(ring, fault));
        RefusePhotos(words);
    }

    [Fact]
    public void AQuarterTurnIsRefused()
    {
        SaveLights(new LampShoot(Waves, Dome).Save(Photos), Spoiled(Dome, "turned"));
        RefusePhotos("a quarter turn from the photographs");
        RefusePhotos("--trust-lights takes the lights as they stand");
        Assert.Equal("", Capture(Photos, "--trust-lights", "--size", "16").Warnings);
    }

    [Fact]
    public void NeitherTheSizeNorAPhotographThatIsLeftOutHasASay()
    {
        SaveLights(new LampShoot(Waves, Dome).Save(Photos), Spoiled(Dome, "shuffled"));
        FlatOptions options = new() { LeftOut = ["5", "11"], Size = 16 };
        AssertLights(Dome, Read(options).Lights);

        // A copy would claim the row of its original.
        File.Copy(Path.Combine(Photos, "8.png"), Path.Combine(Photos, "5.png"), overwrite: true);
        Vector3[] lights = Read(options).Lights;
        AssertLights([.. Dome[..5], .. Dome[6..11]], [.. lights[..5], .. lights[6..11]]);
    }

    [Theory]
    [InlineData(12, "png", 12)]
    [InlineData(12, null, 12)]
    [InlineData(0, null, 13)]
    [InlineData(5, null, 13)]
    public void ASpareRowIsSkipped(int place, string? extension, int count)
    {
        new LampShoot(Waves, Dome).Save(Photos);
        Vector3[] rows = [.. Dome[..place], Directions.FromDegrees(60, 200), .. Dome[place..]];
        SaveLights(Photos, rows, extension, count);
        var (lights, notes) = Read();
        AssertLights(Dome, lights);
        Assert.Contains(extension is null ? $"spare: {place + 1}." : "skipped: 12.png", notes[^1].Message);
    }

    [Fact]
    public void WithoutReliefOnlyTheCountOrTheNumbersTellTheSpareRow()
    {
        new LampShoot(new(_ => new(new(0.5f), 0, 1, Vector3.UnitZ)), Dome).Save(Photos);
        SaveLights(Photos, [.. Dome, Vector3.UnitZ], extension: null);
        RefusePhotos("does not settle which are spare");
        SaveLights(Photos, [.. Dome, Vector3.UnitZ], extension: null, count: 12);
        AssertLights(Dome, Read().Lights);

        File.Delete(Path.Combine(Photos, "4.png"));
        SaveLights(Photos, Dome, extension: null);
        AssertLights([.. Dome[..4], .. Dome[5..]], Read().Lights);
    }

    [Fact]
    public void IntensitiesInAFileOfTheirOwnStayWithTheirPhotographs()
    {
        static float Gain(int lamp) => lamp % 3 == 0 ? 0.6f : 1;

        var shoot = new LampShoot(Waves, Dome);
        foreach (var (i, _) in Dome.Index())
        {
            new Phone { Exposure = Gain(i) }.Save(Path.Combine(Photos, $"{i}.png"), shoot.Shoot(i));
        }

        SaveLights(Photos, Spoiled(Dome, "shifted"));
        Write("photos/light_intensities.txt", string.Join('\n', Dome.Select((_, i) => Gain(i) < 1 ? "0.6" : "1")));
        Rig rig = LampMethod.Read(new(Photos, new()), default).Rig;
        Assert.Equal(Dome.Select((_, i) => Gain(i)), rig.Levels.Select(level => level.G));
    }

    [Fact]
    public void AMirrorBallInAnotherFolderGivesTheLamps()
    {
        new LampShoot(Waves, Dome).Save(Photos);
        Swatch table = new(_ => new(new(0.3f), 0, 1, Vector3.UnitZ));
        string chrome = new LampShoot(table, Dome) { Size = 96, Ball = (default, 0.4f) }.Save(PathTo("chrome"));
        var (json, notes) = Capture(Photos, "--chrome", chrome);
        Assert.Equal(("lamp", ""), ((string?)json["method"], notes));
        Assert.InRange(MapErrors.Of(Waves, Maps).Degrees, 0, 1.5);

        Directory.Delete(Maps, recursive: true);
        File.Delete(Path.Combine(chrome, "3.png"));
        RefusePhotos("11 lights for 12 photographs", "--chrome", chrome);
    }

    [Fact]
    public void AMirrorBallMayLieBesideTheSample()
    {
        new LampShoot(Waves, Dome) { Size = 128, Ball = (new(0.3125f, 0.25f), 0.15625f) }.Save(Photos);
        RefusePhotos("its place must be stated", "--chrome", Photos);
        RefusePhotos("--chrome-ball", "--chrome", Photos, "--chrome-ball", "40,80,20");
        Assert.Contains("ball at 104,32", Capture(Photos, "--chrome-ball", "104,32,20", "--size", "32").Warnings);
        Assert.InRange(MapErrors.Of(Waves, Maps).Degrees, 0, 2);
        Assert.InRange(Swatch.Read(Maps).At(new(0.3125f, 0.25f)).Metallic, 0, 0.1);
    }

    [Theory]
    [MemberData(nameof(RealDomes))]
    [Trait(Tier.Name, Tier.Slow)]
    [Trait(Sweep.Name, Sweep.Sample)]
    public void RealFilesStandAndAreMendedWhenSpoiled(string name)
    {
        string folder = Outside.Data($"flat/{name}");
        var rows = RealSets.Rows(Path.Combine(folder, "dirs.lp"));
        rows = [.. rows.Where((_, i) => Sweep.IsWhole || i % 4 == 0)];
        Vector3[] lamps = Array.ConvertAll(rows, row => Vector3.Normalize(row.Light));
        Directory.CreateDirectory(Photos);
        foreach (var (i, row) in rows.Index())
        {
            File.Copy(row.Path, Path.Combine(Photos, $"{i}.jpg"));
        }

        foreach (string fault in (string[])["sound", "shifted", "two swapped", "y down"])
        {
            SaveLights(Photos, Spoiled(lamps, fault), "jpg");
            AssertLights(lamps, Read(new() { Size = 16 }).Lights);
        }
    }

    private static void AssertLights(Vector3[] truth, Vector3[] read) =>
        Assert.Equal(truth, read, (a, b) => Vector3.Distance(a, b) < 1e-4f);

    private (Vector3[] Lights, LustraWarning[] Notes) Read(FlatOptions? options = null)
    {
        var folder = new FlatFolder(Photos, options ?? new());
        return (((LampRig)LampMethod.Read(folder, default).Rig).Lights, [.. folder.Warnings]);
    }
}
