using System.Text;
using System.Text.Json.Nodes;
using Lustra.Analysis;
using Lustra.SphereSets;

namespace Lustra.Tests.SphereSets;

public class SetFileTests : ScratchTest
{
    private const string Source = "ashikhmin-shirley:rd=0.5/0.2/0.1,rs=0.1,nu=40";

    [Fact]
    public void AnOutsideParserAndTheDocumentedFormulasGiveTheSameValues()
    {
        Succeed("bake", Source, "-o", PathTo("set.ktx2"), "--max-bytes", "4000");
        JsonNode file = JsonNode.Parse(Outside.Judge("read-ktx2.js", PathTo("set.ktx2")))!;
        AssertPlainRgb9e5(file);
        Assert.Equal(0, (int)file["layerCount"]!);
        SphereSet set = SphereSet.Load(PathTo("set.ktx2"));
        Assert.Equal((Source, new FileInfo(PathTo("set.ktx2")).Length), (set.Origin, set.FileBytes));
        Assert.All(Seeded.Pairs(300), pair =>
            Close.To(EvaluateAsDocumented(file, pair.Light, pair.View), set.Evaluate(pair.Light, pair.View), 1e-3)
        );
    }

    [Fact]
    public void AnOutsideParserFindsTheClassicImagesAndTheirMipmaps()
    {
        Succeed("bake", "lambert:albedo=0.5", "-o", PathTo("set.ktx2"), "--angles", "90,0", "--size", "100");
        JsonNode file = JsonNode.Parse(Outside.Judge("read-ktx2.js", PathTo("set.ktx2")))!;
        AssertPlainRgb9e5(file);
        Assert.Equal((100, 0, 2), ((int)file["pixelWidth"]!, (int)file["pixelDepth"]!, (int)file["layerCount"]!));
        Assert.Equal(
            [20000, 5000, 1250, 288, 72, 18, 2],
            file["levels"]!.AsArray().Select(level => level!.AsArray().Count)
        );

        // Over the square, the cosine averages pi / 6 when lit from the front and 1 / 6 from the side.
        Close.To(0.5 * Math.PI / 6, Texel(file, level: 6, 0).R, 0.01);
        Close.To(0.5 / 6, Texel(file, level: 6, 1).R, 0.01);
    }

    [Theory]
    [InlineData("aligned-v1.ktx2", SphereSetLayout.Aligned, 50)]
    [InlineData("classic-v1.ktx2", SphereSetLayout.Classic, 28)]
    [InlineData("aligned-v1-lobes-v1.ktx2", SphereSetLayout.Aligned, 50)]
    [InlineData("aligned-v1-lobes-v2.ktx2", SphereSetLayout.Aligned, 50)]
    [InlineData("aligned-v2-lobes-v2.ktx2", SphereSetLayout.Aligned, 50)]
    public void AFileOfEachReleasedVersionOpensWhole(string name, SphereSetLayout layout, double decibels)
    {
        SphereSet set = SphereSet.Load(StoredFiles.PathOf(name));
        Assert.Equal((layout, Source), (set.Layout, set.Origin));
        Assert.InRange(ProbeScore.Measure(Material.Load(Source).Brdf, set), decibels, 100);
        set.Save(PathTo(name));
        Assert.Equal(StoredFiles.Read(name), File.ReadAllBytes(PathTo(name)));
    }

    [Fact]
    public void TheThreadCountDoesNotChangeTheFile()
    {
        Succeed("bake", Source, "-o", PathTo("one.ktx2"), "--max-bytes", "3000", "--threads", "1");
        Succeed("bake", Source, "-o", PathTo("five.ktx2"), "--max-bytes", "3000", "--threads", "5");
        Assert.Equal(File.ReadAllBytes(PathTo("one.ktx2")), File.ReadAllBytes(PathTo("five.ktx2")));
    }

    [Fact]
    public void ALongOriginInAnyScriptStillFitsTheSmallestBudget()
    {
        string origin = string.Concat(Enumerable.Repeat("\"金属\U0001F3A8\\", 40));
        SphereSet.Bake(Material.Load(Source).Brdf, new() { MaxBytes = 640, Origin = origin }).Save(PathTo("set.ktx2"));
        Assert.InRange(new FileInfo(PathTo("set.ktx2")).Length, 1, 640);
        Assert.StartsWith(origin[..6], SphereSet.Load(PathTo("set.ktx2")).Origin);
    }

    [Theory]
    [InlineData("aligned-v1.ktx2")]
    [InlineData("classic-v1.ktx2")]
    public void NoCutOrChangedHeaderByteEscapesAsACrash(string name)
    {
        byte[] whole = StoredFiles.Read(name);
        for (int at = 1; at < 560; at++)
        {
            Assert.Throws<LustraException>(() => SphereSet.Read(new("cut", whole[..at])));
            byte[] changed = [.. whole];
            changed[at] ^= 0xC1;
            Exception? failure = Record.Exception(() =>
                SphereSet.Read(new("changed", changed)).Evaluate(Vector3.UnitZ, Vector3.UnitZ)
            );
            Assert.True(failure is null or LustraException, $"byte {at}: {failure}");
        }
    }

    [Fact]
    public void ALaterVersionAsksForAnUpdate()
    {
        string text = Encoding
            .Latin1.GetString(StoredFiles.Read("aligned-v1.ktx2"))
            .Replace("\"version\":1", "\"version\":9");
        Refuse("version 9", "info", Write("later.ktx2", Encoding.Latin1.GetBytes(text)));
    }

    private static void AssertPlainRgb9e5(JsonNode file)
    {
        JsonNode format = file["dataFormatDescriptor"]![0]!;
        Assert.Equal(
            (123, 4, 1, 0),
            (
                (int)file["vkFormat"]!,
                (int)file["typeSize"]!,
                (int)file["faceCount"]!,
                (int)file["supercompressionScheme"]!
            )
        );
        Assert.Equal(
            (1, 1, 1, 4),
            (
                (int)format["colorModel"]!,
                (int)format["colorPrimaries"]!,
                (int)format["transferFunction"]!,
                (int)format["bytesPlane"]![0]!
            )
        );
        Assert.Equal([0, 27, 9, 27, 18, 27], format["samples"]!.AsArray().Select(sample => (int)sample!["bitOffset"]!));
        Assert.Equal("Lustra", (string?)file["keyValue"]!["KTXwriter"]);
    }

    private static Rgb Texel(JsonNode file, int level, int index)
    {
        uint bits = (uint)file["levels"]![level]![index]!;
        return new Rgb(bits & 511, (bits >> 9) & 511, (bits >> 18) & 511) * MathF.Pow(2, (int)(bits >> 27) - 24);
    }

    // docs/formats.md, in angles and in double precision.
    private static Rgb EvaluateAsDocumented(JsonNode file, Vector3 light, Vector3 view)
    {
        double[] a =
        [
            .. JsonNode.Parse((string)file["keyValue"]!["lustra"]!)!["axes"]!.AsArray().Select(value => (double)value!),
        ];
        int[] sides = [(int)file["pixelWidth"]!, (int)file["pixelHeight"]!, (int)file["pixelDepth"]!];
        Vector3 half = Vector3.Normalize(light + view);
        double thetaH = Math.Acos(half.Z),
            thetaD = Math.Acos(Vector3.Dot(half, light));
        double u = Math.Tan(thetaH) / (Math.Tan(thetaH) + a[0]);
        double s = (light.Z - view.Z) / Math.Min(2 * Math.Sin(thetaD) * Math.Sin(thetaH), light.Z + view.Z);
        double[] point =
        [
            double.Lerp(u, Math.Sqrt(u), a[1]),
            0.5 + (0.5 * (s - (a[2] * s * (1 - (s * s))))),
            Math.Tan(thetaD) / (Math.Tan(thetaD) + a[3]),
        ];
        Rgb texel = default;
        for (int index = 0; index < sides[0] * sides[1] * sides[2]; index++)
        {
            int[] node = [index % sides[0], index / sides[0] % sides[1], index / sides[0] / sides[1]];
            double weight = Enumerable
                .Range(0, 3)
                .Aggregate(1.0, (w, axis) =>
                    w * Math.Max(1 - Math.Abs((point[axis] * (sides[axis] - 1)) - node[axis]), 0)
                );
            texel += weight > 0 ? Texel(file, 0, index) * (float)weight : default;
        }

        return texel * texel * texel * texel * (float)((1 + a[4]) / (light.Z + a[4]));
    }
}
