using System.Text.RegularExpressions;
using Lustra.Imaging;

namespace Lustra.Tests.Imaging;

public class ImageFileTests : ImageTest
{
    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void EveryKindOfExrReadsAsOpenImageIOWroteIt()
    {
        Image source = Sample(301, 75);
        source.Save(PathTo("source.pfm"));
        string[] names = Oiiotool(
            from compression in (string[])["none", "rle", "zips", "zip", "piz"]
            from type in (string[])["half", "float"]
            from isTiled in (bool[])[false, true]
            select (
                $"source.pfm --origin -5+7 -d {type} --compression {compression}{(isTiled ? " --tile 64 48" : "")}",
                $"{compression}-{type}-{(isTiled ? "tiles" : "lines")}.exr"
            )
        );
        Assert.All(names, name =>
        {
            bool isHalf = name.Contains("half");
            Close.To(source, Image.Load(PathTo(name)), isHalf ? 5e-4 : 0, isHalf ? 1e-7 : 0);
        });
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void RealEnvironmentsMatchOpenImageIO()
    {
        string[] names =
        [
            "OrientationLatLong.exr",
            "studio_small_03_1k.hdr",
            "studio_small_09_1k.exr",
            "venice_sunset_1k.hdr",
            "venice_sunset_1k_piz.exr",
        ];
        Array.ForEach(names, name => File.Copy(Outside.Data($"environments/{name}"), PathTo(name)));
        Oiiotool(names.Select(name => ($"{name} --ch R,G,B -d float --compression none", $"{name}.plain.exr")));
        Assert.All(names, name => Close.To(Image.Load(PathTo($"{name}.plain.exr")), Image.Load(PathTo(name)), 0));
    }

    [Theory]
    [InlineData("exr", 1e-6)]
    [InlineData("pfm", 1e-6)]
    [InlineData("hdr", 0.004)]
    public void OpenImageIOReadsLinearFilesUntouched(string extension, double tolerance)
    {
        Image image = Sample(40, 21);
        image.Save(PathTo($"ours.{extension}"), exposure: 3);
        Assert.All(Dump($"ours.{extension}"), pixel =>
            Close.To(image[pixel.X, pixel.Y], pixel.Value, 0, 1e-6 + (tolerance * image[pixel.X, pixel.Y].Max))
        );
        Assert.Equal(image.Width, Image.Load(PathTo($"ours.{extension}")).Width);
    }

    [Theory]
    [InlineData("png", 0.5)]
    [InlineData("jpg", 2)]
    public void BitmapsAreExposedAndSrgbEncoded(string extension, double tolerance)
    {
        var image = new Image(8, 8, hasAlpha: false);
        Array.Fill(image.Data, new(0.09f, 0.25f, 0.001f, 1));
        image.Save(PathTo($"ours.{extension}"), exposure: 1);
        Close.To(new Rgb(118, 188, 7), Dump($"ours.{extension}")[0].Value, 0, tolerance);
    }

    [Fact]
    public void TheSoftToneMapRisesSmoothlyToWhite()
    {
        float[] shown =
        [
            .. Enumerable.Range(0, 2000).Select(i => new DisplayTransform(0, ToneMap.Soft).Apply(new(i * 0.01f)).X),
        ];
        Assert.All(shown.Zip(shown[1..]), pair => Assert.InRange(pair.Second - pair.First, 0, 0.01001));
        Assert.InRange(shown[^1], 0.99, 1);
    }

    [Fact]
    public void ConvertingAPngChangesNoPixel()
    {
        Sample(64, 16).Save(PathTo("first.png"));
        Succeed("convert", PathTo("first.png"), PathTo("second.png"));
        Assert.Equal(File.ReadAllBytes(PathTo("first.png")), File.ReadAllBytes(PathTo("second.png")));
    }

    [Theory]
    [InlineData("exr")]
    [InlineData("hdr")]
    [InlineData("pfm")]
    [InlineData("png")]
    [InlineData("jpg")]
    public void ATruncatedImageIsRefused(string extension)
    {
        Sample(64, 64).Save(PathTo($"whole.{extension}"));
        byte[] whole = File.ReadAllBytes(PathTo($"whole.{extension}"));
        Refuse("truncated", "convert", Write("cut", whole[..(whole.Length * 3 / 4)]), PathTo("out.png"));
    }

    [Theory]
    [InlineData("PF\n2000000000 2000000000\n-1\n")]
    [InlineData("#?RADIANCE\n\n-Y 99999 +X 99999\n")]
    public void ImpossibleDimensionsAreRefusedBeforeMemoryIsTaken(string header) =>
        Refuse("dimensions", "convert", Write("huge", header), PathTo("out.png"));

    // A ramp, a flat patch and noise over many octaves, so that every codec meets runs, literals and wide ranges.
    private static Image Sample(int width, int height)
    {
        var random = new Random(1);
        var image = new Image(width, height, hasAlpha: false);
        for (int i = 0; i < image.Data.Length; i++)
        {
            image.Data[i] =
                i % width < width / 4
                    ? new(0.25f, 0.5f, 2, 1)
                    : new((float)i / width, MathF.Pow(2, (random.NextSingle() * 20) - 10), random.NextSingle(), 1);
        }

        return image;
    }

    private (int X, int Y, Rgb Value)[] Dump(string name)
    {
        MatchCollection lines = Regex.Matches(
            Outside.Oiiotool("--dumpdata", PathTo(name)),
            @"Pixel \((\d+), (\d+)\): (\S+) (\S+) (\S+)"
        );
        Assert.NotEmpty(lines);
        return
        [
            .. lines
                .Select(line =>
                    line.Groups.Values.Skip(1).Select(group => (float)Outside.Number(group.Value)).ToArray()
                )
                .Select(n => ((int)n[0], (int)n[1], new Rgb(n[2], n[3], n[4]))),
        ];
    }
}
