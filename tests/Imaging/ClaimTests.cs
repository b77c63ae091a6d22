using System.Text;
using Lustra.Imaging;
using static Lustra.Tests.Support.TiffWriter;

namespace Lustra.Tests.Imaging;

/// <summary>A header that its file cannot back is refused before memory is taken, and a sound file is not.</summary>
public class ClaimTests : ImageTest
{
    private const int Side = 6000;

    [Theory]
    [InlineData("bmp/fault-no-bits.bmp", "gives a pixel 0 bits")]
    [InlineData("webp/fault-many-groups.webp", "claims 65536 groups")]
    [InlineData("webp/fault-lossless-size.webp", "")]
    [InlineData("webp/fault-lossy-size.webp", "the pixels")]
    [InlineData("webp/fault-long-chunk.webp", "a chunk")]
    [InlineData("png/fault-short-stream.png", "the pixels")]
    [InlineData("tga/fault-no-bits.tga", "")]
    [InlineData("gltf/fault-empty-accessor.gltf", "counts more vertices than its buffer holds")]
    public void AFormerFaultIsRefused(string name, string words) =>
        AssertRefused(
            name.Split('/')[0],
            File.ReadAllBytes(Path.Combine(Outside.Repository, "tests", "samples", name)),
            words
        );

    [Theory]
    [InlineData(1, 1)]
    [InlineData(5, 1)]
    [InlineData(8, 1)]
    [InlineData(32773, 1)]
    [InlineData(1, 3)]
    public void ATiffMustHoldItsStrips(int compression, int photometric) =>
        AssertRefused(
            "tiff",
            TiffWriter.Write(
                new byte[20_000],
                Shorts(256, Side),
                Shorts(257, Side),
                Shorts(258, 8),
                Shorts(259, compression),
                Shorts(262, photometric)
            ),
            ""
        );

    [Fact]
    public void ATiffsMetadataTakesNoMemoryWhateverItClaims()
    {
        byte[] file = TiffWriter.Write([255], Shorts(256, 1), Shorts(257, 1), Shorts(258, 8), (700, 1, 1 << 30, [0]));
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Equal(new Rgb(1), Image.Load(Write("a.tif", file))[0, 0]);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 50_000_000);
    }

    [Theory]
    [InlineData("hdr", "#?RADIANCE\n\n-Y 3000 +X 6000\n", 1_124_000)]
    [InlineData("pnm", "P4\n6000 6000\n", 100_000)]
    public void SoMustAPictureWithATextHeader(string format, string header, int length) =>
        AssertRefused(format, [.. Encoding.ASCII.GetBytes(header), .. new byte[length]], "the pixels");

    [Theory]
    [InlineData("-lossless -z 6")]
    [InlineData("-lossless -z 0")]
    [InlineData("-q 20")]
    [Trait(Tier.Name, Tier.Slow)]
    public void ASoundWebpOfManyPixelsInFewBytesPasses(string options)
    {
        Oiiotool(
            "--pattern checker:width=70:height=50:color1=1,0,0,1:color2=0,0.4,0.2,0.5 2100x2100 4 -d uint8",
            "a.png"
        );
        Outside.Run("cwebp", "libwebp's tools", [.. options.Split(' '), PathTo("a.png"), "-o", PathTo("a.webp")]);
        var file = Files.InputFile.Read(PathTo("a.webp"));
        Assert.True(ImageFile.IsDense(file, 2100, 2100));
        Assert.Equal((2100, 2100), BitmapFile.SizeOf(file));
    }

    private static void AssertRefused(string format, byte[] bytes, string words)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains(words, Assert.Throws<LustraException>(() => Parsers.Read(format, bytes)).Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 50_000_000);
    }
}
