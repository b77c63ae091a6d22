using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Nodes;
using Lustra.Analysis;
using Lustra.Measured.Lab;
using static System.FormattableString;

namespace Lustra.Tests.Measured;

public class LabFileTests(ITestOutputHelper log) : ScratchTest
{
    private static readonly string[] Files = ["acryl_blue.brdf", "C9_Gold.astm", "AnoBlackNiTEonSteel.bsdf"];

    public static TheoryData<string> EveryFile => [.. Files];

    public static TheoryData<string> SomeFiles => [.. Sweep.Over(Files, Files[0])];

    private static Rgb At(Brdf brdf, double thetaL, double phiL, double thetaV, double phiV) =>
        brdf.Evaluate(Directions.FromDegrees(thetaL, phiL), Directions.FromDegrees(thetaV, phiV));

    [Theory]
    [InlineData("C3_Red.astm", "astm", 0.02, 0.02)]
    [InlineData("C9_Gold.astm", "astm", 0.02, 0.03)]
    [InlineData("acryl_blue.brdf", "cornell", 0.01, 0.02)]
    [InlineData("mystique.brdf", "cornell", 0.01, 0.15)]
    [InlineData("AnoBlackEC1onAlum.bsdf", "zemax", 0.01, 0.02)]
    [InlineData("IMX455.bsdf", "zemax", 0.02, 0.42)]
    [Trait(Tier.Name, Tier.Slow)]
    public void ReadingsAreMetAndHeldOutOnesPredicted(string name, string kind, double met, double predicted)
    {
        Material material = LabTest.Real(name);
        Reading[] all = [.. ((ScatteredBrdf)material.Brdf).Readings];
        new Random(1).Shuffle(all);
        double MedianError(Brdf brdf, Reading[] readings) =>
            readings
                .Select(r => Math.Abs((brdf.Evaluate(r.Light, r.View).Max / (r.Value.Max + 1e-6)) - 1))
                .Order()
                .ElementAt(readings.Length / 2);

        double own = MedianError(material.Brdf, all),
            held = MedianError(
                ScatteredBrdf.Through(all[(all.Length / 10)..], material.Brdf.IsIsotropic),
                all[..(all.Length / 10)]
            );
        log.WriteLine($"{name}: {own:P2} at readings, {held:P2} held out");
        Assert.Equal((kind, name != "IMX455.bsdf"), (material.Kind, material.Brdf.IsIsotropic));
        Assert.InRange(own, 0, met);
        Assert.InRange(held, 0, predicted);
    }

    [Fact]
    public void ColoursPeaksAndValuesAreWhereTheFilesPutThem()
    {
        Brdf red = Material.Load(Outside.Data("lab/C3_Red.astm")).Brdf,
            blue = Material.Load(Outside.Data("lab/acryl_blue.brdf")).Brdf;
        Assert.True(red.Albedo(Vector3.UnitZ) is var r && r.R > 3 * r.G && r.G > r.B);
        Assert.True(blue.Albedo(Vector3.UnitZ) is var b && b.B > 5 * b.R);
        Assert.All((Brdf[])[red, blue], brdf =>
            Assert.True(At(brdf, 40, 0, 40, 180).G > 10 * At(brdf, 40, 0, 40, 0).G)
        );

        // The second block's first row: azimuth 0 at 40 degrees from the mirror lies 10 degrees past the normal.
        Close.To(0.01595, At(Material.Load(Outside.Data("lab/AnoBlackEC1onAlum.bsdf")).Brdf, 30, 0, 10, 0).G, 0.03);
    }

    [Theory]
    [InlineData("ggx:rd=0.3/0.1/0.05,f0=0.2,alpha=0.1", 80, 38)]
    [InlineData("ward:rd=0.2,rs=0.1,alpha=0.2", 50, 38)]
    public void SparseReadingsOfAModelGiveTheModel(string model, int reach, double decibels)
    {
        Brdf truth = Material.Load(model).Brdf;
        Reading[] readings =
        [
            .. from light in Enumerable.Range(1, reach / 10).Select(i => Directions.FromDegrees(10 * i, 0))
            from theta in Enumerable.Range(0, (reach / 5) + 1)
            from phi in Enumerable.Range(0, 13)
            let view = Directions.FromDegrees(5 * theta, 15 * phi)
            select new Reading(light, view, truth.Evaluate(light, view)),
        ];
        var lab = ScatteredBrdf.Through(readings, null);
        log.WriteLine($"{model}: {ProbeScore.Measure(truth, lab):F1} dB, coverage {Coverage.Measure(lab):F2}");
        Assert.InRange(ProbeScore.Measure(truth, lab), decibels, 200);
        Assert.InRange(
            Coverage.Measure(lab),
            Math.Pow(1 - double.CosPi(reach / 180.0), 2),
            Math.Pow(1 - double.CosPi((reach + 25) / 180.0), 2)
        );
    }

    [Theory]
    [InlineData(0.5, false)]
    [InlineData(0.6, false)]
    [InlineData(1, false)]
    [InlineData(0.7, true)]
    [Trait(Tier.Name, Tier.Slow)]
    public void ZemaxTotalsAreChecked(double stated, bool isInDoubt)
    {
        // Lambert of albedo 0.5, in blocks for X, Y and Z.
        string block =
            Invariant($"TIS {stated}\n")
            + string.Concat(Enumerable.Repeat(string.Join(' ', Enumerable.Repeat("0.159155", 19)) + "\n", 19));
        string axis = string.Join(' ', Enumerable.Range(0, 19).Select(i => 10 * i));
        string path = Write(
            "grey.bsdf",
            "Source Measured\nSymmetry PlaneSymmetrical\nSpectralContent XYZ\nScatterType BRDF\nSampleRotation "
                + $"1\n0\nAngleOfIncidence 2\n10 60\nScatterAzimuth 19\n{axis}\nScatterRadial 19\n{axis}\n"
                + string.Concat("XYZ".Select(channel => $"\nTristimulus{channel}\nDataBegin\n{block}{block}DataEnd\n"))
        );
        if (isInDoubt)
        {
            Refuse("6 of 6 TIS lines differ from the integral of their values, typically 1.4 times", "info", path);
            Close.To(new Rgb(0.5f), Material.Load(path, new() { Scale = 1 }).Brdf.Albedo(Vector3.UnitZ), 0.005);
            Close.To(new Rgb(0.7f), Material.Load(path, new() { ScaleToTis = true }).Brdf.Albedo(Vector3.UnitZ), 0.005);
            return;
        }

        bool isTold = stated != 0.5;
        var (code, output, errors) = Run("info", path, "--json");
        Assert.Equal(
            (0, isTold, isTold),
            (code, errors.Contains("6 of 6 TIS lines"), JsonNode.Parse(output)!["warnings"]!.AsArray().Count > 0)
        );
        Close.To(new Rgb(0.5f), Material.Load(path).Brdf.Albedo(Vector3.UnitZ), 0.005);

        // A material that has the file as a part, at any depth, says so once.
        Write("inner.json", """{"version": 1, "model": "sum", "lobes": ["grey.bsdf", "lambert"]}""");
        string outer = Write("outer.json", """{"version": 1, "model": "sum", "lobes": ["inner.json", "gold"]}""");
        Assert.Equal(
            isTold ? ["grey.bsdf: 6 of 6"] : [],
            from warning in Material.Load(outer).Warnings
            where warning.Code == "tis-mismatch"
            select warning.Message[..17]
        );
        Refuse("BTDF", "info", Write("glass.bsdf", File.ReadAllText(path).Replace("BRDF", "BTDF")));
        Refuse("truncated", "info", Write("cut.bsdf", File.ReadAllText(path)[..^200].TrimEnd('0', '.')));
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void AUtiaTableKeepsItsAxesAndItsAnisotropy()
    {
        Brdf truth = Material.Load("ward:rd=0.4/0.2/0.1,rs=0.3,alpha=0.25,alpha-y=0.6").Brdf;
        Rgb Value(int ti, int pi, int tv, int pv) =>
            At(truth, 15 * ti, 7.5 * pi, 15 * tv, 7.5 * pv) * (1 + (0.1f * ti));
        double[] planes =
        [
            .. from channel in Enumerable.Range(0, 3)
            from row in Enumerable.Range(0, 288)
            from column in Enumerable.Range(0, 288)
            select Value(row / 48, row % 48, column / 48, column % 48)[channel],
        ];
        Brdf read = Material.Load(Write("cloth.bin", MemoryMarshal.AsBytes(planes.AsSpan()).ToArray())).Brdf;
        foreach (
            var (ti, pi, tv, pv) in ((int, int, int, int)[])
                [(3, 0, 1, 24), (3, 12, 1, 36), (1, 5, 4, 30), (2, 47, 2, 22)]
        )
        {
            Close.To(Value(ti, pi, tv, pv), At(read, 15 * ti, 7.5 * pi, 15 * tv, 7.5 * pv), 0.04);
        }
    }

    [Theory]
    [MemberData(nameof(SomeFiles))]
    [Trait(Tier.Name, Tier.Slow)]
    [Trait(Sweep.Name, Sweep.Sample)]
    public void LabFilesConvertAndBake(string name)
    {
        Brdf source = LabTest.Real(name).Brdf;
        foreach (var (file, decibels) in ((string, int)[])[("out.csv", 70), ("out.binary", 30), ("out.ktx2", 40)])
        {
            Succeed("convert", Outside.Data($"lab/{name}"), PathTo(file));
            Assert.InRange(ProbeScore.Measure(source, Material.Load(PathTo(file)).Brdf), decibels, 200);
        }
    }

    [Theory]
    [MemberData(nameof(EveryFile))]
    [Trait(Tier.Name, Tier.Slow)]
    public void LabFilesReadInAnyEncoding(string name)
    {
        string path = Outside.Data($"lab/{name}");
        string saved = Write(
            "saved.txt",
            [
                .. Encoding.Unicode.Preamble,
                .. Encoding.Unicode.GetBytes(File.ReadAllText(path).ReplaceLineEndings("\r\n")),
            ]
        );
        Assert.Equal(200, ProbeScore.Measure(LabTest.Real(name).Brdf, Material.Load(saved).Brdf));
    }

    [Theory]
    [InlineData("ward:rd=0.2,rs=0.2,alpha=0.15,alpha-y=0.4", false)]
    [InlineData("ward:rd=0.2,rs=0.2,alpha=0.15", true)]
    [Trait(Tier.Name, Tier.Slow)]
    public void ReadingsTellWhetherACsvIsIsotropic(string model, bool isIsotropic)
    {
        var (truth, random) = (Material.Load(model).Brdf, new Random(2));
        string Row(int _)
        {
            double[] a =
            [
                85 * random.NextDouble(),
                360 * random.NextDouble(),
                85 * random.NextDouble(),
                360 * random.NextDouble(),
            ];
            double noisy = At(truth, a[0], a[1], a[2], a[3]).G * (0.95 + (0.1 * random.NextDouble()));
            return Invariant($"{a[0]},{a[1]},{a[2]},{a[3]},{noisy}\n");
        }

        Assert.Equal(
            isIsotropic,
            Material
                .Load(
                    Write(
                        "a.csv",
                        "theta_i,phi_i,theta_o,phi_o,BRDF\n" + string.Concat(Enumerable.Range(0, 3000).Select(Row))
                    )
                )
                .Brdf.IsIsotropic
        );
    }

    [Theory]
    [InlineData("theta_l,phi_l,theta_v,phi_v,r,g,b\n60,0,20,180,0.2,0.2,0.2")]
    [InlineData(
        "My paint;;\r\n\r\nBlue;Green;Red;PHI_O;Theta "
            + "Out;phi_i;Theta_I\r\n1/sr;1/sr;1/sr;deg;deg;deg;deg\r\n;;;\r\n0,2;0,2;0,2;180;20,0;0;60\r\n"
    )]
    [InlineData("theta_i (rad)\tphi_i (rad)\ttheta_s (rad)\tphi_s (rad)\tBRDF*cos\r1.0472\t0\t0.35\t3.14\t0.1")]
    [InlineData("theta_l,phi_l,theta_v,phi_v,700 nm,400nm,550\n60,0,20,180,0.2,0.2,0.2")]
    [InlineData(
        "theta_l,phi_l,theta_v,phi_v,value\n1.0472,0,0.35,3.14,0.1",
        "--csv-angles",
        "radians",
        "--csv-cosine",
        "included"
    )]
    public void CsvReadsAsSpreadsheetsSaveIt(string text, params string[] flags)
    {
        string printed = Succeed([
            "eval",
            Write("a.txt", text),
            Write("rows.csv", "theta_l,phi_l,theta_v,phi_v\n60,0,20,180"),
            .. flags,
        ]);
        Assert.All(Assert.Single(Outside.Rows(printed)), cell => Close.To(0.2, Outside.Number(cell), 0.001));
    }

    [Theory]
    [InlineData("theta_l,phi_l,theta_v,phi_v,brdf\n1,0,0.3,3.1,0.2", "--csv-angles")]
    [InlineData("theta_l,phi_l,theta_v,phi_v,value\n60,0,20,180,0.2", "--csv-cosine")]
    [InlineData("theta_l,phi_l,theta_v,phi_v,r,g,b\n\n60,0,20,180,0.2,#DIV/0!,1", "row 3, column 6 (g)")]
    [InlineData("theta_l,phi_l,theta_v,phi_v\n60,0,20,180", "names no values")]
    [InlineData("theta_l,phi_l,theta_v,phi_v,f\n95,0,20,180,1", "no reading")]
    public void CsvThatCannotBeToldIsRefused(string text, string words) => Refuse(words, "info", Write("a.csv", text));

    [Fact]
    public void EvalReadsSmallRoundAnglesInDegreesAndSaysSo()
    {
        string rows = Write("rows.csv", "theta_l,phi_l,theta_v,phi_v\n1,0,0.5,3");
        var (_, output, errors) = Run("eval", "gold", rows);
        Assert.Contains("--csv-angles", errors);
        Assert.Equal(Succeed("eval", "gold", rows, "--csv-angles", "degrees"), output);
        Close.To(
            At(Material.Load("gold").Brdf, 57.29578, 0, 28.64789, 171.88734).R,
            Outside.Number(Outside.Rows(Succeed("eval", "gold", rows, "--csv-angles", "radians"))[0][0]),
            1e-4
        );
    }
}
