using System.Text;
using Lustra.Imaging;
using static Lustra.Tests.Support.TiffWriter;

namespace Lustra.Tests.Imaging;

public class BitmapTests : ImageTest
{
    public static TheoryData<string, string> TiffKinds =>
        [
            .. from type in (string[])["uint8", "uint16", "uint32", "half", "float"]
            from options in (string[])
                [
                    "--compression none",
                    "--compression lzw",
                    "--compression zip --tile 32 48",
                    "--compression packbits --planarconfig separate",
                    "--compression zip --attrib tiff:bigtiff 1 --planarconfig separate --tile 16 16",
                ]
            select (type, options),
        ];

    [Theory]
    [MemberData(nameof(TiffKinds))]
    [Trait(Tier.Name, Tier.Slow)]
    public void EveryKindOfTiffReadsAsOpenImageIOReadsIt(string type, string options)
    {
        WriteSource(201, 75, scale: 4);
        Oiiotool($"source.exr -d {type} --attrib tiff:half 1 {options}", "theirs.tif");
        AssertMatchesOpenImageIO("theirs.tif", 1e-6, type == "uint32" ? 2e-5 : 0);
    }

    [Theory]
    [InlineData("uint16", "-B -c lzw:2", 0)]
    [InlineData("float", "-c lzw:3 -t -w 16 -l 32", 0)]
    [InlineData("half", "-c zip:3", 0)]
    [InlineData("double", "-c zip:3", 0)]
    [InlineData("float", "-B -8 -c none", 0)]
    [InlineData("uint8", "-c jpeg:r -t", 0.02)]
    [InlineData("uint8", "-c jpeg -r 16", 0.2)]
    [Trait(Tier.Name, Tier.Slow)]
    public void SoDoThoseOfLibtiff(string type, string options, double tolerance)
    {
        WriteSource(90, 75);
        Oiiotool($"source.exr --ch R,G,B -d {type} --attrib tiff:half 1 --compression none", "first.tif");
        Outside.Run("tiffcp", "libtiff's tools", [.. options.Split(' '), PathTo("first.tif"), PathTo("theirs.tif")]);
        AssertMatchesOpenImageIO("theirs.tif", 1e-6, tolerance);
    }

    [Theory]
    [InlineData("tif", "uint8")]
    [InlineData("tif", "float")]
    [InlineData("jpg", "uint8")]
    [Trait(Tier.Name, Tier.Slow)]
    public void EveryOrientationIsHonoured(string extension, string type)
    {
        // The corner that is stored first, and its neighbour in the stored row, by TIFF 6.0's table.
        (int X, int Y)[] firsts = [(0, 0), (2, 0), (2, 1), (0, 1), (0, 0), (1, 0), (1, 2), (0, 2)],
            seconds = [(1, 0), (1, 0), (1, 1), (1, 1), (0, 1), (1, 1), (1, 1), (0, 1)];
        Pictures.Paint(PathTo("source.pfm"), 48, 32, (x, y) => new(
                y > 0.5f || x > 2 / 3f ? 0
                : x < 1 / 3f ? 1
                : 0.4f
            ));
        for (int i = 0; i < 8; i++)
        {
            Image image = Image.Load(
                Oiiotool($"source.pfm -d {type} --attrib Orientation {i + 1}", $"a.{extension}"),
                new() { IsData = true }
            );
            Rgb At((int X, int Y) cell) => image[(16 * cell.X) + 8, (16 * cell.Y) + 8];
            Assert.Equal(i < 4 ? 48 : 32, image.Width);
            Close.To(new Rgb(1), At(firsts[i]), 0.02);
            Close.To(new Rgb(0.4f), At(seconds[i]), 0.02);
        }
    }

    [Theory]
    [InlineData("tga", "R,G,B", "--compression rle")]
    [InlineData("tga", "R,G,B,A", "--compression none")]
    [InlineData("tga", "R", "")]
    [InlineData("bmp", "R,G,B", "")]
    [InlineData("bmp", "R,G,B,A", "")]
    [InlineData("webp", "R,G,B", "")]
    [InlineData("ppm", "R,G,B", "")]
    [InlineData("ppm", "R,G,B", "-d uint16")]
    [InlineData("ppm", "R,G,B", "-d uint10")]
    [InlineData("pgm", "R", "-d uint16 --attrib pnm:binary 0")]
    [Trait(Tier.Name, Tier.Slow)]
    public void OtherFormatsReadAsOpenImageIOReadsThem(string extension, string channels, string options)
    {
        WriteSource(61, 35);
        string name = $"theirs.{extension}";
        byte[] whole = File.ReadAllBytes(Oiiotool($"source.exr --ch {channels} -d uint8 {options}", name));
        AssertMatchesOpenImageIO(
            name,
            1e-6,
            extension == "webp" ? 0.01 : 2e-5,
            channels.Length == 1 ? "0,0,0" : "0,1,2"
        );
        Assert.Equal(2, Run("convert", Write($"cut.{extension}", whole[..(whole.Length / 2)]), PathTo("out.png")).Code);
    }

    [Theory]
    [InlineData("u16tiled.tif", "u16lzw.tif")]
    [InlineData("minusx.hdr", "plain.hdr")]
    [InlineData("xfirst.hdr", "plain.hdr")]
    public void TheCasesReadAsTheirTwins(string name, string twin) =>
        Close.To(Image.Load(Case($"images/{twin}")), Image.Load(Case($"images/{name}")), 0);

    [Theory]
    [InlineData("float.tif", 0.5f, 0.25f)]
    [InlineData("float-zip.tif", 0.5f, 0.25f)]
    [InlineData("float-over-one.tif", 4, 2)]
    public void FloatTiffsHoldTheirValues(string name, float red, float green) =>
        Assert.Equal(new Rgb(red, green, 0.125f), Image.Load(Case($"images/{name}"))[0, 0]);

    [Fact]
    public void EveryRadianceOrientationGivesTheSamePicture()
    {
        // Radiance's Y runs up the picture.
        static IEnumerable<int> Along(string axis) =>
            Enumerable.Range(0, axis[1] == 'X' ? 3 : 2).OrderBy(i => axis[0] == '+' ? i : -i);

        string[] axes = ["+X 3", "-X 3", "+Y 2", "-Y 2"];
        foreach (var (slow, fast) in axes.SelectMany(slow => axes.Where(fast => fast[1] != slow[1]), ValueTuple.Create))
        {
            IEnumerable<byte> pixels =
                from outer in Along(slow)
                from inner in Along(fast)
                from code in (int[])[slow[1] == 'X' ? outer : inner, slow[1] == 'X' ? inner : outer, 9, 136]
                select (byte)code;
            Image image = Image.Load(
                Write("a.hdr", [.. Encoding.ASCII.GetBytes($"#?RADIANCE\n\n{slow} {fast}\n"), .. pixels])
            );
            Assert.Equal([.. Enumerable.Range(0, 6).Select(i => new Vector4(i % 3, 1 - (i / 3), 9, 1))], image.Data);
        }
    }

    [Fact]
    public void RadianceMayHoldXyzAndRunsOfTheFirstKind()
    {
        byte[] file = [.. "#?RADIANCE\nFORMAT=32-bit_rle_xyze\n\n-Y 1 +X 4\n"u8, 190, 200, 218, 128, 1, 1, 1, 3];
        Close.To(new Rgb(200 / 256f), Image.Load(Write("a.hdr", file))[3, 0], 0.003);
    }

    [Theory]
    [InlineData("Zstandard compression", 259, 50000)]
    [InlineData("CMYK colour", 262, 5)]
    [InlineData("signed or complex samples", 339, 2)]
    public void WhatATiffNeedsIsNamed(string feature, int tag, int value) =>
        Refuse(
            $"TIFF with {feature} is unsupported",
            "convert",
            Write(
                "a.tif",
                TiffWriter.Write(new byte[4], Shorts(256, 2), Shorts(257, 2), Shorts(258, 8), Shorts(tag, value))
            ),
            PathTo("out.png")
        );

    [Fact]
    public void ATiffMustHoldThePixelsThatItClaims() =>
        Refuse(
            "truncated",
            "convert",
            Write(
                "a.tif",
                TiffWriter.Write(new byte[4], Shorts(256, 9000), Shorts(257, 9000), Shorts(258, 8), Shorts(259, 8))
            ),
            PathTo("out.png")
        );

    [Fact]
    public void APaletteTiffIsStillRead()
    {
        byte[] file = TiffWriter.Write(
            [0, 1],
            Shorts(256, 2),
            Shorts(257, 1),
            Shorts(258, 8),
            Shorts(262, 3),
            Shorts(274, 2),
            Shorts(277, 1),
            Shorts(278, 1),
            Shorts(320, [.. Enumerable.Range(0, 768).Select(i => i == 1 ? 65535 : 0)])
        );
        Assert.Equal([new(1, 0, 0, 1), Vector4.UnitW], Image.Load(Write("a.tif", file)).Data);
    }
}
