using System.Text.Json.Nodes;
using Lustra.Analysis;
using Lustra.Fitting;
using Lustra.Imaging;
using Lustra.Reports;

namespace Lustra.Tests.Fitting;

public class SparseDataTests : ScratchTest
{
    private const string Paint = "ggx:rd=0.1/0.2/0.4,f0=0.5,alpha=0.15";

    // As a hand-held instrument takes them, by their angles from the mirror direction.
    private string Readings(params int[] aspeculars)
    {
        Brdf paint = Material.Load(Paint).Brdf;
        IEnumerable<string> rows =
            from aspecular in aspeculars
            let view = 45 - aspecular
            let f = paint.Evaluate(Directions.FromDegrees(45, 0), Directions.FromDegrees(view, 180))
            select FormattableString.Invariant($"45,0,{Math.Abs(view)},{(view < 0 ? 0 : 180)},{f.R},{f.G},{f.B}\n");
        return Write("few.csv", "theta_l,phi_l,theta_v,phi_v,r,g,b\n" + string.Concat(rows));
    }

    private string Six() => Readings(-15, 15, 25, 45, 75, 110);

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void ASetOfSixReadingsIsScoredOnThoseHeldBack()
    {
        BakeResult baked = Material.Load(Six()).Bake();
        Assert.Equal(6, baked.SparseScore?.Readings);

        // Against its own guess the set is flawless, and against the real paint it is not.
        Assert.InRange(ProbeScore.Measure(Material.Load(Six()).Brdf, baked.Set), 55, 200);
        Assert.InRange(baked.Score - ProbeScore.Measure(Material.Load(Paint).Brdf, baked.Set), -15, 5);
        Assert.Matches(
            @"texels, \d\d\.\d\d dB on 6 held-back readings, with a coverage of \d\.\d%",
            Succeed("bake", Six(), "-o", PathTo("set.ktx2"), "--max-bytes", "2000")
        );
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void AFitSaysWhatItsScoreRestsOn()
    {
        JsonNode result = JsonNode.Parse(Succeed("fit", Six(), "--model", "phong", "--json", "-o", PathTo("a.json")))!;
        JsonNode record = Material.Load(PathTo("a.json")).ToJson()!["fit"]!;
        Assert.Equal(6, (int)result["heldBackReadings"]!);
        Assert.InRange((double)result["coverage"]!, 0.001, 0.05);
        Close.To((double)result["psnr"]!, (double)record["heldBackScore"]!, 0, 0.01);
        Assert.Null(record["score"]);
        Assert.Null(Fitter.Fit(Material.Load("chalk"), new() { Model = "lambert" }).SparseScore);
    }

    [Fact]
    public void OneReadingHasNoScore()
    {
        string one = Readings(45);
        Assert.Contains("no score", Succeed("fit", one, "--model", "lambert", "-o", PathTo("a.json")));
        string json = Succeed("fit", one, "--model", "lambert", "--json", "-o", PathTo("a.json"));
        Assert.Null(JsonNode.Parse(json)!["psnr"]);
        Assert.Contains("says little of the real sample", Run("compare", one, "chalk").Error);
    }

    [Theory]
    [InlineData(PlotKind.Polar, 45, true)]
    [InlineData(PlotKind.Polar, 80, false)]
    [InlineData(PlotKind.ThetaH, 70, false)]
    public void ACurveIsMarkedWhereNothingWasMeasured(PlotKind kind, float angle, bool hasReadings)
    {
        var options = new PlotOptions { Kind = kind, Angles = [angle] };
        Plot plot = Plot.Create([Material.Load(Six())], options);
        Assert.Contains("few, not measured", plot.ToSvg());
        Assert.Contains(",guessed,", plot.ToCsv());
        Assert.Equal(hasReadings, plot.ToCsv().Contains(",measured,", StringComparison.Ordinal));
        Assert.DoesNotContain("measured", Plot.Create([Material.Load(Paint)], options).ToSvg());
    }

    [Fact]
    public void SoIsAnAlbedo() =>
        Assert.DoesNotContain(",curve,", Plot.Create([Material.Load(Six())], new() { Kind = PlotKind.Albedo }).ToCsv());

    [Theory]
    [InlineData(PlotKind.Slice)]
    [InlineData(PlotKind.Spheres)]
    [InlineData(PlotKind.Lobe)]
    public void SoIsAPicture(PlotKind kind)
    {
        Material few = Material.Load(Six()),
            bare = new(Brdf.FromFunction(few.Brdf.Evaluate, isIsotropic: true), few.Name);
        Image Draw(Material material) =>
            Plot.Create([material], new() { Kind = kind, Angles = kind == PlotKind.Slice ? null : [45] }).Picture!;

        Image marked = Draw(few);
        int changed = marked.Data.Zip(Draw(bare).Data).Count(pair => Vector4.Distance(pair.First, pair.Second) > 0.02);
        Assert.InRange(changed, 2000, marked.Data.Length / 2);
    }
}
