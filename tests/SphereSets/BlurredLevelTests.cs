using Lustra.Analysis;
using Lustra.Imaging;
using Lustra.SphereSets;
using Lustra.SphereSets.Aligned;
using Lustra.SphereSets.Levels;
using Lustra.Training;
using static Lustra.Numerics.WideMath;
using Wide = System.Numerics.Vector<float>;

namespace Lustra.Tests.SphereSets;

public class BlurredLevelTests(ITestOutputHelper log)
{
    private static readonly Lazy<SphereSet> Mirror = new(() => SphereSet.Tabulate(Metal("0.004")));

    public static TheoryData<string> Sets => [.. StoredFiles.Sets];

    [Fact]
    public void TheSoftCosineIsTheMeanOfAClampedGaussian() =>
        Assert.All(Enumerable.Range(-12, 25), quarters =>
        {
            double mean = Enumerable
                .Range(-600, 1201)
                .Sum(i => Math.Max((quarters / 4.0) + (i / 100.0), 0) * Math.Exp(-i * i / 20_000.0) / 250.66283);
            Close.To(0.1 * mean, SoftCosine.Of(new(quarters / 40f), new(0.01f))[0], 0, 0.1 / 400);
        });

    [Fact]
    public void TheTwoBruteForceBlursAgree()
    {
        Brdf source = Material.Load("ashikhmin-shirley:rd=0.3,rs=0.2,nu=300").Brdf;
        Vector3 light = Directions.FromDegrees(110, 0);
        var probe = new BlurredProbe(source, light);
        Image summed = TrueBlur.Render(24, frame => TrueBlur.Sum(source, frame, light, 0.1f, side: 64));
        Assert.InRange(ImageScore.Measure(summed, TrueBlur.Render(24, probe, 0.1f)), 55, 200);
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    [Trait(Sweep.Name, Sweep.Sample)]
    public void StoredLevelsAndThoseMadeAtLoadScore45DecibelsOnMeasurements()
    {
        float[] slopes = [0.012f, 0.025f, 0.07f, 0.1f];
        var errors = (
            from name in Sweep.Over(Outside.RglMaterials, "aurora_white", "cc_green_malachite", "ilm_solo_m_68")
            let plain = Prepared.Set(name)
            let stored = WithLevels(plain, Outside.Rgl(name))
            from phi in Sweep.Over(ProbeScore.Angles, 22, 83, 143)
            let light = Directions.FromDegrees(phi, 0)
            let probe = new BlurredProbe(Outside.Rgl(name), light)
            from slope in slopes
            let truth = TrueBlur.Render(48, probe, slope)
            from set in (SphereSet[])[plain, stored]
            select (Name: name, Way: (slope, IsStored: set == stored), Error: TrueBlur.Error(truth, set, light, slope))
        ).ToArray();
        Assert.All(errors.GroupBy(row => row.Way), way =>
        {
            double mean = way.GroupBy(row => row.Name, row => row.Error)
                .Average(material => ScoreCurve.Decibels(material.Average()));
            log.WriteLine($"{way.Key}: {mean:F1} dB");
            Assert.InRange(mean, 45, 100);
        });
    }

    // Noise shows a wrong turn or hand, which a smooth material might hide.
    [Theory]
    [InlineData(1, true, false)]
    [InlineData(1, false, true)]
    [InlineData(2, true, true)]
    [InlineData(4, false, true)]
    public void AGrainOfAnySymmetryIsBlurredWhereItLies(int quadrants, bool isReciprocal, bool isHanded)
    {
        SphereSet set = AnisotropicFileTests.Noise(new(quadrants, isReciprocal, isHanded));
        var (blurred, sharp) = Scores(set, 0.1f);
        Assert.InRange(blurred, Math.Max(sharp + 3, 35), 100);
    }

    [Theory]
    [InlineData("classic-v1.ktx2", 38)]
    [InlineData("aligned-v1.ktx2", 45)]
    [InlineData("anisotropic-v1-taps-v1.ktx2", 40)]
    public void OlderFilesGetLevels(string name, double decibels)
    {
        SphereSet set = SphereSet.Load(StoredFiles.PathOf(name));
        Assert.Empty(set.StoredSlopes);
        var (blurred, sharp) = Scores(set, 0.07f);
        Assert.InRange(blurred, Math.Max(sharp + 1, decibels), 100);
    }

    [Theory]
    [MemberData(nameof(Sets))]
    public void WithNoVarianceTheSetIsSharpAndWithAnyItIsFinite(string name)
    {
        SphereSet set = SphereSet.Load(StoredFiles.PathOf(name));
        Assert.All(Seeded.Pairs(100), pair =>
            Close.To(
                set.Evaluate(pair.Light, pair.View) * pair.Light.Z,
                set.ShadeBlurred(new(pair.Light), new(pair.View), Wide.Zero, new(pair.Light.Z))[0],
                1e-3,
                1e-6
            )
        );

        Vector3[] edges = [Vector3.UnitZ, -Vector3.UnitZ, Vector3.UnitX, -Vector3.UnitX, Vector3.UnitY];
        Assert.All(
            from light in edges
            from view in edges
            from variance in (float[])[0, 1e-6f, 0.01f, 100]
            let cosine = SoftCosine.Of(new(light.Z), new(variance))
            select set.ShadeBlurred(new(light), new(view), new(variance), cosine)[0],
            value => Assert.True(value.Min >= 0 && float.IsFinite(value.Max), $"{value}")
        );
    }

    [Fact]
    public void BlackStaysBlack()
    {
        SphereSet black = AlignedSet.FromPacked(new(2, 2, 2), new uint[8], new(1, 0, 0, 1, 1), "");
        Assert.All(black.Stored.Levels.Roots, root => Assert.Equal(0, root));
    }

    // The lamp's light that the ball sends to the viewer, summed on rings about the highlight.
    [Theory]
    [InlineData(20)]
    [InlineData(110)]
    public void AMirrorKeepsItsEnergyAtEverySlope(float phi)
    {
        Vector3 light = Directions.FromDegrees(phi, 0);
        Frame about = Frame.About(new(Directions.FromDegrees(phi / 2, 0)));
        double Energy(float slope) =>
            Enumerable
                .Range(0, 200 * 32 / Lanes)
                .Sum(packet =>
                {
                    float tilt = 1e-4f * MathF.Exp(0.049f * (packet * Lanes / 32));
                    Wide azimuth = Counting(packet * Lanes) * (MathF.Tau / 32);
                    Vector3Wide normal = about.ToWorld(Vector3Wide.FromAngles(new(tilt), azimuth));
                    Wide pixel = TrueBlur.Shade(Mirror.Value, Frame.About(normal), light, new(slope * slope)).G;
                    return (double)Vector.Sum(Where(normal.Z > 0, pixel * normal.Z)) * tilt * MathF.Sin(tilt);
                });

        double sharp = Energy(0);
        double[] shares = [.. Enumerable.Range(0, 28).Select(step => Energy(0.0005f * MathF.Pow(1.24f, step)) / sharp)];
        log.WriteLine(string.Join(' ', shares.Select(share => $"{share:F2}")));
        Assert.All(shares, share => Assert.InRange(share, 0.93, 1.05));
    }

    // A pixel of a ball of 32 spans a slope of 1 / 16, of which its Gaussian takes a half.
    [Fact]
    public void ASmallMirrorBallDoesNotFlicker()
    {
        double Flicker(float slope)
        {
            double[] totals =
            [
                .. from step in Enumerable.Range(0, 16)
                let light = Directions.FromDegrees(20 + (step / 2f), 3 * step)
                select TrueBlur
                    .Render(32, frame => TrueBlur.Shade(Mirror.Value, frame, light, new(slope * slope)))
                    .Data.Sum(pixel => (double)pixel.Y),
            ];
            return (totals.Max() - totals.Min()) / totals.Average();
        }

        Assert.InRange(Flicker(0), 1, double.MaxValue);
        Assert.InRange(Flicker(1 / 32f), 0, 0.15);
    }

    [Fact]
    public void TheSunIsNotSmeared()
    {
        const float Slope = 0.001f;
        Vector3 light = Directions.FromDegrees(30, 0);
        Frame frame = Frame.About(Vector3Wide.FromAngles((Counting(0) * 0.002f) + (MathF.PI / 12), Wide.Zero));
        Wide truth = TrueBlur.Sum(Metal("0.004"), frame, light, Slope, side: 32).G,
            drawn = TrueBlur.Shade(Mirror.Value, frame, light, new(Slope * Slope)).G;
        Assert.All(Enumerable.Range(0, Lanes), lane => Close.To(truth[lane], drawn[lane], 0.15));
    }

    private static Brdf Metal(string alpha) => Material.Load($"ggx:alpha={alpha}").Brdf;

    // As a default bake adds them.
    private static SphereSet WithLevels(SphereSet plain, Brdf source)
    {
        SphereSet set = TrueBlur.WithoutLevels(plain);
        set.Stored.FileLevels = LevelBaker.Bake(source, set.Stored, new BakeOptions().MaxBytes - set.FileBytes, 0);
        Assert.NotEmpty(set.StoredSlopes);
        return set;
    }

    // Against the true blur of the set's own sharp texels.
    private (double Blurred, double Sharp) Scores(SphereSet set, float slope)
    {
        var errors = (
            from phi in (float[])[22, 67, 128]
            let light = Directions.FromDegrees(phi, phi)
            let truth = TrueBlur.Render(24, frame => TrueBlur.Sum(set, frame, light, slope, side: 24))
            select (Blurred: TrueBlur.Error(truth, set, light, slope), Sharp: TrueBlur.Error(truth, set, light, 0))
        ).ToArray();
        double blurred = ScoreCurve.Decibels(errors.Average(error => error.Blurred)),
            sharp = ScoreCurve.Decibels(errors.Average(error => error.Sharp));
        log.WriteLine($"{blurred:F1} dB, and {sharp:F1} with no blur");
        return (blurred, sharp);
    }
}
