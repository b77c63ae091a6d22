using Lustra.Analysis;
using Lustra.SphereSets;

namespace Lustra.Tests.SphereSets;

public class BakeQualityTests
{
    public static TheoryData<string> Names => [.. Outside.RglMaterials];

    public static TheoryData<string> Sample =>
        [.. Sweep.Over(Outside.RglMaterials, "cc_green_malachite", "chm_mint", "paper_white")];

    [Theory]
    [MemberData(nameof(Sample))]
    [Trait(Tier.Name, Tier.Slow)]
    [Trait(Sweep.Name, Sweep.Sample)]
    public void ClassicSetsScoreAsASeparateImplementationDoes(string name)
    {
        Brdf source = Outside.Rgl(name);
        double Score(params float[] angles) =>
            ProbeScore.Measure(
                source,
                SphereSet.Bake(source, new() { Layout = SphereSetLayout.Classic, Angles = angles })
            );

        Close.To(Published(name, column: 1), Score(0, 45, 90, 135), 0, 0.05);
        Close.To(Published(name, column: 2), Score(0, 30, 60, 90, 120, 150), 0, 0.05);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void TheScoreOfANeuralFitMatchesASeparateImplementation(string name)
    {
        string fit = Directory
            .GetFiles(Outside.Data("nbrdf/rgl"))
            .Single(path => Path.GetFileNameWithoutExtension(path).Replace("_rgb", "") == name);
        Close.To(Published(name, column: 4), ProbeScore.Measure(Outside.Rgl(name), Material.Load(fit).Brdf), 0, 0.05);
    }

    [Theory]
    [InlineData(32768, 47.5)]
    [InlineData(2700, 40)]
    [Trait(Tier.Name, Tier.Slow)]
    public void AlignedSetsReachTheirMeanScoreWithinTheBudget(int bytes, double decibels)
    {
        Assert.InRange(Outside.RglMaterials.Max(name => Prepared.Set(name, bytes).FileBytes), 1, bytes);
        Assert.InRange(
            Outside.RglMaterials.Average(name => ProbeScore.Measure(Outside.Rgl(name), Prepared.Set(name, bytes))),
            decibels,
            100
        );
    }

    [Theory]
    [MemberData(nameof(Names))]
    [Trait(Tier.Name, Tier.Slow)]
    public void ADefaultSetBeatsSixClassicImagesByFourDecibels(string name) =>
        Assert.InRange(
            ProbeScore.Measure(Outside.Rgl(name), Prepared.Set(name, 32768)),
            Published(name, column: 2) + 4,
            100
        );

    [Theory]
    [MemberData(nameof(Sample))]
    [Trait(Tier.Name, Tier.Slow)]
    [Trait(Sweep.Name, Sweep.Sample)]
    public void SetsKeepTheAlbedoOfAMeasurement(string name)
    {
        AssertSameAlbedo(Outside.Rgl(name), Prepared.Set(name, 32768));
        AssertSameAlbedo(Outside.Rgl(name), Prepared.Set(name, 2700));
    }

    [Theory]
    [MemberData(nameof(Names))]
    [Trait(Tier.Name, Tier.Slow)]
    public void ADefaultSetKeepsTheAlbedoBetweenTheAnglesThatTheBakerHolds(string name)
    {
        // What a nearly head-on light meets is left out: chm_mint has a cusp there that no set of this size follows.
        double[] angles = [.. Enumerable.Range(0, 35).Select(step => 1.1 + (2.17 * step)), 71.5, 72];
        AssertSameAlbedo(Outside.Rgl(name), Prepared.Set(name), angles, litFrom: 20);
    }

    [Theory]
    [InlineData("ashikhmin-shirley:rd=0,rs=0.95/0.6/0.3,nu=1000000")]
    [InlineData("ashikhmin-shirley:rd=0.5/0/0.1,rs=0.04,nu=50000")]
    [InlineData("lambert:albedo=0")]
    [Trait(Tier.Name, Tier.Slow)]
    public void SetsKeepTheAlbedoOfExtremeModels(string model)
    {
        Brdf source = Material.Load(model).Brdf;
        SphereSet set = SphereSet.Bake(source);
        AssertSameAlbedo(source, set, [0, 13.3, 31.1, 45, 58.6, 70, 73.4]);
        Assert.InRange(ProbeScore.Measure(source, set), 45, 200);
    }

    internal static void AssertSameAlbedo(Brdf source, Brdf set, double[]? angles = null, double litFrom = 0)
    {
        // Finer than the baker's own quadrature, and at another azimuth, so that they share no node.
        var quadrature = new AlbedoQuadrature(480, 150);
        foreach (double angle in angles ?? [0, 45, 70])
        {
            Vector3 direction = Directions.FromDegrees(angle, 31);
            Close.To(
                quadrature.OverLights(source, direction),
                quadrature.OverLights(set, direction),
                0.03,
                0.005,
                $"viewed at {angle}"
            );
            if (angle >= litFrom)
            {
                Close.To(
                    quadrature.OverViews(source, direction),
                    quadrature.OverViews(set, direction),
                    0.03,
                    0.005,
                    $"lit at {angle}"
                );
            }
        }
    }

    private static double Published(string name, int column) =>
        Outside.Number(
            Outside.Rows(File.ReadAllText(Outside.Data("expected/probe-scores.csv"))).Single(row => row[0] == name)[
                column
            ]
        );
}
