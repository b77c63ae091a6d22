using Lustra.Imaging;

namespace Lustra.Tests.Imaging;

public class ExrTests : ImageTest
{
    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void LossyCompressionsReadAsOpenImageIOReadsThem()
    {
        // DWA's transform is in floats, so a half may round the other way. Through its curve, one step is up to 0.9%.
        static double Tolerance(string name) => name.StartsWith("dwa", StringComparison.Ordinal) ? 1e-2 : 0;

        WriteSource(149, 275, scale: 40);
        string[] names = Oiiotool(
            from compression in (string[])["pxr24", "b44", "b44a", "dwaa", "dwab"]
            from type in (string[])["half", "float"]
            from isTiled in (bool[])[false, true]
            select (
                $"source.exr --ch R,G,B,A,depth=G,more.Y=B --origin -5+7 -d {type} --compression {compression}"
                    + (isTiled ? " --tile 64 48" : ""),
                $"{compression}-{type}-{(isTiled ? "tiles" : "lines")}.exr"
            )
        );
        AssertMatchOpenImageIO(names.Select(name => (name, Tolerance(name), Tolerance(name) / 1000)));

        Oiiotool(
            names.Select(name => ($"{name} --ch R=A,G=more.Y,B=depth -d float --compression none", $"rest-{name}"))
        );
        Assert.All(names, name =>
        {
            Image ours = Image.Load(PathTo(name)),
                plain = Image.Load(PathTo($"rest-{name}")),
                more = Image.Load(PathTo(name), layer: "more");
            Assert.Equal(plain.Data.Select(pixel => pixel.X), ours.Data.Select(pixel => pixel.W));
            Assert.All(plain.Data.Zip(more.Data), pair => Close.To(pair.First.Y, pair.Second.Y, Tolerance(name)));
        });
    }

    [Theory]
    [InlineData("acescg-red.exr", 1, 0, 0)]
    [InlineData("dwaa.exr", 0.5f, 0.25f, 0.125f)]
    [InlineData("pxr24.exr", 0.5f, 0.25f, 0.125f)]
    public void TheCasesHoldTheirColours(string name, float r, float g, float b) =>
        Close.To(new Rgb(r, g, b), Image.Load(Case($"images/{name}"))[0, 0], 0.01, 0.002);

    // OpenEXR's own RgbaOutputFile wrote these ramps as luminance and chroma of half the resolution.
    [Theory]
    [InlineData("piz")]
    [InlineData("b44")]
    [InlineData("dwaa")]
    [InlineData("pxr24")]
    public void LuminanceAndChromaBecomeRgb(string compression)
    {
        Image image = Image.Load(
            Path.Combine(Outside.Repository, "tests", "samples", "exr", $"chroma-{compression}.exr")
        );
        Assert.All(Enumerable.Range(0, 24 * 20), i =>
            Close.To(new Rgb(0.5f + (i % 24 / 96f), 0.25f, 0.125f + (i / 24 / 320f)), image[i % 24, i / 24], 0.04)
        );
    }

    [Theory]
    [InlineData("--chnames X,Y,Z")]
    [InlineData("--attrib:type=float[8] chromaticities 1,0,0,1,0,0,0.333333,0.333333")]
    public void XyzBecomesRgbUnlessItIsData(string marks)
    {
        string path = Oiiotool($"--pattern constant:color=0.4124,0.2126,0.0193 2x2 3 -d float {marks}", "red.exr");
        Close.To(new Rgb(1, 0, 0), Image.Load(path)[0, 0], 0, 1e-3);
        Close.To(new Rgb(0.4124f, 0.2126f, 0.0193f), Image.Load(path, isData: true)[0, 0], 1e-6);
    }

    [Theory]
    [InlineData("Albedo", "beauty", false)]
    [InlineData("View.AO", "View.Combined", false)]
    [InlineData("A.Combined", "Composite.Combined", false)]
    [InlineData("albedo", "rgba", true)]
    [InlineData("albedo", "C", true)]
    [Trait(Tier.Name, Tier.Slow)]
    public void TheBeautyPassIsTakenAndTheOthersAreNamed(string first, string beauty, bool areParts)
    {
        string path = TwoLayers(first, beauty, areParts);
        Assert.Equal(new Rgb(0.5f, 0.25f, 0.125f), Image.Load(path)[3, 39]);
        Assert.Matches(
            $"'{beauty}' is read, and not '{first}'. --layer",
            Run("convert", path, PathTo("out.pfm")).Error
        );
        Succeed("convert", path, PathTo("out.pfm"), "--layer", first);
        Assert.Equal(new Rgb(1, 2, 3), Image.Load(PathTo("out.pfm"))[3, 39]);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void WithoutABeautyPassTheUserIsAsked(bool areParts)
    {
        string path = TwoLayers("diffuse", "specular", areParts);
        Refuse("'diffuse' and 'specular'. Choose one with --layer", "convert", path, PathTo("out.pfm"));
        Refuse("none of its layers", "convert", path, PathTo("out.pfm"), "--layer", "sheen");
    }

    [Fact]
    public void DeepDataIsUnsupported()
    {
        byte[] file = File.ReadAllBytes(Pictures.Paint(PathTo("a.exr"), 2, 2, (_, _) => new(1)));
        file[5] |= 8;
        Refuse("deep EXR is unsupported", "convert", Write("a.exr", file), PathTo("out.png"));
    }

    private string TwoLayers(string first, string second, bool areParts)
    {
        string Layer(string name, string color) =>
            $"--pattern constant:color={color} 4x40 3 "
            + (areParts ? $"--attrib oiio:subimagename {name}" : $"--chnames {name}.R,{name}.G,{name}.B");

        return Oiiotool(
            $"{Layer(first, "1,2,3")} {Layer(second, "0.5,0.25,0.125")} {(areParts ? "--siappend" : "--chappend")} -d "
                + "half",
            "layers.exr"
        );
    }
}
