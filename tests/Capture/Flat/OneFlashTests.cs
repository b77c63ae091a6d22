using System.Globalization;
using Lustra.Capture.Flat;
using Lustra.Capture.Flat.Methods;
using Lustra.Capture.Flat.Solver;
using Lustra.Tests.Support.Flat;

namespace Lustra.Tests.Capture.Flat;

public class OneFlashTests : FlatTest
{
    private static readonly Vector3 Red = new(0.3f, 0.08f, 0.04f);

    private static readonly Swatch Mottled = new(place =>
        new(Red * MathF.Exp(0.2f * FlashShot.Waves(place, 0.05f)), 0, 0.2f, Vector3.UnitZ)
    );

    [Theory]
    [InlineData(0.08f, 0.05f, 0.15f, 0.4f, 28, 0, false)]
    [InlineData(0.15f, 0.3f, 0.08f, 0.04f, 28, 0.05f, true)]
    [InlineData(0.3f, 0.6f, 0.6f, 0.6f, 50, 0.2f, false)]
    [InlineData(0.6f, 0.1f, 0.4f, 0.1f, 24, -0.1f, false)]
    public void AUniformSampleGetsUniformMaps(
        float roughness,
        float r,
        float g,
        float b,
        int lens,
        float spot,
        bool hasPartner
    )
    {
        Vector3 color = new(r, g, b);
        FlashShot shot = new(FlashShot.Uniform(color, roughness))
        {
            FocalLength = lens,
            Spot = new(spot, spot / 2),
            HasPartner = hasPartner,
        };
        Swatch maps = Solve(shot);
        Assert.All(shot.Ring(0, 1).Select(maps.At), found =>
        {
            Assert.Equal(roughness, found.Roughness, 0.05f);
            Assert.Equal(0, found.Metallic);
            Assert.InRange(found.Normal.Z, 0.9999f, 1);
            Assert.InRange(Vector3.Distance(found.Color, color), 0, 0.2f * color.Length());
        });
        float[] means =
        [
            .. Enumerable
                .Range(0, 10)
                .Select(i => shot.Ring(0.03f * i, 0.03f * (i + 1)).Average(at => maps.At(at).Color.Length())),
        ];
        Assert.InRange(means.Max() / means.Min(), 1, 1.02);
    }

    [Theory]
    [InlineData(0.35f, null, 1)]
    [InlineData(0.9f, null, 0)]
    [InlineData(0.9f, "yes", 1)]
    [InlineData(0.35f, "no", 0)]
    public void OnlyAColouredHighlightOrTheUserMakesAMetal(float blue, string? stated, float metallic)
    {
        Vector3 color = new(0.9f, (0.9f + blue) / 2, blue);
        FlashShot shot = new(FlashShot.Uniform(color, 0.4f, metallic: 1), 96) { Exposure = 0.1f };
        Swatch maps = Solve(shot, stated is null ? [] : ["--metal", stated]);
        Assert.All(shot.Ring(0, 1).Select(maps.At), found =>
        {
            Assert.Equal(metallic, found.Metallic, 0.01f);
            Assert.InRange(metallic * Vector3.Distance(found.Color, color), 0, 0.12);
            Assert.Equal(0.4f, found.Roughness, 0.1f);
        });
    }

    [Fact]
    public void APatternIsKeptAndGoesOnUnderTheHighlightAtAnySize()
    {
        FlashShot shot = new(Mottled, 256) { Spot = new(0.05f, 0) };
        Swatch maps = Solve(shot);
        float[] Reds(Swatch swatch, Vector2[] places) => [.. places.Select(place => swatch.At(place).Color.X)];

        var (inner, outer) = (shot.Ring(0, 0.07f), shot.Ring(0.15f, 1));
        Assert.InRange(Correlation(Reds(maps, outer), Reds(Mottled, outer)), 0.97, 1);
        Close.To(Reds(maps, outer).Average(), Reds(maps, inner).Average(), 0.07);
        Close.To(Deviation(Reds(maps, outer)), Deviation(Reds(maps, inner)), 0.25);

        var small = Picture.Read(Path.Combine(Maps, "basecolor.png")).Shrunk(64);
        Solve(shot, "--size", "512");
        var large = Picture.Read(Path.Combine(Maps, "basecolor.png")).Shrunk(64);
        Assert.InRange(
            small.Pixels.Zip(large.Pixels, Vector3.Distance).Count(by => by > 0.05f),
            0,
            0.02 * small.Pixels.Length
        );
    }

    [Fact]
    public void BumpsBecomeNormalsThatFavourNoDirection()
    {
        Swatch truth = new(place => new(new(0.05f, 0.15f, 0.4f), 0, 0.35f, FlashShot.Bumps(place, 0.03f, 0.06f)));
        FlashShot shot = new(truth, 256);
        Swatch maps = Solve(shot);
        float[] Slopes(Swatch swatch, Vector2[] places, bool isAround) =>
            [
                .. places.Select(at =>
                    Vector2.Dot(swatch.At(at).Normal.AsVector2(), Vector2.Normalize(isAround ? new(-at.Y, at.X) : at))
                ),
            ];

        var (inner, outer) = (shot.Ring(0, 0.1f), shot.Ring(0.15f, 1));
        foreach (bool isAround in (bool[])[false, true])
        {
            Assert.InRange(Correlation(Slopes(maps, outer, isAround), Slopes(truth, outer, isAround)), 0.6, 1);
            Assert.All([inner, outer], places => Close.To(0.06, Deviation(Slopes(maps, places, isAround)), 0.3));
        }

        Assert.InRange(Deviation([.. shot.Ring(0, 1).Select(at => maps.At(at).Color.Z)]), 0, 0.01);
        Assert.Equal(0.35f, maps.At(default).Roughness, 0.1f);
    }

    [Fact]
    public void HiddenPatchesOfARegularPatternAreRestored()
    {
        Swatch truth = new(at =>
            new(Red * (1 + (0.4f * float.SinPi(32 * at.X) * float.SinPi(24 * at.Y))), 0, 0.3f, Vector3.UnitZ)
        );
        FlashShot shot = new(truth);
        Shoot shoot = TwoShotMethod.Read(new(shot.Save(Photos), new FlatOptions()), default);
        bool IsHidden(int i) => ((i % shot.Width / 12) + (i / shot.Width / 12)) % 6 == 5;
        TexelGrid grid = (shoot with { Shots = [shoot.Shots[0].Times(i => new(IsHidden(i) ? float.NaN : 1))] })
            .Solve(0, default)
            .Grid;
        float[] found = [.. grid.Rasters[0].Values.Where((_, i) => IsHidden(i))],
            wanted = [.. shot.Ring(0, 1).Where((_, i) => IsHidden(i)).Select(at => truth.At(at).Color.X)];
        Assert.InRange(Correlation(found, wanted), 0.9, 1);
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void TwoShotsKeepTwoFinishes()
    {
        Swatch truth = new(at =>
            float.SinPi((16 * at.X) + 0.3f) * float.SinPi((16 * at.Y) + 0.2f) > 0
                ? new(new(0.05f, 0.15f, 0.4f), 0, 0.25f, Vector3.UnitZ)
                : new(new(0.5f, 0.45f, 0.3f), 0, 0.6f, Vector3.UnitZ)
        );
        FlashShot shot = new(truth, 128) { HasPartner = true };
        Swatch maps = Solve(shot, "--method", "two-shot");
        Vector2[] places = shot.Ring(0, 1);
        Assert.InRange(
            Correlation(
                [.. places.Select(at => maps.At(at).Roughness)],
                [.. places.Select(at => truth.At(at).Roughness)]
            ),
            0.8,
            1
        );
    }

    [Theory]
    [InlineData("black-leather", 0.2f, 0.45f, 0.003f, 0.05f)]
    [InlineData("red-wood", 0.15f, 0.35f, 0.05f, 0.3f)]
    [InlineData("white-panel", 0.06f, 0.3f, 0.6f, 1)]
    [Trait(Tier.Name, Tier.Slow)]
    public void RealGlossesShowNoFlash(string name, float smoothest, float roughest, float darkest, float brightest)
    {
        Capture(Outside.Data($"flat/flash-gloss/{name}.jpg"), "--size", "256");
        var maps = Swatch.Read(Maps);
        FlashShot frame = new(maps, 256);
        Patch[] inner = [.. frame.Ring(0, 0.12f).Select(maps.At)],
            outer = [.. frame.Ring(0.2f, 1).Select(maps.At)];
        Assert.All([.. inner, .. outer], found => Assert.InRange(found.Roughness, smoothest, roughest));
        Assert.InRange(outer.Average(found => found.Color.X), darkest, brightest);
        Close.To(outer.Average(found => found.Color.Length()), inner.Average(found => found.Color.Length()), 0.1);
        Assert.Equal(
            Deviation([.. outer.Select(one => one.Normal.X)]),
            Deviation([.. inner.Select(one => one.Normal.X)]),
            0.015
        );
    }

    private static double Deviation(float[] values) =>
        MathNet.Numerics.Statistics.ArrayStatistics.StandardDeviation(values);

    private static double Correlation(float[] a, float[] b) =>
        MathNet.Numerics.Statistics.Correlation.Pearson(a.Select(v => (double)v), b.Select(v => (double)v));

    private Swatch Solve(FlashShot shot, params string[] flags)
    {
        string lens = shot.FocalLength.ToString(CultureInfo.InvariantCulture);
        Capture(shot.Save(Photos), ["--focal-length", lens, .. flags]);
        return Swatch.Read(Maps);
    }
}
