using static System.FormattableString;

namespace Lustra.Tests.Measured;

public class FewBandTests(ITestOutputHelper log) : LabTest
{
    private const string Header = "theta_i,phi_i,theta_s,phi_s,",
        Row = "\n30,0,10,180,";

    // CIE 1976 L*a*b* under D65, from linear Rec. 709.
    private static double Hue(Rgb c)
    {
        static double F(double t) => t > 0.008856 ? Math.Cbrt(t) : (7.787 * t) + (16.0 / 116);
        double x = F(((0.4124 * c.R) + (0.3576 * c.G) + (0.1805 * c.B)) / 0.95047),
            y = F((0.2126 * c.R) + (0.7152 * c.G) + (0.0722 * c.B)),
            z = F(((0.0193 * c.R) + (0.1192 * c.G) + (0.9505 * c.B)) / 1.08883);
        return double.RadiansToDegrees(Math.Atan2(200 * (y - z), 500 * (x - y)));
    }

    private static double Apart(double hue, double other) => Math.Abs(Math.IEEERemainder(hue - other, 360));

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void PaintsHaveTheHueThatAColorimeterGivesThem()
    {
        List<double> errors = [];
        foreach (string[] row in Outside.Rows(File.ReadAllText(Outside.Data("lab/paints/colours.csv"))))
        {
            string file = row[0] is "C3_Red" or "C9_Gold" ? $"{row[0]}.astm" : $"paints/{row[0]}.astm.gz";
            double measured = double.RadiansToDegrees(Math.Atan2(Outside.Number(row[3]), Outside.Number(row[2])));
            errors.Add(Apart(Hue(At(Real(file), 0, 45) * MathF.PI), measured));
            log.WriteLine($"{row[0]}: {errors[^1]:F1}");
            Assert.InRange(errors[^1], 0, row[0].Contains("Red") ? 8 : 180);
        }

        log.WriteLine($"mean {errors.Average():F1}");
        Assert.Equal(10, errors.Count);
        Assert.InRange(errors.Average(), 0, 7);
    }

    [Theory]
    [InlineData(465, 525, 630)]
    [InlineData(450, 550, 650)]
    [InlineData(405, 532, 635)]
    [InlineData(440, 500, 560, 660)]
    [InlineData(420, 470, 530, 590, 660)]
    [Trait(Tier.Name, Tier.Slow)]
    public void OtherInstrumentsSeeAboutTheHueOfTheWholeSpectrum(params int[] bands)
    {
        static double Edge(double nm, double at) => 1 / (1 + Math.Exp((at - nm) / 12));
        Func<double, double>[] pigments =
        [
            nm => Edge(nm, 600),
            nm => Edge(nm, 505),
            nm => 1 - Edge(nm, 490),
            nm => Edge(nm, 490) - Edge(nm, 575),
            nm => 1 - Edge(nm, 470) + Edge(nm, 600),
        ];

        // Each pigment is one reading of the same file, seen from an angle of its own.
        IEnumerable<double> HuesFrom(int[] at)
        {
            IEnumerable<string> rows = pigments.Select((pigment, i) =>
                $"\n30,0,{10 * i},180,"
                + string.Join(',', at.Select(nm => Invariant($"{(0.04 + (0.7 * pigment(nm))) / Math.PI}")))
            );
            Reading[] readings = Load(Header + string.Join(',', at) + string.Concat(rows)).Brdf.Readings;
            Assert.Equal(pigments.Length, readings.Length);
            return readings.OrderByDescending(one => one.View.Z).Select(one => Hue(one.Value * MathF.PI));
        }

        int[] all = [.. Enumerable.Range(38, 41).Select(i => 10 * i)];
        double[] errors = [.. HuesFrom(bands).Zip(HuesFrom(all), Apart)];
        log.WriteLine(string.Join(' ', errors.Select(error => $"{error:F1}")));
        Assert.InRange(errors[0], 0, 8);
        Assert.InRange(errors.Average(), 0, 7);
    }

    [Fact]
    public void ThreeLedsGiveARedAndSayThatItIsAnEstimate()
    {
        Material red = Load($"{Header}465nm,525nm,630nm{Row}0.015,0.015,0.21");
        Close.To(new Rgb(0.66f, 0.05f, 0.05f), At(red, 30, 10) * MathF.PI, 0, 0.02);
        Assert.Equal(["few-bands"], Codes(red));
    }

    [Fact]
    public void InfraredIsNotColourAndABandCanBeChosen()
    {
        string path = Write("a.csv", $"{Header}905nm,1550nm{Row}0.2,0.1");
        Assert.Matches("no band is visible.*not colour.*905 nm is shown.*--wavelength", Run("info", path).Error);
        Material chosen = Material.Load(path, new() { Wavelength = 1550 });
        Close.To(new Rgb(0.1f), At(chosen, 30, 10), 1e-3);
        Assert.Empty(chosen.Warnings);
        Assert.Equal(["nearest-band"], Codes(Material.Load(path, new() { Wavelength = 900 })));
        Refuse("only 905, 1550 nm", "info", path, "--wavelength", "550");

        // A band that cannot be seen lends no tint to one that can.
        Close.To(new Rgb(0.2f), At(Load($"{Header}633nm,1064nm{Row}0.2,0.05"), 30, 10), 1e-3);
    }
}
