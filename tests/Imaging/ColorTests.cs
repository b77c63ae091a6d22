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
    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void AProfileUndoesWhatLittleCmsDid()
    {
        const string Profiles = "/usr/share/color/icc/colord";
        if (!Directory.Exists(Profiles))
        {
            Outside.Missing("needs the profiles of Debian's colord-data");
        }

        string srgb = Oiiotool(
            "--pattern fill:topleft=0.8,0.3,0.2:topright=0.3,0.7,0.4:bottomleft=0.2,0.2,0.8:bottomright=1,1,1 9x9 3 "
                + "-d uint16",
            "srgb.tif"
        );
        string[] names = ["sRGB", "AdobeRGB1998", "ProPhotoRGB", "ECI-RGBv2", "Rec709", "SwappedRedAndGreen"];
        Outside.Require("tificc", "Little CMS's tools");
        Assert.All(names, name =>
        {
            Programs.Run("tificc", "-e", "-w16", "-t1", "-c0", $"-o{Profiles}/{name}.icc", srgb, PathTo($"{name}.tif"));
            Image moved = Image.Load(PathTo($"{name}.tif"));
            Close.To(Image.Load(srgb), moved, 0, 2e-3);
            Assert.Empty(moved.Warnings);
        });
        AssertMatchOpenImageIO(names.Select(name => ($"{name}.tif", 1e-6, 0.0)));
    }

    [Theory]
    [InlineData("png")]
    [InlineData("webp")]
    [InlineData("jpg")]
    [InlineData("tif")]
    public void EachContainerCarriesAProfile(string extension)
    {
        Close.To(P3Red, Image.Load(WithProfile(extension, Sample()))[0, 0], 0, 0.012);
        Close.To(new Rgb(1, 0, 0), Image.Load(PathTo($"a.{extension}"), isData: true)[0, 0], 0, 0.01);
    }

    [Fact]
    public void AProfileForInksIsRefusedAndABrokenOneIsSaid()
    {
        string Changed(string extension, int place, string text)
        {
            byte[] profile = Sample();
            Encoding.ASCII.GetBytes(text).CopyTo(profile, place);
            return WithProfile(extension, profile);
        }

        string inks = Changed("png", 16, "CMYK");
        Refuse("a.png: it has an ICC profile for CMYK, which is unsupported", "convert", inks, PathTo("out.pfm"));
        Assert.Empty(Image.Load(inks, isData: true).Warnings);
        Assert.Contains(
            "a.jpg: it has an ICC profile that cannot be read, so its colour space is lost, and is taken as sRGB",
            Run("info", $"lambert:albedo={Changed("jpg", 36, "oops")}").Error
        );
    }

    // Each table holds Display P3 with a gamma of 2. Its primaries under D50 are those of Apple's profile.
    [Theory]
    [InlineData("mft2", "XYZ ")]
    [InlineData("mft2", "Lab ")]
    [InlineData("mft1", "Lab ")]
    [InlineData("mAB ", "XYZ ")]
    public void AProfileOfTablesIsApplied(string type, string connection)
    {
        Vector3[] primaries =
        [
            new(0.51512f, 0.2412f, -0.00105f),
            new(0.29198f, 0.69225f, 0.04189f),
            new(0.1571f, 0.06657f, 0.78407f),
        ];
        static byte[] Number(double value, int size) =>
            [.. BitConverter.GetBytes((int)Math.Round(value))[..size].Reverse()];
        int size = type == "mft1" ? 1 : 2;
        byte[] Levels(IEnumerable<float> values) =>
            [.. values.SelectMany(v => Number(Math.Clamp(v, 0, 1) * ((1 << (8 * size)) - 1), size))];
        float[] Node(int i)
        {
            Vector3 xyz = primaries
                .Select((p, c) => p * MathF.Pow(i / (int)Math.Pow(17, 2 - c) % 17 / 16f, 2))
                .Aggregate(Vector3.Add);
            float F(int c) =>
                xyz[c] / new Vector3(0.9642f, 1, 0.8249f)[c] is var t && t > 0.008856f
                    ? MathF.Cbrt(t)
                    : (7.787f * t) + (16 / 116f);
            float[] lab =
            [
                (1.16f * F(1)) - 0.16f,
                ((500 * (F(0) - F(1))) + 128) / 255,
                ((200 * (F(1) - F(2))) + 128) / 255,
            ];
            return connection == "XYZ "
                ? [xyz.X / 2, xyz.Y / 2, xyz.Z / 2]
                : [.. lab.Select(v => size == 2 ? v * 0xFF00 / 0xFFFF : v)];
        }

        byte[] ramps = Levels(Enumerable.Range(0, 768).Select(i => i % 256 / 255f)),
            gamma = [.. "para"u8, .. new byte[8], .. Number(2 << 16, 4)],
            same = [.. "curv"u8, .. new byte[8]];
        byte[] body =
            type == "mAB "
                ?
                [
                    3,
                    3,
                    0,
                    0,
                    .. ((int[])[32, 68, 116, 0, 0]).SelectMany(offset => Number(offset, 4)),
                    .. same,
                    .. same,
                    .. same,
                    .. Enumerable.Range(0, 12).SelectMany(i => Number(i < 9 ? primaries[i % 3][i / 3] * 0x8000 : 0, 4)),
                    .. gamma,
                    .. gamma,
                    .. gamma,
                ]
                :
                [
                    3,
                    3,
                    17,
                    0,
                    .. new byte[36],
                    .. size == 2 ? (byte[])[1, 0, 1, 0] : [],
                    .. ramps,
                    .. Levels(Enumerable.Range(0, 17 * 17 * 17).SelectMany(Node)),
                    .. ramps,
                ];
        byte[] profile =
        [
            .. Sample()[..20],
            .. Encoding.ASCII.GetBytes(connection),
            .. Sample()[24..128],
            .. Number(1, 4),
            .. "A2B0"u8,
            .. Number(144, 4),
            .. Number(8 + body.Length, 4),
            .. Encoding.ASCII.GetBytes(type),
            0,
            0,
            0,
            0,
            .. body,
        ];
        Close.To(P3Red, Image.Load(WithProfile("tif", profile))[0, 0], 0, 0.012);

        Vector4[] grey = [new(0.4f, 0.4f, 0.4f, 1)];
        Lustra.Imaging.Color.IccProfile.Read(profile).Space!.ApplyMatrix(grey);
        Close.To(new Rgb(0.16f), Rgb.From(grey[0]), 0, 0.004);
    }

    // ITU-R BT.2408's table 1: diffuse white is 58% of PQ and 75% of HLG, and an 18% card is 38% of both. In PQ that
    // card is 26 of white's 203 cd/m2, as a display shows it.
    [Theory]
    [InlineData(16, 148, 1)]
    [InlineData(16, 97, 26 / 203f)]
    [InlineData(16, 255, 10_000 / 203f)]
    [InlineData(18, 191, 1)]
    [InlineData(18, 97, 0.18f)]
    public void HdrCurvesPutDiffuseWhiteAtOne(byte transfer, int level, float expected)
    {
        Image image = Image.Load(Png(new(Srgb.ToLinear(level / 255f)), ("cICP", [9, transfer, 0, 1])));
        Close.To(new Rgb(expected), image[0, 0], 0.02);
        Assert.True(Assert.Single(image.Warnings).IsDecision);
    }

    [Theory]
    [InlineData("EXPOSURE=2", 0.5f, 0.5f, 0.5f)]
    [InlineData("EXPOSURE=2.0e+00\npfilt -e 4\nEXPOSURE= 4", 0.125f, 0.125f, 0.125f)]
    [InlineData("EXPOSURE=0.5\nCOLORCORR=1 2 4", 2, 1, 0.5f)]
    [InlineData("a.hdr:\n\tEXPOSURE=8\nEXPOSURE=0", 1, 1, 1)]
    public void RadiancesExposureIsUndone(string lines, float red, float green, float blue)
    {
        byte[] header = Encoding.ASCII.GetBytes($"#?RADIANCE\n{lines}\nFORMAT=32-bit_rle_rgbe\n\n-Y 1 +X 1\n");
        Assert.Equal(new(red, green, blue), Image.Load(Write("a.hdr", [.. header, 128, 128, 128, 129]))[0, 0]);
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
        Close.To((128 - 16) / 219f, Read(("cICP", [1, 8, 0, 0])).R, 1e-4);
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
