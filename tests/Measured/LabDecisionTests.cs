using Lustra.Measured.Lab;
using static System.FormattableString;

namespace Lustra.Tests.Measured;

/// <summary>What a file leaves open is decided from its readings, or refused with the option that decides it.</summary>
public class LabDecisionTests : LabReadingTest
{
    private static double FromLight(Point at) =>
        double.RadiansToDegrees(2 * Math.Asin(Vector3.Distance(at.ToLight, at.ToView) / 2));

    private static double OrenNayar(Point at) =>
        Math.Max(Cos(at.Turn), 0) * Cos(90 - at.Light) * Cos(90 - at.View) / Cos(Math.Min(at.Light, at.View));

    [Fact]
    public void AHighlightTowardTheLightIsTurnedToTheMirrorsSide()
    {
        FormattableString Row(Point at) => $"{at.Light},0,{at.View},{180 - at.Turn},{at.F}";
        Assert.Equal(["peak-toward-light"], AssertTruth(Table($"{Angles},brdf", Row)));
        Assert.Empty(AssertTruth(Table("theta_i,phi_i,theta_s,phi_s (0 = specular),brdf", Row)));

        // A rough highlight has no summit, as it rises all the way to the horizon.
        Brdf rough = Material.Load("ggx:rd=0.3,f0=0.04,alpha=0.4").Brdf;
        string table = Table($"{Angles},brdf", at =>
            $"{at.Light},0,{at.View},{180 - at.Turn},{rough.Evaluate(at.ToLight, at.ToView).G}"
        );
        Assert.Contains("are turned", Assert.Single(Read(table).Hints.Warnings).Message);
    }

    [Theory]
    [InlineData("fades", "fades")]
    [InlineData("narrow", "narrow")]
    [InlineData("rough", "rough surface")]
    [InlineData("broad", null)]
    public void BackscatterIsKeptIfItCannotBeAMirrorsPeak(string kind, string? evidence)
    {
        double Value(Point at) =>
            0.05
            + kind switch
            {
                "rough" => 0.1 * OrenNayar(at),
                "narrow" => Math.Pow(Cos(FromLight(at)), 200),
                "fades" => Math.Exp(-FromLight(at) / 10) * Math.Pow(Cos(at.Light), 2),
                _ => Math.Exp(-FromLight(at) / 10),
            };
        string table = Table($"{Angles},brdf", at => $"{at.Angles},{Value(at)}");
        if (evidence is null)
        {
            AssertRefused(LoadOption.AzimuthFromMirror, table);
            return;
        }

        Measurement read = Read(table);
        Assert.Contains(evidence, Assert.Single(read.Hints.Warnings).Message);
        Assert.Equal(Grid.Select(at => at.ToView), read.Readings.Select(reading => reading.View));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 0)]
    [InlineData(0, 1)]
    public void ReciprocityTellsWhichCosineAnAltaFileHolds(int light, int view)
    {
        const string Header = "#DIM 3 1\n#PARAM_IN ISOTROPIC_TV_TL_DPHI";
        const double Degree = Math.PI / 180;
        double Value(Point at) => at.F * Math.Pow(Cos(at.Light), light) * Math.Pow(Cos(at.View), view);
        FormattableString Row(Point at) =>
            $"{at.View * Degree} {at.Light * Degree} {at.Turn * Degree} {Value(at)}";
        Assert.Equal(["cosine-guessed"], AssertTruth(Table(Header, Row)));
        AssertRefused(LoadOption.CsvCosine, Table(Header, Row, Array.FindAll(Grid, at => at.Light == 40)));
    }

    [Fact]
    public void PolarisationsAddUpToUnpolarisedLight()
    {
        static string Under(string columns, params (string Kind, double Share)[] kinds) =>
            $"{Angles},{columns},brdf\n"
            + string.Concat(
                from at in InPlane
                from kind in kinds
                select Invariant($"{at.Angles},{kind.Kind},{kind.Share * at.F}\n")
            );
        AssertTruth(Under("pol", ("s", 1.5), ("P", 0.5)), InPlane);
        AssertTruth(Under("pol", ("s", 9), ("unpolarized", 1)), InPlane);
        AssertTruth(Under("in,out", ("s,s", 1), ("s,p", 0.25), ("p,s", 0.25), ("p,p", 0.5)), InPlane);
        AssertRefused(LoadOption.Rows, Under("pol", ("ss", 1), ("sp", 0.1)));
    }

    [Fact]
    public void RowsThatAgreeAreRepeatsAndOthersAreRefused()
    {
        string Twice(string column, double factor) =>
            Table($"{Angles},brdf,{column}", at => $"{at.Angles},{at.F},1\n{at.Angles},{factor * at.F},2");
        Assert.Equal(2 * Grid.Length, Read(Twice("day", 1.03)).Readings.Count);
        AssertRefused("'day=1'", Twice("day", 2));
        AssertRefused("'specimen=1'", Twice("specimen", 1.03));
        AssertRefused("several measurements", Table($"{Angles},brdf", at => $"{at.Angles},0.1\n{at.Angles},0.2"));
        AssertTruth(Table($"{Angles},brdf,sample", at => $"{at.Angles},{at.F},{Array.IndexOf(Grid, at)}"));
        AssertTruth(Table($"note,{Angles},brdf", at => $",{at.Angles},{at.F}") + "Average,30,0,40,90,0.2");
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void ValuesThatGainEnergyAreReflectanceFactorsOrAreRefused()
    {
        string Scaled(string heading, double factor) =>
            Table($"{Angles},{heading}", at => $"{at.Angles},{factor * at.F}");
        Close.To(2 * new Point(40, 40, 180).F, At(Load(Scaled("550nm", 2 * Math.PI)), 40, 40).G, 0.01);
        AssertRefused($"{LoadOption.Scale} = 0.01 if", Scaled("brdf", 100));
        AssertRefused($"{LoadOption.Scale} = 1 to", Scaled("brdf (1/sr)", 7));
        Close.To(100 * new Point(50, 30, 0).F, At(Load(Scaled("brdf", 100), new() { Scale = 1 }), 50, -30).G, 0.03);

        Material model = Material.Load("lambert:albedo=0.9+lambert:albedo=0.9");
        Assert.True(Assert.Single(model.Warnings).IsDecision);
        model.Save(PathTo("gains.csv"));
        Close.To(1.8 / Math.PI, At(Material.Load(PathTo("gains.csv")), 30, 10).G, 1e-3);
    }

    // A multi-angle instrument's views, and then some that take in a sharp peak.
    [Theory]
    [InlineData(1.9, 60, 30, 20, 0, -30, -65)]
    [InlineData(300, 45, 30, 20, 0, -30, -65)]
    [InlineData(50, 45, -20)]
    public void SparseReadingsGainNoEnergyAndKeepTheirColour(double peak, params int[] views)
    {
        double Lobe(int view) => peak / (1 + Math.Pow(Math.Abs(view - views[0]) / 30.0 * Math.Sqrt(peak), 3));
        Rgb Value(int view) => (new Rgb(0.3f, 0.45f, 1) * (float)Lobe(view)) + new Rgb(0.01f, 0.015f, 0.045f);
        string rows = string.Concat(views.Select(v => Invariant($"45,{v},{Value(v).R},{Value(v).G},{Value(v).B}\n")));
        Material paint = Load($"theta_i,theta_s,r,g,b\n{rows}");
        Assert.Empty(paint.Warnings);
        Assert.All(views, view => Close.To(Value(view), At(paint, 45, view), 0.01, 0.001));
        Assert.All(Enumerable.Range(0, 30), step =>
            Assert.InRange(paint.Brdf.Albedo(Directions.FromDegrees(1 + (3 * step), 0)).Max, 0, 1.005)
        );
        Assert.All(Seeded.Pairs(500), pair =>
        {
            Rgb f = paint.Brdf.Evaluate(pair.Light, pair.View);
            Assert.InRange(f.R / f.B, 0.12, 0.4);
            Assert.InRange(f.G / f.B, 0.2, 0.55);
        });
    }
}
