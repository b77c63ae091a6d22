using Lustra.Capture;
using Lustra.Files;
using Lustra.Imaging;

namespace Lustra.Tests.Capture;

public class RealFolderTests : ImageTest
{
    private static readonly Rgb Paint = new(0.6f, 0.1f, 0.05f);

    [Theory]
    [InlineData("linear16", "as linear, as they have no profile")]
    [InlineData("srgb16-tiff", "as their files state")]
    [InlineData("grey16-tiff", "as linear, as they have no profile")]
    [InlineData("p3", "as their files state")]
    [InlineData("jpeg-p3", "as their files state")]
    [InlineData("tga", "as sRGB, as they have no profile")]
    [Trait(Tier.Name, Tier.Slow)]
    public void TheCasesGiveTheirAlbedo(string name, string encoding)
    {
        CaptureResult result = BallCapture.Run(Case($"capture/{name}"));
        Close.To(name == "grey16-tiff" ? new Rgb(0.6f) : Paint, result.Set.Albedo(Vector3.UnitZ), 0.03, 0.006);
        Assert.StartsWith(encoding, result.Encoding);

        // The rows of these TGA files run down, though their headers say up.
        Assert.Equal(name == "tga" ? ["lights-mirrored"] : [], result.Warnings.Select(warning => warning.Code));
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void AnAlbedoAboveOneIsRefused()
    {
        string[] line = ["capture", Case("capture/srgb16-tiff"), "--encoding", "linear", "-o", PathTo("a.ktx2")];
        Refuse("read as linear. Fix the intensities, give the true --encoding, or set the scale with --albedo", line);
        Assert.False(File.Exists(PathTo("a.ktx2")));
    }

    [Fact]
    public void DecimalCommasFollowANameWithAPoint()
    {
        LightList list = LightList.Read(InputFile.Read(Case("capture/decimal-comma.lp")));
        Assert.All(list.Directions.Zip([10, 35, 55, 75, 100]), light =>
            Close.To(light.Second, float.AcosPi(light.First.Z) * 180, 1e-3)
        );
        Assert.Equal(@"H:\RTI data\jpeg-exports\0.png", list.Names![0]);
    }

    [Fact]
    public void SkippedFilesAreNamedWithTheirReasons()
    {
        string[] files = Array.ConvertAll(
            "1.jpg 1.CR2 2.jpg 3.tga 4.psd 5.heic mask.png mask_old.png notes.txt".Split(' '),
            name => Write(name, "")
        );
        OutsideProgram.SearchPath.Value = "";
        var choice = new PhotoChoice(files, listed: null);
        Assert.Equal(["1.jpg", "2.jpg", "3.tga"], choice.Photographs.Select(Path.GetFileName));
        Assert.Matches(
            @"^Skipped: 1.CR2 \(the same shot.*4.psd \(not in a format.*"
                + @"5.heic \(HEIC needs .*heif-convert.*mask_old.png \(a second mask\).$",
            choice.Skipped
        );
        Assert.Contains("3.tga and 5.heic (not on the list)", new PhotoChoice(files, [files[0], files[2]]).Skipped);
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void RawFilesGiveTheAlbedoAndAStrayFileIsNamed()
    {
        var studio = new Studio(Material.Load("lambert:albedo=0.6/0.1/0.05").Brdf) { Intensity = 1 };
        Vector3[] lights = Studio.Lights[..5];
        foreach (var (i, light) in lights.Index())
        {
            using var shot = studio.Photograph(light, i);
            Write($"{i}.dng", TiffWriter.Dng(shot.Width, shot.Height, (x, y) => Rgb.From(shot[x, y].ToVector4())));
        }

        Write(
            "lights.csv",
            "x,y,z,intensity\n"
                + string.Concat(lights.Select(l => FormattableString.Invariant($"{l.X},{l.Y},{l.Z},1\n")))
        );
        Write("5.jxl", "a picture");
        if (!CameraFile.Raw.IsAvailable)
        {
            Outside.Missing(CameraFile.Raw.Need);
        }

        CaptureResult result = BallCapture.Run(Folder);
        Close.To(Paint, result.Set.Albedo(Vector3.UnitZ), 0.03, 0.006);
        Assert.Contains("5.jxl", Assert.Single(result.Warnings).Message);
    }

    [Theory]
    [InlineData("half", false)]
    [InlineData("half", true)]
    [InlineData("label", false)]
    [InlineData("stripes", false)]
    [InlineData("cap", false)]
    [Trait(Tier.Name, Tier.Slow)]
    public void ABallOfTwoMaterialsIsUneven(string mark, bool areLightsInOnePlane)
    {
        var studio = new Studio(Material.Load("ggx:rd=0.5/0.2/0.1,f0=0.04,alpha=0.2").Brdf)
        {
            Blemish = (x, y) =>
                mark switch
                {
                    "half" when x > 150 => 0.6f,
                    "label" when x is > 100 and < 170 && y is > 80 and < 140 => 0.4f,
                    "stripes" when y / 15 % 2 == 0 => 0.4f,
                    "cap" when Vector2.Distance(new(x, y), new(152, 137)) < 60 => 0.5f,
                    _ => 1,
                },
        };
        Vector3[] lights = areLightsInOnePlane
            ? [.. Enumerable.Range(0, 6).Select(i => Directions.FromDegrees(5 + (18 * i), 0))]
            : Studio.Lights[..6];
        Assert.True(IsUneven(studio.Photograph(Folder, lights)));
    }

    [Theory]
    [InlineData("chm_mint")]
    [InlineData("cc_ibiza_sunset")]
    [InlineData("ilm_solo_m_68")]
    [Trait(Tier.Name, Tier.Slow)]
    public void ABallOfOneMeasuredMaterialIsNot(string name)
    {
        var studio = new Studio(Outside.Rgl(name));
        PhotoSet photos = PhotoSet.Read(studio.Photograph(Folder, Studio.Lights[..6]), new() { Ball = studio.Ball });
        Assert.False(Evenness.IsUneven(photos.Observations));
    }

    [Theory]
    [InlineData("ball")]
    [InlineData("gray")]
    [Trait(Tier.Name, Tier.Slow)]
    public void NorAreTheRealBalls(string name) => Assert.False(IsUneven(Outside.Data($"photos/{name}")));

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void TheCommandWarnsOfABallOfTwoColours()
    {
        foreach (string path in Directory.GetFiles(Case("capture/linear16")))
        {
            File.Copy(path, PathTo(Path.GetFileName(path)));
        }

        foreach (int i in Enumerable.Range(0, 5))
        {
            Oiiotool($"{i}.png {i}.png --ch B,G,R --cut 40x64+0+0 --swap --paste +0+0 -d uint16", $"{i}.png");
        }

        Assert.Contains("does not seem to be of one material", Run("capture", Folder, "-o", PathTo("a.ktx2")).Error);
    }

    private static bool IsUneven(string folder) => Evenness.IsUneven(PhotoSet.Read(folder, new()).Observations);
}
