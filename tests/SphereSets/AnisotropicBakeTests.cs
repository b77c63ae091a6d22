using System.Text.Json.Nodes;
using Lustra.Analysis;
using Lustra.Imaging;
using Lustra.Rendering;
using Lustra.Runtime;
using Lustra.SphereSets;

namespace Lustra.Tests.SphereSets;

[Trait(Tier.Name, Tier.Slow)]
public class AnisotropicBakeTests(ITestOutputHelper log) : ScratchTest
{
    [Fact]
    public void TheDefaultSetsAreSmallAndScoreWell()
    {
        double[] scores = Array.ConvertAll(Grained.Five, name =>
            ProbeScore.MeasureTurned(Grained.Source(name), Grained.Set(name))
        );
        log.WriteLine(string.Join(" ", scores.Select(score => $"{score:F1}")));
        Assert.All(Grained.Five, name => Assert.InRange(Grained.Set(name).FileBytes, 50_000, 65_536));
        Assert.InRange(scores.Min(), 46, 100);
        Assert.InRange(scores.Average(), 56, 100);
    }

    [Fact]
    [Trait(Sweep.Name, Sweep.Sample)]
    public void AQuarterOfTheBudgetStillHoldsThemAndTheirTableOnAnyNumberOfThreads()
    {
        static SphereSet Quarter(string name, int threads) =>
            SphereSet.Bake(Grained.Source(name), new() { MaxBytes = 16384, Threads = threads });

        string[] names = Sweep.Over(Grained.Five, "satin");
        SphereSet[] sets = Array.ConvertAll(names, name => Quarter(name, threads: 1));
        Assert.All(sets, set => Assert.True(set.FileBytes <= 16384 && set.EnvironmentLookUps is [8, 16]));
        double mean = names.Zip(sets, (name, set) => ProbeScore.MeasureTurned(Grained.Source(name), set)).Average();
        Assert.InRange(mean, 42, 100);
        Assert.Equal(sets[0].ToBytes(), Quarter(names[0], threads: 3).ToBytes());
    }

    [Theory]
    [InlineData(Grained.Brushed)]
    [InlineData("satin")]
    [InlineData(Grained.Slanted)]
    public void TheAlbedoHoldsAtEveryAzimuthAndTheSetPassesItsChecks(string name)
    {
        var random = new Random(1);
        for (int i = 0; i < 16; i++)
        {
            Vector3 view = Directions.FromDegrees(75 * Math.Sqrt(random.NextDouble()), 360 * random.NextDouble());
            Close.To(Grained.Source(name).Albedo(view), Grained.Set(name).Albedo(view), 0.03, 0.005, $"at {view}");
        }

        Assert.All(BrdfCheck.Run(Grained.Set(name)).Checks, result => Assert.Equal(CheckStatus.Pass, result.Status));
    }

    [Fact]
    public void AGrainAtAnAngleCostsNothing()
    {
        Brdf upright = Grain.Turn(Grained.Source(Grained.Slanted), -31);
        Assert.Equal(-17.3, Grain.Find(Grained.Turned(upright, 72.7f)), tolerance: 0.05);
        Assert.InRange(ProbeScore.MeasureTurned(Grained.Turned(upright, 31), Grained.Set(Grained.Slanted)), 54, 100);
    }

    [Fact]
    public void ALetterKeepsItsShape()
    {
        // Lit head-on, the middle of the ball shows the image itself, 25 degrees of normal from centre to edge.
        SphereSet set = Grained.Set(Grained.Letter);
        float reach = MathF.Sin(25 * Directions.Degree);

        // The outline lies where the picture, under the score's tone curve, is half as bright as the letter.
        static double Shown(Brdf brdf, Vector3 half) =>
            Math.Pow(1 - (1 / (1 + (Math.PI * brdf.Evaluate(half, half).G * half.Z))), 1 / 2.2);

        double bright = Shown(Grained.Source(Grained.Letter), Vector3.UnitZ);
        int both = 0,
            either = 0;
        for (int i = 0; i < 10_000; i++)
        {
            var (x, y) = (((i % 100) + 0.5f) / 100, ((i / 100) + 0.5f) / 100);
            Vector2 lean = new Vector2(1 - (2 * x), (2 * y) - 1) * reach;
            Vector3 half = new(lean, MathF.Sqrt(1 - lean.LengthSquared()));
            bool isLit = Shown(set, half) > 0.5 * bright,
                isPainted = Grained.IsInLetter(x, y);
            (both, either) = (both + (isLit && isPainted ? 1 : 0), either + (isLit || isPainted ? 1 : 0));
        }

        log.WriteLine($"{both} of {either}");
        Assert.InRange((double)both / either, 0.75, 1);
        Assert.True(BrdfCheck.Run(set).Passed);
    }

    [Fact]
    [Trait(Sweep.Name, Sweep.Sample)]
    public void UnderSkiesThatTheFitNeverSawTheHighlightStretches()
    {
        double Score(string name, EnvironmentDetail detail) =>
            UnderSkies.Skies.Average(sky =>
                EnvironmentScore.Measure(
                    UnderSkies.Truth(name, sky),
                    RealTimeProbe.Render(Grained.Set(name), Prepared.Sky(sky), 64, detail)
                )
            );

        string[] names = Sweep.Over([.. Grained.Five, Grained.Slanted], Grained.Brushed, "satin", Grained.Slanted);
        foreach (string name in names)
        {
            var (high, low) = (Score(name, EnvironmentDetail.High), Score(name, EnvironmentDetail.Low));
            log.WriteLine($"{name}: {high:F1} dB, and {low:F1} at low");
            Assert.InRange(high, Math.Max(32, low), 100);
        }
    }

    [Theory]
    [InlineData(Grained.Brushed)]
    [InlineData(Grained.Slanted)]
    public void AUniformSkyShowsTheAlbedo(string name)
    {
        Image frame = RealTimeProbe.Render(Grained.Set(name), EnvironmentMap.Load("white"), 32);
        foreach (var (x, y) in ((int, int)[])[(16, 16), (24, 16), (16, 3), (6, 25), (29, 10)])
        {
            Vector3 view = Probe.FrameAt(Probe.Normals(32, x, y, out _)).ToLocal(new(Vector3.UnitZ))[0];
            Close.To(Grained.Source(name).Albedo(view), frame[x, y], 0.03, 0.005, $"at {x}, {y}");
        }
    }

    [Fact]
    public void TheSmallestBudgetIsKept() =>
        Assert.InRange(
            SphereSet
                .Bake(
                    Grained.Source(Grained.Slanted),
                    new()
                    {
                        MaxBytes = 2048,
                        Layout = SphereSetLayout.Anisotropic,
                        Origin = new('x', 99),
                    }
                )
                .FileBytes,
            1800,
            2048
        );

    [Fact]
    public void ABudgetWithNoRoomForAGrainAndItsTableSaysSo()
    {
        string[] line = ["bake", "satin", "--max-bytes", "2047", "-o", PathTo("set.ktx2")];
        Refuse("allow at least 2048", [.. line, "--layout", "anisotropic"]);
        Assert.Contains("no room for a grain", Run(line).Error);
        Assert.True(SphereSet.Load(PathTo("set.ktx2")) is { IsIsotropic: true, Table: not null });
    }

    [Fact]
    public void WhatIsNearlyIsotropicGetsThatLayoutAndSaysSo()
    {
        string[] bake =
        [
            "bake",
            "ggx:rd=0.3,f0=0.04,alpha=0.2,alpha-y=0.201",
            "-o",
            PathTo("set.ktx2"),
            "--max-bytes",
            "6000",
        ];
        Assert.Contains("--layout anisotropic keeps its grain", Run(bake).Error);
        Assert.Equal(SphereSetLayout.Aligned, SphereSet.Load(PathTo("set.ktx2")).Layout);
        Succeed([.. bake, "--layout", "anisotropic"]);
        Assert.Equal(SphereSetLayout.Anisotropic, SphereSet.Load(PathTo("set.ktx2")).Layout);
    }

    [Fact]
    public void BakeAndCompareGiveTheTurnedScoreBesideTheProbeScore()
    {
        string set = PathTo("set.ktx2"),
            printed = Succeed("bake", Grained.Brushed, "-o", set, "--max-bytes", "3000");
        JsonNode scores = JsonNode.Parse(Succeed("compare", Grained.Brushed, set, "--json"))!;
        Assert.Contains(
            FormattableString.Invariant(
                $"probe score {(double)scores["psnr"]!:F2} dB, turned score {(double)scores["turnedPsnr"]!:F2} dB"
            ),
            printed
        );

        // The definition, from plain probe scores of materials that are turned by hand.
        double error = Enumerable
            .Range(0, 8)
            .Average(turn =>
                Math.Pow(
                    10,
                    -0.1
                        * ProbeScore.Measure(
                            Grained.Turned(Grained.Source(Grained.Brushed), 22.5f * turn),
                            Grained.Turned(SphereSet.Load(set), 22.5f * turn)
                        )
                )
            );
        Assert.Equal(-10 * Math.Log10(error), (double)scores["turnedPsnr"]!, tolerance: 0.02);
        Assert.Null(JsonNode.Parse(Succeed("compare", "gold", "copper", "--json"))!["turnedPsnr"]);
    }
}
