using System.Text;
using Lustra.Imaging;
using static Lustra.Tests.Support.TiffWriter;

namespace Lustra.Tests.Imaging;

public class BitmapTests : ImageTest
{
    private static readonly string[] TiffTypes = ["uint8", "uint16", "uint32", "half", "float"];

    private static readonly string[] TiffLayouts =
    [
        "--compression none",
        "--compression lzw",
        "--compression zip --tile 32 48",
        "--compression packbits --planarconfig separate",
        "--compression zip --attrib tiff:bigtiff 1 --planarconfig separate --tile 16 16",
    ];

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void EveryKindOfTiffReadsAsOpenImageIOReadsIt()
    {
        WriteSource(201, 75, scale: 4);
        string[] names = Oiiotool(
            from type in TiffTypes
            from layout in TiffLayouts.Index()
            select ($"source.exr -d {type} --attrib tiff:half 1 {layout.Item}", $"{type}-{layout.Index}.tif")
        );
        AssertMatchOpenImageIO(names.Select(name => (name, 1e-6, name.Contains("uint32") ? 2e-5 : 0)));
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void SoDoThoseOfLibtiff()
    {
        (string Type, string Options, double Tolerance)[] kinds =
        [
            ("uint16", "-B -c lzw:2", 0),
            ("float", "-c lzw:3 -t -w 16 -l 32", 0),
            ("half", "-c zip:3", 0),
            ("double", "-c zip:3", 0),
            ("double", "-c lzw:2", 0),
            ("float", "-B -8 -c none", 0),
            ("uint16", "-B -8 -c zip:2 -t -w 16 -l 16", 0),
            ("uint8", "-c jpeg:r -t", 0.02),
            ("uint8", "-c jpeg -r 16", 0.2),
        ];
        WriteSource(90, 75);
        Oiiotool(
            from type in kinds.Select(kind => kind.Type).Distinct()
            select ($"source.exr --ch R,G,B -d {type} --attrib tiff:half 1 --compression none", $"{type}.tif")
        );
        foreach (var (i, (type, options, _)) in kinds.Index())
        {
            string[] files = [PathTo($"{type}.tif"), PathTo($"{i}.tif")];
            Outside.Run("tiffcp", "libtiff's tools", [.. options.Split(' '), .. files]);
        }

        AssertMatchOpenImageIO(kinds.Select((kind, i) => ($"{i}.tif", 1e-6, kind.Tolerance)));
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
        string[] names = Oiiotool(
            Enumerable.Range(1, 8).Select(i => ($"source.pfm -d {type} --attrib Orientation {i}", $"{i}.{extension}"))
        );
        foreach (var (i, name) in names.Index())
        {
            Image image = Image.Load(PathTo(name), isData: true);
            Rgb At((int X, int Y) cell) => image[(16 * cell.X) + 8, (16 * cell.Y) + 8];
            Assert.Equal(i < 4 ? 48 : 32, image.Width);
            Close.To(new Rgb(1), At(firsts[i]), 0.02);
            Close.To(new Rgb(0.4f), At(seconds[i]), 0.02);
        }
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void OtherFormatsReadAsOpenImageIOReadsThem()
    {
        WriteSource(61, 35);
        string[] names = Oiiotool([
            ("source.exr --ch R,G,B -d uint8 --compression rle", "rle.tga"),
            ("source.exr --ch R,G,B,A -d uint8 --compression none", "alpha.tga"),
            ("source.exr --ch R -d uint8", "grey.tga"),
            ("source.exr --ch R,G,B -d uint8", "rgb.bmp"),
            ("source.exr --ch R,G,B,A -d uint8", "alpha.bmp"),
            ("source.exr --ch R,G,B -d uint8", "rgb.webp"),
            ("source.exr --ch R,G,B -d uint8", "8.ppm"),
            ("source.exr --ch R,G,B -d uint16", "16.ppm"),
            ("source.exr --ch R,G,B -d uint10", "10.ppm"),
            ("source.exr --ch R -d uint16 --attrib pnm:binary 0", "grey.pgm"),
        ]);
        AssertMatchOpenImageIO(names.Select(name => (name, 1e-6, name == "rgb.webp" ? 0.01 : 2e-5)));
        Assert.All(names, name =>
        {
            byte[] whole = File.ReadAllBytes(PathTo(name));
            Assert.Equal(2, Run("convert", Write($"cut-{name}", whole[..(whole.Length / 2)]), PathTo("out.png")).Code);
        });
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
    public void TwelveBitSamplesArePackedFromTheHighestBit()
    {
        byte[] file = TiffWriter.Write([0x12, 0x3F, 0xED], Shorts(256, 2), Shorts(257, 1), Shorts(258, 12));
        Image image = Image.Load(Write("a.tif", file), isData: true);
        Assert.Equal([0x123, 0xFED], image.Data.Select(pixel => MathF.Round(pixel.X * 0xFFF)));
    }

    [Theory]
    [InlineData("g3:2d")]
    [InlineData("g4")]
    public void AFaxReadsAsItsUncompressedTwin(string compression)
    {
        string plain = Write(
            "plain.tif",
            TiffWriter.Write([0xF0, 0x35], Shorts(256, 8), Shorts(257, 2), Shorts(258, 1), Shorts(262, 1))
        );
        Outside.Run("tiffcp", "libtiff's tools", "-c", compression, plain, PathTo("fax.tif"));
        Assert.Equal(
            "1111000000110101",
            string.Concat(Image.Load(PathTo("fax.tif")).Data.Select(pixel => MathF.Round(pixel.X)))
        );
    }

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
