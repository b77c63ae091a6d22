using Lustra.Measured;
using static System.FormattableString;

namespace Lustra.Tests.Measured;

/// <summary>One material in tables with all manner of headings and layouts, which must all give its readings.</summary>
public class LabHeadingTests : LabReadingTest
{
    [Theory]
    [InlineData("BRDF*cos(theta_s)", 0, 1)]
    [InlineData("f cos \u03B8o", 0, 1)]
    [InlineData("DSF", 0, 1)]
    [InlineData("Cosine-corrected BRDF (1/sr)", 0, 1)]
    [InlineData("BRDF (times the cosine of the view)", 0, 1)]
    [InlineData("brdf_cos_theta_i", 1, 0)]
    [InlineData("BRDF*cos", 1, 0)]
    [InlineData("BRDF*cos", 0, 1)]
    [InlineData("BRDF x cos(theta_i) x cos(theta_r)", 1, 1)]
    [InlineData("BRDF (without cosine)", 0, 0)]
    public void TheCosineThatAHeadingNamesIsDividedOut(string heading, int light, int view) =>
        AssertTruth(Table($"{Angles},{heading}", at =>
            $"{at.Angles},{at.F * Math.Pow(Cos(at.Light), light) * Math.Pow(Cos(at.View), view)}"
        ));

    [Theory]
    [InlineData("BRDF (%)", 100, false)]
    [InlineData("BRDF [%/sr]", 100, false)]
    [InlineData("Reflectance factor (%)", 100 * Math.PI, false)]
    [InlineData("reflectance in percent", 100 * Math.PI, false)]
    [InlineData("550 nm (%)", 100 * Math.PI, false)]
    [InlineData("BRDF (ppm/sr)", 1e6, false)]
    [InlineData("BRDF (1e-3/sr)", 1e3, false)]
    [InlineData("BRDF x 1000", 1e3, false)]
    [InlineData("BRDF (dB)", 10, true)]
    [InlineData("bsdf_dB", 10, true)]
    [InlineData("log10(BRDF)", 1, true)]
    [InlineData("ln BRDF", 2.302585093, true)]
    public void TheUnitThatAHeadingNamesIsConvertedWithoutAWord(string heading, double factor, bool isLogarithm)
    {
        double Cell(Point at) => factor * (isLogarithm ? Math.Log10(at.F) : at.F);
        Assert.Empty(AssertTruth(Table($"{Angles},{heading}", at => $"{at.Angles},{Cell(at)}")));
    }

    [Fact]
    public void AUnitMayStandInTheCellsInARowOfUnitsOrInTheTitle()
    {
        AssertTruth(Table($"{Angles},reflectance", at => $"{at.Angles},{100 * Math.PI * at.F}%"));
        AssertTruth(Table($"{Angles},BRDF\ndeg,deg,deg,deg,dB", at => $"{at.Angles},{10 * Math.Log10(at.F)}"));
        AssertTruth(Table($"# Reflectance factors\n{Angles},550nm", at => $"{at.Angles},{Math.PI * at.F}"));
        AssertRefused("(dB)", Table($"{Angles},BRDF", at => $"{at.Angles},{10 * Math.Log10(at.F)}"));
    }

    [Theory]
    [InlineData(" (mrad)", 1000 * Math.PI / 180, false)]
    [InlineData("_mrad", 1000 * Math.PI / 180, false)]
    [InlineData(" [\u00B5rad]", 1e6 * Math.PI / 180, false)]
    [InlineData(" (arcmin)", 60, false)]
    [InlineData(" (gon)", 1 / 0.9, false)]
    [InlineData("", Math.PI / 180, true)]
    public void AnglesComeInAnyUnit(string unit, double factor, bool isTold)
    {
        string table = Table($"theta_i{unit},phi_i{unit},theta_s{unit},phi_s{unit},brdf", at =>
            $"{at.Light * factor},0,{at.View * factor},{at.Turn * factor},{at.F}"
        );
        Assert.Equal(isTold ? ["angle-unit-guessed"] : [], AssertTruth(table));
    }

    [Fact]
    public void RadiansAreFoundInAzimuthsAloneAndBehindATotal()
    {
        const double Degree = Math.PI / 180;
        AssertTruth(Table($"{Angles},brdf", at => $"{at.Light},0,{at.View},{at.Turn * Degree},{at.F}"));
        string table = Table($"{Angles},brdf", at =>
            $"{at.Light * Degree},0,{at.View * Degree},{at.Turn * Degree},{at.F}"
        );
        AssertTruth(table + Invariant($"{Grid.Sum(at => at.Light) * Degree},0,{Grid.Sum(at => at.View) * Degree},9,9"));
        Assert.True(Read(table, new() { CsvAngles = AngleUnit.Degrees }).Readings.TrueForAll(r => r.View.Z > 0.999));
        AssertRefused("(mrad)", Table($"{Angles},brdf", at => $"{at.Light * 17.45},0,{at.View * 17.45},0,{at.F}"));
    }

    [Fact]
    public void DirectionsToEvaluateAreInRadiansOnlyOnEvidence()
    {
        (Vector3[] Lights, Vector3[] Views, IReadOnlyList<LustraWarning> Warnings) Pairs(string row) =>
            Directions.Load(Write("a.csv", $"{Angles}\n{row}"));
        Close.To(0.5, Pairs("1.0472,0,0.5236,3.1416").Lights[0].Z, 1e-4);
        Close.To(Cos(0.5), Pairs("0,0,0.5,0").Views[0].Z, 1e-6);
        Assert.Equal(["LoadOptions.CsvAngles"], Assert.Throws<LustraException>(() => Pairs("0.61,0,0.33,1.2")).Options);
        Assert.Contains("row 2", Assert.Throws<LustraException>(() => Pairs("999,0,999,0")).Message);
    }

    [Theory]
    [InlineData("theta_i (elevation),phi_i,theta_o (elevation),phi_o", false)]
    [InlineData("Light elevation [deg],Light azimuth,View elevation [deg],View azimuth", false)]
    [InlineData("Angles are measured from the surface\ntheta_i,phi_i,theta_o,phi_o", false)]
    [InlineData("theta_i,phi_i,theta_o,phi_o", true)]
    public void ElevationsAreCountedFromTheSurface(string header, bool isTold) =>
        Assert.Equal(
            isTold ? ["zenith-settled"] : [],
            AssertTruth(Table($"{header},brdf", at => $"{90 - at.Light},0,{90 - at.View},{at.Turn},{at.F}"))
        );

    [Theory]
    [InlineData("phi_i,theta_i,phi_o,theta_o")]
    [InlineData("phi_i (zenith),theta_i (azimuth),phi_o (zenith),theta_o (azimuth)")]
    [InlineData("Incident zenith angle,Incident azimuth,View zenith angle,Relative azimuth")]
    [InlineData("SZA,SAA,VZA,VAA")]
    public void AnglesGoByManyNames(string header) => AssertTruth(Table($"{header},brdf", at => $"{at.Angles},{at.F}"));

    [Fact]
    public void LightThroughTheSampleIsNotTakenForSwappedNames()
    {
        string table = Table($"{Angles},bsdf", at => $"{at.Angles},{at.F}\n{at.Light},0,{180 - at.View},{at.Turn},9");
        Assert.Equal(["transmission-dropped"], AssertTruth(table));
        string swapped = Table("phi_i,theta_i,phi_o,theta_o,brdf", at => $"{at.Angles},{at.F}");
        Assert.True(Read(swapped, new() { Zenith = ZenithAngles.Theta }).Readings.TrueForAll(r => r.Light.Z == 1));
    }

    [Theory]
    [InlineData("theta_i,theta_s", 0, 1, 0, 1)]
    [InlineData("theta_i,theta_s", 0, 1, 0, -1)]
    [InlineData("theta_i,theta_s", 0, -1, 0, 1)]
    [InlineData("theta_i,theta_s", 0, 1, 90, 1)]
    [InlineData("theta_i,theta_s", 0, 1, 90, -1)]
    [InlineData("theta_i,theta_s", 90, -1, 90, 1)]
    [InlineData("theta_i,phi_i,theta_s,phi_s", 0, 1, 0, -1)]
    [InlineData("theta_i,phi_i,theta_s,phi_s", 90, -1, 90, 1)]
    public void AZenithMayRunThroughTheNormal(string header, int lightFrom, int lightSign, int viewFrom, int viewSign)
    {
        string azimuth = header.Contains("phi") ? "0," : "";
        FormattableString Row(Point at) =>
            $"{lightFrom + (lightSign * at.Light)},{azimuth}{viewFrom + (viewSign * at.View)},{azimuth}{at.F}";
        AssertTruth(Table($"{header},brdf", Row, InPlane), InPlane);
    }

    [Fact]
    public void AScanThatMayPassThroughTheSampleIsRefused()
    {
        string table = Table("theta_i,theta_s,bsdf", at => $"{90 - at.Light},{90 + at.View},{at.F}", InPlane);
        AssertRefused(LoadOption.Zenith, table);
        AssertTruth(table, InPlane, new() { Zenith = ZenithAngles.Elevation });
    }

    [Theory]
    [InlineData("theta_i phi_i theta_o phi_o brdf", " ")]
    [InlineData("# theta_i, phi_i, theta_o, phi_o, brdf", " ")]
    [InlineData("# theta_i and theta_o are zeniths\n#theta_i  phi_i  theta_o  phi_o  brdf\n#from a lab", "    ")]
    [InlineData("% columns: theta_i (deg) phi_i (deg) theta_o (deg) phi_o (deg) BRDF [1/sr]", "\t")]
    [InlineData("Light zenith   Light azimuth   View zenith   View azimuth   BRDF", " \t ")]
    public void SpacesMayPartTheColumns(string header, string gap) =>
        Assert.Empty(
            AssertTruth(Table(header, at => $"  {at.Angles.Replace(",", gap)}{gap}{at.F} ").ReplaceLineEndings("\r\n"))
        );

    [Theory]
    [InlineData("1020,0,1040,2340,7.39")]
    [InlineData("999,0,999,0,999")]
    [InlineData("-9999,-9999,-9999,-9999,-9999")]
    [InlineData("Total,,,,7.39")]
    [InlineData("Mean,0,35,90,0.2")]
    [InlineData(",,,,7.39")]
    [InlineData("End of data")]
    [InlineData("theta_i,phi_i,theta_s,phi_s,brdf")]
    [InlineData("30,0,33,0,9999")]
    [InlineData("30,0,33,0,-1")]
    [InlineData("30,0,33,0,NaN")]
    public void TotalsAndPlaceholdersAreNoReadings(string row) =>
        Assert.Single(AssertTruth(Table($"{Angles},brdf", at => $"{at.Angles},{at.F}") + row));

    [Theory]
    [InlineData("BSDF", 0, false)]
    [InlineData("DSF", 1, false)]
    [InlineData("DSF", 1, true)]
    public void PabGivesItsLightsInComments(string name, int power, bool isBehind)
    {
        double Face(double zenith) => isBehind ? 180 - zenith : zenith;
        AssertTruth(
            string.Concat(
                from scan in Grid.GroupBy(at => at.Light)
                select Table(
                    Invariant($"#intheta\t{Face(scan.Key)}\n#inphi 0\n#format: theta\tphi\t{name}"),
                    at => $"{Face(at.View)}\t{at.Turn}\t{at.F * Math.Pow(Cos(at.View), power)}",
                    [.. scan]
                )
            )
        );
    }

    // sRGB's red has L*a*b* 53.24, 80.09, 67.20, and L* = 50 is a reflectance of 0.18419.
    [Theory]
    [InlineData("Angle,L*,a*,b*\n-15,53.24,80.09,67.20\n110,50,0,0")]
    [InlineData("Geometry;L;a;b\n45as-15;53,24;80,09;67,20\n45as110;50;0;0")]
    [InlineData("Aspecular angle\tL*\tC*\th\u00B0\n-15\u00B0\t53.24\t104.55\t40.0\n110\u00B0\t50\t0\t0")]
    [InlineData("Sample,L*-15,a*-15,b*-15,L* 110\u00B0,a* 110\u00B0,b* 110\u00B0\nRed,53.24,80.09,67.20,50,0,0")]
    public void CielabByAspecularAngleLiesBetweenTheMirrorAndTheLight(string table)
    {
        Material paint = Load(table);
        Close.To(new Rgb(1, 0, 0), At(paint, 45, 60) * MathF.PI, 0, 0.005);
        Close.To(new Rgb(0.18419f), At(paint, 45, -65) * MathF.PI, 0.005);
    }
}
