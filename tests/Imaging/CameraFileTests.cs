using Lustra.Files;
using Lustra.Imaging;

namespace Lustra.Tests.Imaging;

public class CameraFileTests : ImageTest
{
    private static readonly Rgb Paint = new(0.6f, 0.1f, 0.05f);

    [Theory]
    [InlineData("shot.dng", 1)]
    [InlineData("-renamed.tif", 0.1f)]
    [InlineData("nearly white.dng", 1.5f)]
    public void RawIsLinearAndIsNotBrightened(string name, float gain)
    {
        Require(CameraFile.Raw);
        string path = Write(name, TiffWriter.Dng(64, 48, (_, _) => Paint * gain, seconds: 0.25));
        Close.To(Paint * gain, Image.Load(path)[30, 20], 0.01);
        using var photo = new Photograph(InputFile.Read(path), encoding: null);
        Close.To(25, photo.Settings.Exposure!.Value, 1e-3);
    }

    [Fact]
    public void HeicKeepsItsProfile()
    {
        Require(CameraFile.Heif);
        Outside.Run("heif-enc", "libheif's examples", "-q", "100", Case("capture/p3/0.png"), "-o", PathTo("a.heic"));
        Close.To(Paint, Image.Load(PathTo("a.heic"))[44, 32], 0.03, 0.006);
    }

    [Fact]
    public void HeicHasTheColourOfItsCodePoints()
    {
        Require(CameraFile.Heif);
        Pictures.Paint(PathTo("a.png"), 64, 64, (_, _) => Paint);
        Outside.Run("heif-enc", "libheif's examples", "-q", "100", PathTo("a.png"), "-o", PathTo("a.heic"));
        Close.To(Paint, Image.Load(PathTo("a.heic"))[30, 20], 0.02, 0.004);

        // Not every heif-enc writes the box, so one for Display P3 is put at the end.
        byte[] whole = File.ReadAllBytes(PathTo("a.heic"));
        byte[] marked = [.. whole, 0, 0, 0, 19, .. "colrnclx"u8, 0, 12, 0, 13, 0, 6, 128];
        Close.To(new Rgb(0.7124f, 0.079f, 0.0353f), Image.Load(Write("p3.heic", marked))[30, 20], 0.02, 0.004);

        Refuse("heif-convert could not read it", "convert", Write("cut.heic", whole[..100]), PathTo("out.png"));
        Assert.Contains(
            "Open it by its path",
            Assert.Throws<LustraException>(() => Image.Load(new MemoryStream(whole))).Message
        );
    }

    [Theory]
    [InlineData("dng", "dcraw_emu")]
    [InlineData("HEIC", "heif-convert")]
    public void WithoutTheProgramTheFilesAndTheProgramAreNamed(string extension, string program)
    {
        CameraFile.SearchPath.Value = "";
        byte[] bytes =
            extension == "dng" ? TiffWriter.Dng(2, 2, (_, _) => Paint) : "\0\0\0\u0010ftypheic\0\0\0\0"u8.ToArray();
        string[] paths = [.. Enumerable.Range(1, 3).Select(i => Write($"{i}.{extension}", bytes))];
        Refuse($"needs the program {program}", "convert", paths[0], PathTo("out.png"));
        Assert.Matches(
            $"1.{extension}, 2.{extension} and 3.{extension} .*{program}",
            Run("capture", Folder, "-o", PathTo("a.ktx2")).Error
        );
    }

    private static void Require(CameraFile helper)
    {
        if (!helper.IsAvailable)
        {
            Outside.Missing(helper.Need);
        }
    }
}
