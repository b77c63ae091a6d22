using System.Runtime.InteropServices;
using Lustra.Measured;
using static System.FormattableString;

namespace Lustra.Tests.Measured;

/// <summary>Tables as labs keep them: each gives its right value, and says what was guessed.</summary>
public class LabTableTests : LabTest
{
    private const string Angles = "theta_i,phi_i,theta_s,phi_s";

    // A scan at three incidences. The second angle is signed, and equals the first in the mirror direction.
    private static string Scan(Func<int, int, string> row) =>
        string.Concat(
            from light in (int[])[20, 40, 60]
            from view in Enumerable.Range(-16, 33)
            select row(light, 5 * view) + "\n"
        );

    private static string Glossy(int light, int view) => Invariant($"{0.1 + Math.Exp(-Math.Abs(light - view) / 4.0)}");

    [Fact]
    public void ARowForEachWavelengthReadsAsAColumnForEach()
    {
        int[] bands = [.. Enumerable.Range(0, 16).Select(i => 400 + (20 * i))];
        string Value(int nm) => nm < 600 ? "0.01" : "0.28";
        string spectrum = string.Join(',', bands.Select(Value));
        Material wide = Load($"{Angles},{string.Join(',', bands)}\n30,0,10,180,{spectrum}");
        foreach (var (unit, factor) in ((string, double)[])[("nm", 1), ("um", 1e-3)])
        {
            string rows = string.Concat(bands.Select(nm => Invariant($"30,0,10,180,{nm * factor},{Value(nm)}\n")));
            Material tall = Load($"{Angles},wavelength ({unit}),BRDF\n{rows}");
            Close.To(At(wide, 30, 10), At(tall, 30, 10), 1e-4);
            Assert.Empty(tall.Warnings);
        }

        Assert.True(At(wide, 30, 10) is var red && red.R > 0.25 && red.G < 0.02 && red.B < 0.02);
    }

    [Fact]
    public void ADirectionWithoutAllItsWavelengthsIsLeftOutAndSaid()
    {
        string table = $"{Angles},wavelength,brdf\n30,0,10,0,500,0.1\n30,0,40,0,600,0.2\n";
        Refuse("--wavelength", "info", Write("a.csv", table));
        Assert.Contains("partial-spectra", Codes(Load(table + "30,0,10,0,600,0.1\n")));
        Close.To(new Rgb(0.2f), At(Load(table, new() { Wavelength = 600 }), 30, -40), 1e-3);
    }

    [Theory]
    [InlineData("theta_i,theta_s,brdf")]
    [InlineData(" Incident_angle,Measure_angle,BSDF (1/sr)")]
    public void AScanWithTwoSignedAnglesHasItsPeakInTheMirrorDirection(string header)
    {
        Material scan = Load($"{header}\n{Scan((light, view) => $"{light},{view},{Glossy(light, view)}")}");
        Close.To(1.1, At(scan, 40, 40).G, 0.01);
        Close.To(0.1, At(scan, 40, -40).G, 0.01);
        Assert.Empty(scan.Warnings);
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void ASignedScanWithOneAzimuthIsTurnedUnlessTheFlagSaysOtherwise()
    {
        string table = $"{Angles},brdf\n{Scan((light, view) => $"{light},0,{view},0,{Glossy(light, view)}")}";
        Assert.Matches("note: .*--azimuth-from light", Run("info", Write("a.csv", table)).Error);
        Close.To(1.1, At(Load(table), 40, 40).G, 0.01);
        foreach (var (isMirror, view) in ((bool, int)[])[(true, 40), (false, -40)])
        {
            Material told = Load(table, new() { AzimuthFromMirror = isMirror });
            Close.To(1.1, At(told, 40, view).G, 0.01);
            Assert.Empty(told.Warnings);
        }

        Refuse("seems to be an azimuth", "info", Write("b.csv", "theta_i,theta_s,azimuth,brdf\n30,10,90,0.1"));
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void ZerosAboutTheBeamAreGapsUnlessTheSampleIsBlackAroundThem()
    {
        string Table(int reach) =>
            $"theta_i,theta_s,brdf\n{Scan((l, v) => $"{l},{v},{(Math.Abs(l + v) <= reach ? "0" : "0.3")}")}";

        Assert.Contains("--zeros keep", Run("info", Write("a.csv", Table(5))).Error);
        Close.To(0.3, At(Load(Table(5)), 40, -40).G, 0.01);
        Assert.InRange(At(Load(Table(5), new() { ZerosAreGaps = false }), 40, -40).G, 0, 0.01);
        Assert.InRange(At(Load(Table(35)), 40, -40).G, 0, 0.01);
        Close.To(0.3, At(Load(Table(35), new() { ZerosAreGaps = true }), 40, -40).G, 0.01);
    }

    [Theory]
    [InlineData("R,G,B", "0.2,0.05,0.01", 0.2, 0.05, 0.01)]
    [InlineData("X,Y,Z", "0.08679,0.04253,0.00355", 0.2, 0, 0)]
    [InlineData("BSDF", "0.1", 0.1, 0.1, 0.1)]
    [InlineData("BRF", "0.31416", 0.1, 0.1, 0.1)]
    [Trait(Tier.Name, Tier.Slow)]
    public void AstmAndCsvNameTheirValuesAlike(string names, string cells, float r, float g, float b) =>
        Assert.All(["VARS ", ""], keyword =>
            Close.To(new Rgb(r, g, b), At(Load($"{keyword}{Angles},{names}\n30,0,10,180,{cells}"), 30, 10), 1e-3, 1e-4)
        );

    [Fact]
    public void RowsOfTwoSamplesAreRefusedUntilOneIsChosen()
    {
        string table =
            $"{Angles},Sample,brdf\n30,0,10,180,A,0.1\n30,0,10,180,B,0.3\n30,0,50,180,B,0.3\n30,0,50,180,A,0.1";
        Refuse("A and B. Choose one with --rows 'Sample=A'", "info", Write("a.csv", table));
        Assert.Equal(4, Load(table, new() { Rows = "all" }).Brdf.Readings.Length);
        Material second = Load(table, new() { Rows = "sample=b" });
        Close.To(0.3, At(second, 30, 10).G, 1e-3);
        Assert.Empty(second.Warnings);
        Refuse("no row matches", "info", PathTo("a.csv"), "--rows", "sample=c");
        Refuse("names none of the columns", "info", PathTo("a.csv"), "--rows", "batch=1");
        Assert.Contains("'note'", Assert.Single(Load($"{Angles},brdf,note\n30,0,10,0,0.1,x").Warnings).Message);
    }

    [Theory]
    [InlineData("info")]
    [InlineData("check")]
    [InlineData("compare", "chalk")]
    [InlineData("convert", "out.csv")]
    [InlineData("plot", "-o", "out.svg")]
    [Trait(Tier.Name, Tier.Slow)]
    public void EveryCommandDividesReflectanceFactorsByPi(string command, params string[] rest)
    {
        string[] words =
        [
            command,
            Write("a.csv", $"{Angles},brdf\n30,0,10,180,0.9"),
            .. rest.Select(word => word.Contains('.') ? PathTo(word) : word),
        ];
        Assert.Matches("note: .*divided by pi.* 2.83 times.*--scale 1 takes", Run(words).Error);
        Assert.Contains("albedo is 2.83, and no surface", Run([.. words, "--scale", "1"]).Error);
        Assert.DoesNotContain("2.83", Run([.. words, "--scale", "0.31831"]).Error);
    }

    [Fact]
    public void BesideAMeasurementAModelIsNotScaled()
    {
        string path = Write("a.csv", $"{Angles},brdf\n30,0,10,180,0.9");
        string printed = Succeed("compare", path, "lambert:albedo=0.9", "--scale", "1/pi");
        Assert.InRange(Outside.Number(printed.Split(' ')[2]), 80, 200);
        Assert.Contains("--wavelength does nothing", Run("info", "gold", "--wavelength", "500").Error);
    }

    [Theory]
    [InlineData(0.005, 180, true)]
    [InlineData(0.159155, 80, false)]
    [Trait(Tier.Name, Tier.Slow)]
    public void AZemaxFileScalesToItsTotalsAndAGoodOneIsLeftInPeace(double value, int reach, bool isShape)
    {
        int[] radials = [.. Enumerable.Range(0, (reach / 10) + 1).Select(i => 10 * i)];
        string block = $"TIS 0.5\n{string.Join(' ', Enumerable.Repeat(Invariant($"{value}"), 3 * radials.Length))}\n",
            text =
                "SpectralContent Monochrome\nSampleRotation 1\n0\nAngleOfIncidence 2\n10 60\nScatterAzimuth 3\n"
                + $"0 90 180\nScatterRadial {radials.Length}\n{string.Join(' ', radials)}\nDataBegin\n{block}{block}";
        string errors = Run("info", Write("a.bsdf", text)).Error;
        Assert.Matches(isShape ? "note: .*31.8 times.* scaled to its line" : "^$", errors);
        Close.To(new Rgb(0.5f), Load(text).Brdf.Albedo(Vector3.UnitZ), 0.005);
        Close.To(value, At(Load(text, new() { Scale = 1 }), 10, 10).G, 0.005);
        Material scaled = Load(text, new() { ScaleToTis = true });
        Close.To(new Rgb(0.5f), scaled.Brdf.Albedo(Vector3.UnitZ), 0.005);
        Assert.Empty(scaled.Warnings);
    }

    [Fact]
    public void InterpolationPassesThroughASharpPeakTowardTheLight()
    {
        static double Peak(double offset) => 0.5 + (50 * Math.Exp(-offset * offset / 2.25));
        double[] offsets = [0, 0.6, 1, 1.5, 2, 2.5, 3, 4, 6, 10, 20, 40];
        string rows = string.Concat(
            from light in (int[])[15, 30]
            from offset in offsets.Concat(offsets.Skip(1).Select(offset => -offset))
            select Invariant($"{light},{offset - light},{Peak(offset)}\n")
        );
        Material tape = Load($"theta_i,theta_s,brdf\n{rows}");
        Assert.All([0, 0.6, 1, 2], offset => Close.To(Peak(offset), At(tape, 15, offset - 15).G, 0.02));
        Close.To(Peak(0.8), At(tape, 15, -15.8).G, 0.05);
    }

    [Fact]
    public void UtiaTakesTheEncodingThatConservesEnergy()
    {
        string Flat(double value) =>
            Write("a.bin", MemoryMarshal.AsBytes<double>([.. Enumerable.Repeat(value, 3 * 288 * 288)]).ToArray());
        float Read(double value, UtiaEncoding encoding) =>
            UtiaReaderValue(Flat(value), new() { UtiaEncoding = encoding }, out _);

        // sRGB encodes 0.2 as 0.48453.
        Close.To(0.2, UtiaReaderValue(Flat(0.48453), new(), out string[] codes), 1e-4);
        Assert.Equal(["utia-encoding-guessed"], codes);
        Close.To(100 * 3 / 140.0 / 12.92, UtiaReaderValue(Flat(3), new(), out _), 1e-4);
        Refuse("--utia-encoding srgb", "info", Flat(0.1));
        Close.To(0.48453, Read(0.48453, UtiaEncoding.Linear), 1e-4);
        Close.To(0.2, Read(0.48453, UtiaEncoding.Srgb), 1e-4);
        Close.To(20, Read(140 * 0.48453, UtiaEncoding.Srgb140), 1e-4);
    }

    [Theory]
    [InlineData(180)]
    [InlineData(360)]
    public void AMerlCellOutlivesOneNegativeChannel(int azimuths)
    {
        int cells = 90 * 90 * azimuths;
        double[] planes = new double[3 * cells];
        for (int i = 0; i < cells; i++)
        {
            double green = 0.05 + (0.001 * (i % 180));
            (planes[i], planes[i + cells], planes[i + (2 * cells)]) = (-3, green * 1500 / 1.15, 0.08 * 1500 / 1.66);
        }

        using var file = new MemoryStream();
        file.Write(MemoryMarshal.AsBytes<int>([90, 90, azimuths]));
        file.Write(MemoryMarshal.AsBytes(planes.AsSpan()));
        file.Position = 0;
        Material table = Material.Load(file);

        // Equal polar angles put phi_d at 90 degrees.
        Rgb value = table.Brdf.Evaluate(Directions.FromDegrees(40, 0), Directions.FromDegrees(40, 100));
        Close.To(new Rgb(0, 0.14f, 0.08f), value, 1e-3);
        Assert.Equal(["negative-readings"], Codes(table));
    }

    private static float UtiaReaderValue(string path, ReadHints hints, out string[] codes)
    {
        float value = MaterialFormat.Utia.LabReader!(Lustra.Files.InputFile.Read(path), hints).Readings[0].Value.G;
        codes = [.. hints.Warnings.Select(warning => warning.Code)];
        return value;
    }
}
