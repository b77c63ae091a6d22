using System.Text.Json;
using Json.Schema;
using Lustra.Analysis;

namespace Lustra.Tests.Measured;

/// <summary>The formats of optical design and of research, on their real files.</summary>
public class LabFormatTests(ITestOutputHelper log) : LabTest
{
    private static Material Real(string name, LoadOptions options) =>
        Material.Load(Outside.Data($"lab/{name}"), options);

    [Theory]
    [InlineData("AnoBlackEC1onAlum.fred.txt", "fred", "AnoBlackEC1onAlum.bsdf", 0.02)]
    [InlineData("vinyl.anisotropicbsdf", "speos", "vinyl.bsdf", 0.05)]
    [InlineData("speos.brdf.gz", "speos", "speos-as-zemax.bsdf.gz", 0.05)]
    [Trait(Tier.Name, Tier.Slow)]
    public void AFileAgreesWithItsZemaxTwin(string name, string kind, string twin, double median)
    {
        Material material = Real(name);
        Reading[] all = Real(twin).Brdf.Readings;
        double MedianError(Reading[] readings) =>
            readings
                .Select(r => Math.Abs((material.Brdf.Evaluate(r.Light, r.View).G / r.Value.G) - 1.0))
                .Order()
                .ElementAt(readings.Length / 2);

        // Off the plane of incidence, each twin was resampled to a grid of its own.
        var (inPlane, overall) = (MedianError(Array.FindAll(all, r => Math.Abs(r.View.Y) < 1e-3)), MedianError(all));
        log.WriteLine($"{name}: {inPlane:P1} in the plane, {overall:P1} in all");
        Assert.Equal(kind, material.Kind);
        Assert.InRange(inPlane, 0, median);
        Assert.InRange(overall, 0, 0.1);
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void RealFilesGiveTheirOwnReadingsAndTheirWarnings()
    {
        // The tape's values hold the view's cosine. Without it, its readings are reciprocal.
        Material tape = Real("retro-gray-tape.dat.gz");
        Close.To(72.457 / double.CosPi(15 / 180.0), At(tape, 15, -15).G, 0.02);
        Close.To(At(tape, 60, 30).G, At(tape, 30, 60).G, 0.05);
        Assert.InRange(Enumerable.Range(-40, 81).Max(i => At(tape, 15, (i / 10.0) - 15).G), 72, 79);
        Assert.Equal(["cosine-guessed"], Codes(tape));

        // Sample 2 at the second pair of table.txt.
        Close.To(0.145, At(Real("curet/abrdf.dat", new() { Sample = 2 }), 78.75, -56.25).G, 0.02);
        Refuse("61 samples. Choose one by its number with --sample", "info", Outside.Data("lab/curet/abrdf.dat"));

        Close.To((0.267 + 0.273) / 2, At(Real("bird-example.brdf", new() { Wavelength = 650 }), 0, 10).G, 1e-3);
        Close.To(
            0.273,
            At(Real("bird-example.brdf", new() { Wavelength = 650, Rows = "polarization_i=1 -1 0 0" }), 0, 10).G,
            1e-3
        );

        // Far from its grazing readings, the lidar table must stay about as dark as they are.
        Material lidar = Real("asphalt-lidar.xompt");
        Close.To(0.0013255, At(lidar, 86, 0).G, 0.02);
        Assert.InRange(lidar.Brdf.Albedo(Vector3.UnitZ).G, 0, 0.01);
        Assert.Equal(["not-colour"], Codes(lidar));
        Assert.Equal("59 readings, 32 wavelengths", Real("asphalt-camera.xompt").Description);

        Material chassis = Real("satellite-chassis.csv");
        Close.To(2734.38, At(chassis, 60, 60).G, 0.02);
        Close.To(0.0237850, At(chassis, 75, -82).G, 0.03);

        Material scan = Real("in-plane-scan.csv");

        // The readings on either side of the blocked rows are 0.947 and 0.934.
        Close.To(0.94, At(scan, 10, -10).G * Math.PI, 0.08);
        Assert.Equal(["zeros-dropped", "reflectance-factors"], Codes(scan));
        Assert.Empty(Real("vinyl.bsdf").Warnings);

        // Nine in ten of its readings near the normal are under 0.04; a trend that swings between them gives 55.
        Assert.InRange(Real("IMX455.bsdf").Brdf.Albedo(Vector3.UnitZ).G, 0.005, 0.1);
    }

    [Theory]
    [InlineData("ISOTROPIC_TV_TL_DPHI", 3, "0.2 0.6 3.14159")]
    [InlineData("ISOTROPIC_TL_TV_PROJ_DPHI", 3, "0.6 -0.2 0")]
    [InlineData("SPHERICAL_TL_PL_TV_PV", 4, "0.6 0 0.2 3.14159")]
    [InlineData("RUSIN_TH_TD_PD", 3, "0.2 0.4 0")]
    [InlineData("RUSIN_TH_PH_TD_PD", 4, "0.2 0 0.4 0")]
    [InlineData("CARTESIAN", 6, "-0.19867 0 0.98007 0.56464 0 0.82534")]
    [Trait(Tier.Name, Tier.Slow)]
    public void AltaGivesOnePairOfDirectionsInManyWays(string input, int count, string row)
    {
        var (light, view, value) = Assert.Single(
            Load($"#DIM {count} 3\n#PARAM_IN {input}\n#PARAM_OUT INV_STERADIAN_COSINE_FACTOR\n{row} 0.1 0.2 0.05")
                .Brdf.Readings
        );
        Assert.InRange(Vector3.Distance(light, new(MathF.Sin(0.6f), 0, MathF.Cos(0.6f))), 0, 1e-4);
        Assert.InRange(Vector3.Distance(view, new(-MathF.Sin(0.2f), 0, MathF.Cos(0.2f))), 0, 1e-4);
        Close.To(new Rgb(0.1f, 0.2f, 0.05f) / MathF.Cos(0.6f), value, 1e-4);
    }

    [Theory]
    [InlineData("Comment\n9\ntwo\nlines", 1, "7 7")]
    [InlineData("\n0\n", 0, "4 4")]
    public void ASpeosBlockIsScaledToItsReflectance(string words, int kind, string atNormal)
    {
        // As intensities, Lambert's values fall with the cosine.
        string tilted = kind == 0 ? "2 2" : atNormal,
            block = $"2 2\n0 360\n0 {atNormal}\n60 {tilted}\n",
            text =
                $"OPTIS - brdf surface file v8.0\n0\n{words}\n1 0\n{kind}\n1 2\n30\n500 600\n20\n{block}50\n{block}";
        Close.To(new Rgb(0.5f / MathF.PI), At(Load(text, new() { Wavelength = 600 }), 30, 10), 1e-3);
        Refuse("binary Speos", "info", Write("a.brdf", text.Replace("v8.0\n0", "v8.0\n1")));
    }

    [Fact]
    public void CuretTakesItsColourFromThreeFiles()
    {
        Write("table.txt", string.Concat(Enumerable.Range(1, 205).Select(i => $"{i} 0.{i} 0 0.5 {i % 3}\n")));
        string Table(string name, string value) =>
            Write(name, "7" + string.Concat(Enumerable.Repeat($" {value}", 205)));
        string red = Table("rbrdf.dat", "0.3");
        Assert.Equal(["not-colour"], Codes(Material.Load(red, new() { Sample = 7 })));
        Table("gbrdf.dat", "0.2");
        Table("bbrdf.dat", "0.1");
        Close.To(new Rgb(0.3f, 0.2f, 0.1f), At(Material.Load(red, new() { Sample = 7 }), 30, 10), 1e-3);
        Refuse("none numbered 8", "info", red, "--sample", "8");
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void AWrittenOpenMaterialTablePassesItsSchemaAndKeepsItsLook()
    {
        const string Paint = "ggx:rd=0.5/0.08/0.05,f0=0.05,alpha=0.3";
        JsonSchema schema = JsonSchema.FromText(File.ReadAllText(Outside.Data("lab/xompt.schema.json")));
        Succeed("convert", Paint, PathTo("a.xompt"));
        using JsonDocument written = JsonDocument.Parse(File.ReadAllText(PathTo("a.xompt")));
        Assert.True(schema.Evaluate(written.RootElement).IsValid);
        Assert.InRange(ProbeScore.Measure(Material.Load(Paint).Brdf, Material.Load(PathTo("a.xompt")).Brdf), 45, 200);

        // The rows are sorted, and the brightest view of a slanting light is half a turn from it.
        var rows = written.RootElement.GetProperty("brdf").GetProperty("lookupTable").Deserialize<double[][]>()!;
        var keys = rows.Select(row => (row[0], row[1], row[2], row[3])).ToList();
        Assert.Equal(keys.Order(), keys);
        Close.To(Math.PI, rows.Where(row => Math.Abs(row[1] - 0.785) < 0.01).MaxBy(row => row[4])![3], 1e-4);

        Assert.Contains("blur this highlight", Run("convert", "chrome", PathTo("sharp.xompt")).Error);
        Succeed("convert", Outside.Data("lab/asphalt-lidar.xompt"), PathTo("lidar.xompt"));
        Assert.Contains("[9.05e-7]", File.ReadAllText(PathTo("lidar.xompt")));
    }
}
