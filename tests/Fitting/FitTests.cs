using System.Text.Json.Nodes;
using Lustra.Analysis;
using Lustra.Fitting;

namespace Lustra.Tests.Fitting;

public class FitTests(ITestOutputHelper log) : ScratchTest
{
    public static TheoryData<string, string, int> SeededFits =>
        [
            ("ilm_solo_m_68", "cook-torrance", 2),
            .. Sweep.Over([("cc_ibiza_sunset", "ggx", 1), ("chm_orange", "abc", 1)]),
        ];

    private static FitResult FitOf(Material source, string model, int lobes = 1, FitOptions? options = null) =>
        Fitter.Fit(source, (options ?? new()) with { Model = model, Lobes = lobes });

    private static Material Noisy(Brdf truth)
    {
        // Noise that depends only on the directions keeps the function safe on any thread.
        float Factor(Vector3 l, Vector3 v, int channel) =>
            1
            + (
                0.02f
                * MathF.Sqrt(12)
                * (Sobol.Noise(new(BitConverter.SingleToInt32Bits(l.X + (3 * l.Y) + (7 * v.Z)) + channel))[0] - 0.5f)
            );
        return new(
            Brdf.FromFunction(
                (l, v) => truth.Evaluate(l, v) * new Rgb(Factor(l, v, 0), Factor(l, v, 1), Factor(l, v, 2)),
                truth.IsIsotropic
            ),
            "noisy"
        );
    }

    private static void AssertRecovered(JsonNode? expected, JsonNode? found, string place)
    {
        switch (expected)
        {
            case JsonObject fields:
                fields
                    .ToList()
                    .ForEach(field => AssertRecovered(field.Value, found![field.Key], $"{place}.{field.Key}"));
                break;
            case JsonArray items:
                items.Index().ToList().ForEach(item => AssertRecovered(item.Item, found![item.Index], place));
                break;
            case JsonValue when expected.GetValueKind() == System.Text.Json.JsonValueKind.Number:
                Assert.All(found as JsonArray ?? [found!.DeepClone()], value =>
                    Close.To((double)expected, (double)value!, 0.05, 0, place)
                );
                break;
        }
    }

    [Theory]
    [InlineData("lambert:albedo=0.7/0.3/0.1")]
    [InlineData("oren-nayar:albedo=0.7/0.3/0.1,sigma=35")]
    [InlineData("phong:rd=0.3/0.2/0.1,rs=0.2,n=40")]
    [InlineData("blinn-phong:rd=0.3/0.2/0.1,rs=0.1,n=900")]
    [InlineData("cook-torrance:rd=0.3/0.2/0.1,rs=0.7,f0=0.2,m=0.07")]
    [InlineData("ward:rd=0.3/0.2/0.1,rs=0.1,alpha=0.05,alpha-y=0.3")]
    [InlineData("ashikhmin-shirley:rd=0.3/0.2/0.1,rs=0.9/0.6/0.2,nu=10,nv=100")]
    [InlineData("ggx:rd=0.3/0.2/0.1,rs=0.8,f0=0.9/0.5/0.1,alpha=0.02")]
    [InlineData("metallic-roughness:base-color=0.8/0.5/0.2,metallic=0.4,roughness=0.35")]
    [InlineData("abc:rd=0.1/0.2/0.3,a=40/30/20,b=3000,c=1.2,ior=1.8")]
    [InlineData("dusty:rd=0.4/0.2/0.1,albedo=0.8,thickness=0.2,g=-0.5")]
    [InlineData("sheen:rd=0.3/0.2/0.1,rs=0.4/0.6/0.8,roughness=0.4")]
    [InlineData("thin-film:rd=0.3/0.2/0.1,rs=0.9,alpha=0.15,thickness=560,film-ior=2.2,base=dielectric,ior=1.4")]
    [InlineData("htsg:rd=0.3/0.2/0.1,rs=0.8,sigma=0.06,tau=2,fresnel=dielectric,ior=1.8")]
    [InlineData(
        "diffraction:rd=0.1,rs=0.7,surface=flakes,period=1.1,depth=0.1,width=0.3,alpha=0.05,fresnel=constant,"
            + "reflectance=1",
        "diffraction:surface=flakes,width=0.3,reflectance=1"
    )]
    [InlineData("shirley-diffuse:rd=0.6/0.3/0.1,f0=0.04", "shirley-diffuse:f0=0.04")]
    [InlineData("lafortune:rd=0.3/0.2/0.1,lobes=cosine,cx=-1,cz=0.8,n=30,rs=0.2", "lafortune:lobes=cosine,cx=-1")]
    [InlineData(
        "kelemen:rd=0.5/0.3/0.1,coat=microfacet,rs=0.2,distribution=ggx,alpha=0.15,fresnel=constant,reflectance=1",
        "kelemen:coat=microfacet,fresnel=constant,reflectance=1"
    )]
    [InlineData(
        "lambert:albedo=0.2+microfacet:rs=0.7,distribution=beckmann,alpha=0.1,fresnel=dielectric,ior=1.7",
        "lambert+microfacet:distribution=beckmann,fresnel=dielectric"
    )]
    [Trait(Tier.Name, Tier.Slow)]
    public void ParametersAreRecoveredFromNoisyValues(string truth, string? model = null)
    {
        Material source = Material.Load(truth);
        AssertRecovered(
            source.ToJson()!,
            FitOf(Noisy(source.Brdf), model ?? truth.Split(':')[0]).Material.ToJson()!,
            ""
        );
    }

    [Theory]
    [InlineData("log")]
    [InlineData("l2")]
    [Trait(Tier.Name, Tier.Slow)]
    public void EveryLossFindsAModelInItsReadingsAndTheFileRecordsIt(string loss)
    {
        const string Truth = "ggx:rd=0.3/0.2/0.1,rs=0.8,f0=0.3,alpha=0.15";
        Succeed("convert", Truth, PathTo("lab.csv"));
        Succeed("fit", PathTo("lab.csv"), "--model", "ggx", "--loss", loss, "-o", PathTo("fit.json"));
        JsonNode saved = JsonNode.Parse(File.ReadAllText(PathTo("fit.json")))!;
        AssertRecovered(Material.Load(Truth).ToJson()!, saved, "");
        Assert.Equal(("lab.csv", loss), ((string?)saved["fit"]!["source"], (string?)saved["fit"]!["loss"]));
        Close.To(
            ProbeScore.Measure(Material.Load(PathTo("lab.csv")).Brdf, Material.Load(PathTo("fit.json")).Brdf),
            (double)saved["fit"]!["score"]!,
            0,
            0.01
        );
    }

    [Theory]
    [MemberData(nameof(SeededFits))]
    [Trait(Tier.Name, Tier.Slow)]
    [Trait(Sweep.Name, Sweep.Sample)]
    public void TenSeedsAgree(string name, string model, int lobes)
    {
        Material source = new(Outside.Rgl(name), name);
        double[] scores =
        [
            .. Enumerable.Range(0, 10).Select(seed => FitOf(source, model, lobes, new() { Seed = seed }).Score),
        ];
        Assert.InRange(scores.Max() - scores.Min(), 0, 0.1);
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void GgxMeetsItsFigure() =>
        Assert.InRange(Outside.RglMaterials.Average(name => Prepared.GgxFit(name).Score), 28.3, 40);

    // "best" ranks this model among the others, and so can do no worse. The sample scores near the mean.
    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    [Trait(Sweep.Name, Sweep.Sample)]
    public void ThreeLobesMeetTheirFigure()
    {
        double mean = Sweep
            .Over(Outside.RglMaterials, "cc_ibiza_sunset")
            .Average(name => FitOf(new(Outside.Rgl(name), name), "sgd", lobes: 3).Score);
        log.WriteLine($"{mean:F2} dB");
        Assert.Contains(("sgd", 3), Templates.Candidates);
        Assert.InRange(mean, 32, 60);
    }

    // Three lobes of SGD, the best of the models that know no wavelength, score 29.34 dB. The benchmarks take all four
    // of the materials that change colour.
    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void BestFindsTheMixThatAnIridescentPaintNeedsAndTellsItsProgress()
    {
        Material paint = new(Outside.Rgl("irid_flake_paint1_fine"), "paint");
        var progress = new ProgressLog();
        IReadOnlyList<FitResult> fits = Fitter.Rank(paint, new() { Model = "best", Lobes = 2 }, progress);
        progress.AssertRisesToOne();
        Assert.Equal(fits.Select(fit => fit.Score).OrderDescending(), fits.Select(fit => fit.Score));
        Assert.InRange(fits[0].Score, 29.34 + 3, 60);
        Assert.Equal(fits[0].Score, FitOf(paint, fits[0].Model, fits[0].Lobes).Score);
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    [Trait(Sweep.Name, Sweep.Sample)]
    public void OurFitsBeatThePublishedOnesOnNineInTenMerlMaterials()
    {
        foreach (
            var (model, published) in ((string, Dictionary<string, string>)[])
                [("sgd", PublishedFits.Sgd(Outside.Data("fits"))), ("abc", PublishedFits.Abc(Outside.Data("fits")))]
        )
        {
            string[] names = Sweep.Over([.. published.Keys], [.. published.Keys.Where((_, i) => i % 30 == 0)]);
            int wins = names.Count(name =>
                Material.Load(Outside.Data($"nbrdf/merl/{name}.h5")) is var source
                && FitOf(source, model).Score >= ProbeScore.Measure(source.Brdf, Material.Load(published[name]).Brdf)
            );
            Assert.InRange((double)wins / names.Length, 0.9, 1);
        }
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void BestRanksTheTrueModelFirstOnAnyNumberOfThreads()
    {
        const string Truth = "ward:rd=0.3/0.2/0.1,rs=0.1,alpha=0.12";
        JsonArray fits = JsonNode.Parse(
            Succeed("fit", Truth, "--model", "best", "--json", "--threads", "3", "-o", PathTo("best.json"))
        )!["fits"]!.AsArray();
        Assert.Equal(("ward", 7), ((string?)fits[0]!["model"], (int)fits[0]!["parameters"]!));
        Assert.Equal(Templates.Candidates.Count(), fits.Count);
        Succeed("fit", Truth, "--model", "ward", "--threads", "1", "-o", PathTo("one.json"));
        Assert.Equal(File.ReadAllBytes(PathTo("best.json")), File.ReadAllBytes(PathTo("one.json")));
    }

    [Fact]
    public void MissingCellsAreLeftOut()
    {
        const string Truth = "cook-torrance:rd=0.3,rs=0.7,f0=0.2,m=0.2";
        Succeed("convert", Truth, PathTo("table.binary"));
        byte[] bytes = File.ReadAllBytes(PathTo("table.binary"));
        Span<double> cells = System.Runtime.InteropServices.MemoryMarshal.Cast<byte, double>(bytes.AsSpan(12));
        for (int i = 0; i < cells.Length; i++)
        {
            cells[i] = i / 180 % 90 is > 30 and < 70 ? -1 : cells[i];
        }

        AssertRecovered(
            Material.Load(Truth).ToJson()!,
            FitOf(Material.Load(Write("gaps.binary", bytes)), "cook-torrance").Material.ToJson()!,
            ""
        );
    }

    [Theory]
    [InlineData("gxx", "Did you mean 'ggx'")]
    [InlineData("mirror", "perfect mirror")]
    [InlineData("ggx:alpha=7", "outside the range")]
    [InlineData("normal-mapped", "normals")]
    public void WhatCannotBeFittedIsRefused(string model, string words) =>
        Refuse(words, "fit", "gold", "--model", model, "-o", PathTo("a.json"));
}
