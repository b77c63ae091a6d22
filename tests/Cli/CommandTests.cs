using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using Lustra.Imaging;

namespace Lustra.Tests.Cli;

public class CommandTests : ScratchTest
{
    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void TheMainJobRunsFromAMeasuredFileToPictures()
    {
        string source = Outside.Data("rgl/cc_green_malachite_rgb.bsdf"),
            set = PathTo("malachite.ktx2");
        string baked = Succeed("bake", source, "-o", set);
        Succeed(
            "render",
            set,
            "--mesh",
            Outside.Data("meshes/stanford-bunny.obj"),
            "-o",
            PathTo("bunny.png"),
            "--size",
            "64"
        );
        double score = (double)
            JsonNode.Parse(Succeed("compare", source, set, "--json", "-o", PathTo("sheet.png")))!["psnr"]!;
        Assert.Contains($"{new FileInfo(set).Length} bytes", baked);
        Assert.Contains(FormattableString.Invariant($"{score:F2} dB"), baked);
        Assert.True(
            Image.Load(PathTo("bunny.png"))[32, 40] is var pixel && pixel.G > 2 * pixel.B,
            "the bunny is green"
        );
        Assert.True(Image.Load(PathTo("sheet.png")).Width > 1000);
    }

    [Fact]
    public void TheScoreOfTwoGreysMatchesItsDefinition()
    {
        static double Curve(double x) => Math.Pow(x / (1 + x), 1 / 2.2);

        IEnumerable<double> errors =
            from phi in (int[])[7, 22, 38, 52, 67, 83, 97, 112, 128, 143, 158]
            from row in Enumerable.Range(0, 128)
            from column in Enumerable.Range(0, 128)
            let x = ((column + 0.5) / 64) - 1
            let y = ((row + 0.5) / 64) - 1
            where (x * x) + (y * y) < 1
            let cos = Math.Max(
                (x * double.SinPi(phi / 180.0)) + (Math.Sqrt(1 - (x * x) - (y * y)) * double.CosPi(phi / 180.0)),
                0
            )
            select Math.Pow(Curve(0.8 * cos) - Curve(0.7 * cos), 2);
        Close.To(
            -10 * Math.Log10(errors.Average()),
            (double)JsonNode.Parse(Succeed("compare", "lambert:albedo=0.8", "lambert:albedo=0.7", "--json"))!["psnr"]!,
            0,
            0.002
        );
    }

    [Theory]
    [InlineData("theta_l,phi_l,theta_v,phi_v\n10.5,0,20,180\n95,0,20,180\n")]
    [InlineData(
        "My table;;\r\n\r\nPHI_V;Note;Theta_V;Phi L;theta_l (deg)\r\n180;\"a;b\";20;0;10,5\r\n;;;;\r\n180;;20;0;95"
    )]
    [InlineData("theta_l\tphi_l\ttheta_v\tphi_v\r1.05e1\t0\t20\t180\r90\t0\t20\t180\r")]
    [InlineData("\"theta_l\", \"phi_l\", \"theta_v\", \"phi_v\"\n\"10,5\", 0, 20, 180\n10, 0, 120, 0\n\n")]
    public void EvalReadsTablesAsSpreadsheetsSaveThem(string text)
    {
        const string Model = "ashikhmin-shirley:nu=10";
        Rgb expected = Material
            .Load(Model)
            .Brdf.Evaluate(Directions.FromDegrees(10.5, 0), Directions.FromDegrees(20, 180));
        foreach (
            Encoding encoding in (Encoding[])
                [Encoding.ASCII, Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode]
        )
        {
            string[][] rows = Outside.Rows(
                Succeed("eval", Model, Write("table.csv", [.. encoding.Preamble, .. encoding.GetBytes(text)]))
            );
            Assert.Equal([expected.R, 0], rows.Select(row => (float)Outside.Number(row[0])));
        }
    }

    [Fact]
    public void NumbersIgnoreTheLocale()
    {
        CultureInfo.CurrentCulture = new CultureInfo("")
        {
            NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = "." },
        };
        Close.To(
            0.25 / Math.PI,
            Material.Load("lambert:albedo=0.25").Brdf.Evaluate(Vector3.UnitZ, Vector3.UnitZ).R,
            1e-6
        );
        Assert.Contains("0.2500 0.2500 0.2500", Succeed("info", "lambert:albedo=0.25"));
    }

    [Fact]
    public void InfoTellsKindSizeAlbedoAndOriginWhateverTheFileIsCalled()
    {
        Succeed("bake", "lambert:albedo=0.2/0.4/0.6", "-o", PathTo("set.ktx2.gz"), "--max-bytes", "1000");
        File.Move(PathTo("set.ktx2.gz"), PathTo("renamed.bsdf"));
        JsonNode info = JsonNode.Parse(Succeed("info", PathTo("renamed.bsdf"), "--json"))!;
        Assert.Equal(
            ("sphere-set", "lambert:albedo=0.2/0.4/0.6", 1.0),
            ((string?)info["kind"], (string?)info["origin"], (double)info["coverage"]!)
        );
        Assert.InRange((int)info["bytes"]!, 640, 1000);
        Close.To(0.4, (double)info["albedo"]![1]!["rgb"]![1]!, 0.01);
    }

    [Fact]
    public void EveryPresetThatModelsListsOpens()
    {
        JsonNode list = JsonNode.Parse(Succeed("models", "--json"))!;
        Assert.Contains("ashikhmin-shirley", list["models"]!.AsArray().Select(model => (string?)model!["name"]));
        Assert.NotEmpty(list["presets"]!.AsArray());
        Assert.All(list["presets"]!.AsArray(), preset =>
            Assert.InRange(Material.Load((string)preset!["name"]!).Brdf.Albedo(Vector3.UnitZ).Max, 0.02, 1)
        );
    }

    [Fact]
    public void AnAnisotropicMaterialMakesAClassicSetOnlyWhenAveraged()
    {
        const string Brushed = "ashikhmin-shirley:rd=0,rs=1,nu=10,nv=100";
        Refuse(
            "anisotropic, and a classic set holds only isotropic ones. Add --average-azimuth",
            "bake",
            Brushed,
            "--layout",
            "classic",
            "-o",
            PathTo("set.ktx2")
        );
        Succeed("bake", Brushed, "-o", PathTo("set.ktx2"), "--average-azimuth", "--max-bytes", "2000");
        Close.To(0.823, Material.Load(PathTo("set.ktx2")).Brdf.Albedo(Vector3.UnitZ).R, 0.03);
    }
}
