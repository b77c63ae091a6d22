using System.Buffers.Binary;
using System.Text;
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
        using var photo = new Photograph(InputFile.Read(path), isLinear: null);
        Close.To(25, photo.Settings.Exposure!.Value, 1e-3);
    }

    // The sensor's filters are Rec. 709's, so a light of this chromaticity tints it by that colour: illuminant A is
    // 1.845 0.826 0.233. The paint fills the picture, and so its mean is far from grey.
    [Theory]
    [InlineData(0.3127, 0.3290, 1, 1, 1)]
    [InlineData(0.4476, 0.4074, 1.845, 0.826, 0.233)]
    [InlineData(0, 0, 1, 1, 1)]
    public void RawIsNeverBalancedByItsContent(double x, double y, float red, float green, float blue)
    {
        Require(CameraFile.Raw);
        Rgb light = new Rgb(red, green, blue) / red;
        byte[] dng = TiffWriter.Dng(
            64,
            48,
            (_, _) => Paint * light,
            balance: x > 0 ? [TiffWriter.Fractions(50729, 5, x, y)] : []
        );
        Image image = Image.Load(Write("a.dng", dng));
        Close.To(Paint, image[30, 20], 0.02);
        Assert.Equal(x > 0 ? [] : [true], image.Warnings.Select(warning => warning.IsDecision));
    }

    [Fact]
    public void RawHasTheBalanceThatTheCameraRecorded()
    {
        Require(CameraFile.Raw);
        byte[] dng = TiffWriter.Dng(
            64,
            48,
            (_, _) => Paint * new Rgb(0.5f, 1, 0.25f),
            balance: [TiffWriter.Fractions(50728, 5, 0.5, 1, 0.25)]
        );
        Close.To(Paint, Image.Load(Write("a.dng", dng))[30, 20], 0.01);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void HeicGivesItsPrimaryPicture(byte primary)
    {
        Require(CameraFile.Heif);
        Rgb[] colors = [Paint, new(0.1f, 0.5f, 0.1f), new(0.1f, 0.2f, 0.6f)];
        string[] pictures =
        [
            .. colors.Select((color, i) => Pictures.Paint(PathTo($"{i}.png"), 64, 64, (_, _) => color)),
        ];
        Outside.Run("heif-enc", "libheif's examples", ["-q", "100", "--no-alpha", .. pictures, "-o", PathTo("a.heic")]);
        byte[] bytes = File.ReadAllBytes(PathTo("a.heic"));
        bytes[bytes.AsSpan().IndexOf("pitm"u8) + 9] = primary;
        Close.To(colors[primary - 1], Image.Load(Write("b.heic", bytes))[30, 20], 0.03, 0.004);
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
        Outside.Run(
            "heif-enc",
            "libheif's examples",
            "-q",
            "100",
            "--no-alpha",
            PathTo("a.png"),
            "-o",
            PathTo("a.heic")
        );
        Close.To(Paint, Image.Load(PathTo("a.heic"))[30, 20], 0.02, 0.004);

        byte[] whole = File.ReadAllBytes(PathTo("a.heic"));
        Close.To(new Rgb(0.7124f, 0.079f, 0.0353f), Image.Load(Marked(12, 13))[30, 20], 0.02, 0.004);
        Assert.Contains("PQ", Assert.Single(Image.Load(Marked(9, 16)).Warnings).Message);

        Refuse("its box 'meta'", "convert", Write("cut.heic", whole[..100]), PathTo("out.png"));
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
        OutsideProgram.SearchPath.Value = "";
        byte[] bytes =
            extension == "dng" ? TiffWriter.Dng(2, 2, (_, _) => Paint) : "\0\0\0\u0010ftypheic\0\0\0\0"u8.ToArray();
        string[] paths = [.. Enumerable.Range(1, 3).Select(i => Write($"{i}.{extension}", bytes))];
        Refuse($"needs the program {program}", "convert", paths[0], PathTo("out.png"));
        Assert.Matches(
            $"1.{extension}, 2.{extension} and 3.{extension} .*{program}",
            Run("capture", Folder, "-o", PathTo("a.ktx2")).Error
        );
    }

    // Not every heif-enc writes code points, so they take the place of the depths in a new meta box at the end.
    private string Marked(byte primaries, byte transfer)
    {
        byte[] bytes = File.ReadAllBytes(PathTo("a.heic"));
        int start = bytes.AsSpan().IndexOf("meta"u8) - 4;
        byte[] meta = bytes[start..][..BinaryPrimitives.ReadInt32BigEndian(bytes.AsSpan(start))];
        "free"u8.CopyTo(bytes.AsSpan(start + 4));
        int depths = meta.AsSpan().IndexOf("pixi"u8) - 4;
        meta =
        [
            .. meta[..depths],
            0,
            0,
            0,
            19,
            .. "colrnclx"u8,
            0,
            primaries,
            0,
            transfer,
            0,
            6,
            128,
            .. meta[(depths + 16)..],
        ];
        foreach (string parent in (string[])["meta", "iprp", "ipco"])
        {
            Span<byte> length = meta.AsSpan(meta.AsSpan().IndexOf(Encoding.ASCII.GetBytes(parent)) - 4);
            BinaryPrimitives.WriteInt32BigEndian(length, BinaryPrimitives.ReadInt32BigEndian(length) + 3);
        }

        return Write("b.heic", [.. bytes, .. meta]);
    }

    private static void Require(CameraFile helper)
    {
        if (!helper.IsAvailable)
        {
            Outside.Missing(helper.Need);
        }
    }
}
