using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using Lustra.Imaging;
using SixLabors.ImageSharp.Formats.Webp;
using static Lustra.Tests.Support.TiffWriter;
using Bitmaps = SixLabors.ImageSharp.ImageExtensions;

namespace Lustra.Tests.Imaging;

public class ColorTests : ImageTest
{
    // Pure Display P3 red in linear Rec. 709, by the matrices of CSS Color 4.
    private static readonly Rgb P3Red = new(1.2249f, -0.0421f, -0.0196f);

    // Little CMS moves an sRGB picture into each space, and Lustra must bring it back.
    [Theory]
    [InlineData("sRGB")]
    [InlineData("AdobeRGB1998")]
    [InlineData("ProPhotoRGB")]
    [InlineData("ECI-RGBv2")]
    [InlineData("Rec709")]
    [InlineData("SwappedRedAndGreen")]
    [Trait(Tier.Name, Tier.Slow)]
    public void AProfileUndoesWhatLittleCmsDid(string name)
    {
        string profile = $"/usr/share/color/icc/colord/{name}.icc";
        if (!File.Exists(profile))
        {
            Outside.Missing("needs the profiles of Debian's colord-data");
        }

        Oiiotool(
            "--pattern fill:topleft=0.8,0.3,0.2:topright=0.3,0.7,0.4:bottomleft=0.2,0.2,0.8:bottomright=1,1,1 9x9 3 "
                + "-d uint16",
            "srgb.tif"
        );
        Outside.Run(
            "tificc",
            "Little CMS's tools",
            "-e",
            "-w16",
            "-t1",
            "-c0",
            $"-o{profile}",
            PathTo("srgb.tif"),
            PathTo("moved.tif")
        );
        Image moved = Image.Load(PathTo("moved.tif"));
        Close.To(Image.Load(PathTo("srgb.tif")), moved, 0, 2e-3);
        Assert.Empty(moved.Warnings);
        AssertMatchesOpenImageIO("moved.tif", 1e-6);
    }

    [Theory]
    [InlineData("png")]
    [InlineData("webp")]
    [InlineData("jpg")]
    [InlineData("tif")]
    public void EachContainerCarriesAProfile(string extension)
    {
        Close.To(P3Red, Image.Load(WithProfile(extension, Sample()))[0, 0], 0, 0.012);
        Close.To(new Rgb(1, 0, 0), Image.Load(PathTo($"a.{extension}"), new() { IsData = true })[0, 0], 0, 0.01);
    }

    [Theory]
    [InlineData("png", 16, "CMYK", "an ICC profile for CMYK")]
    [InlineData("tif", 132, "A2B0", "an ICC profile of look-up tables")]
    [InlineData("jpg", 36, "oops", "an ICC profile that cannot be read")]
    public void AProfileThatCannotBeAppliedIsSaid(string extension, int place, string text, string words)
    {
        byte[] profile = Sample();
        Encoding.ASCII.GetBytes(text).CopyTo(profile, place);
        string path = WithProfile(extension, profile);
        Assert.Contains(
            $"{words}, which Lustra cannot apply, so it is taken as sRGB",
            Run("convert", path, PathTo("out.pfm")).Error
        );
        Assert.Contains($"a.{extension}: it has {words}", Run("info", $"lambert:albedo={path}").Error);
        Assert.Empty(Image.Load(path, new() { IsData = true }).Warnings);
    }

    [Fact]
    public void PngChunksAreHonouredInTheirOrderOfPrecedence()
    {
        static (string, byte[]) Numbers(string name, params int[] values) =>
            (name, [.. values.SelectMany(value => BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness(value)))]);

        const float Level = 128 / 255f,
            AsSrgb = 0.21586f;
        Rgb Read(params (string, byte[])[] chunks) => Image.Load(Png(new(AsSrgb, 0, 0), chunks))[0, 0];
        (string, byte[]) linear = Numbers("gAMA", 100_000),
            usual = Numbers("gAMA", 45455),
            p3 = Numbers("cHRM", 31270, 32900, 68000, 32000, 26500, 69000, 15000, 6000);

        Close.To(Level, Read(linear).R, 1e-5);
        Close.To(Math.Pow(Level, 2.2), Read(usual).R, 1e-4);
        Close.To(AsSrgb, Read(usual, Numbers("cHRM", 31270, 32900, 64000, 33000, 30000, 60000, 15000, 6000)).R, 1e-4);
        Close.To(AsSrgb, Read(linear, p3, ("sRGB", [0])).R, 1e-4);
        Close.To(P3Red * Level, Read(linear, p3), 0, 5e-4);
        Close.To(P3Red * AsSrgb, Read(linear, ("cICP", [12, 13, 0, 1])), 0, 5e-4);
        Assert.Contains("PQ", Image.Load(Png(default, ("cICP", [9, 16, 0, 1]))).Warnings[0].Message);
    }

    // Display P3's primaries, with another kind of curve for each channel.
    private static byte[] Sample() =>
        File.ReadAllBytes(Path.Combine(Outside.Repository, "tests", "samples", "icc", "three-curves.icc"));

    private string WithProfile(string extension, byte[] profile)
    {
        string path = PathTo($"a.{extension}");
        using var bitmap = new SixLabors.ImageSharp.Image<SixLabors.ImageSharp.PixelFormats.Rgb24>(
            8,
            8,
            new(255, 0, 0)
        );
        using var zipped = new MemoryStream();
        bitmap.Metadata.IccProfile = new(profile);
        switch (extension)
        {
            case "png":
                using (var stream = new ZLibStream(zipped, CompressionLevel.Fastest, leaveOpen: true))
                {
                    stream.Write(profile);
                }

                return Png(new(1, 0, 0), ("iCCP", [.. "name\0\0"u8, .. zipped.ToArray()]));
            case "tif":
                return Write(
                    "a.tif",
                    TiffWriter.Write(
                        [255, 0, 0],
                        Shorts(256, 1),
                        Shorts(257, 1),
                        Shorts(258, 8, 8, 8),
                        Shorts(262, 2),
                        Shorts(277, 3),
                        (34675, 7, profile.Length, profile)
                    )
                );
            case "webp":
                Bitmaps.SaveAsWebp(bitmap, PathTo("bare.webp"), new() { FileFormat = WebpFileFormatType.Lossless });
                Outside.Run(
                    "webpmux",
                    "libwebp's tools",
                    "-set",
                    "icc",
                    Write("a.icc", profile),
                    PathTo("bare.webp"),
                    "-o",
                    path
                );
                return path;
            default:
                Bitmaps.SaveAsJpeg(bitmap, path, new() { Quality = 100 });
                return path;
        }
    }

    // The chunks follow the header. Ancillary ones are read without a look at their checksums.
    private string Png(Rgb color, params (string Name, byte[] Data)[] chunks)
    {
        byte[] plain = File.ReadAllBytes(Pictures.Paint(PathTo("a.png"), 1, 1, (_, _) => color));
        IEnumerable<byte> added = chunks.SelectMany(chunk =>
            (byte[])
                [
                    .. BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness(chunk.Data.Length)),
                    .. Encoding.ASCII.GetBytes(chunk.Name),
                    .. chunk.Data,
                    0,
                    0,
                    0,
                    0,
                ]
        );
        return Write("a.png", [.. plain[..33], .. added, .. plain[33..]]);
    }
}
