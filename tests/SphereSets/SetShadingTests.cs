using Lustra.SphereSets;

namespace Lustra.Tests.SphereSets;

public class SetShadingTests
{
    private static readonly Brdf Glossy = Material.Load("ashikhmin-shirley:rd=0,rs=1,nu=400").Brdf,
        Matte = Material.Load("lambert:albedo=1").Brdf;

    // The paper's Figure 4: a light at 60 degrees, between images at 45 and 90.
    [Theory]
    [InlineData("full", 2)]
    [InlineData("half", 1)]
    [InlineData("blended", 1)]
    public void OnlyEquationTwoDoublesTheHighlight(string morph, int highlights)
    {
        float[] row = AlongTheEquator(Classic(Glossy, morph), phi: 60);
        Assert.Equal(
            highlights,
            Enumerable.Range(1, row.Length - 2).Count(i => row[i] > 1 && row[i] > row[i - 1] && row[i] >= row[i + 1])
        );
    }

    [Fact]
    public void HalfAnglesSpoilDiffuseShadingMost()
    {
        float[] truth = AlongTheEquator(Matte, phi: 60);
        float Error(string morph) =>
            AlongTheEquator(Classic(Matte, morph), phi: 60).Zip(truth, (a, b) => MathF.Abs(a - b)).Take(130).Max();

        Assert.InRange(Error("full"), 0, 0.015);
        Assert.True(Error("half") > Error("blended"));
    }

    [Fact]
    public void PastTheLastImageTheNormalTurnsThreeQuarters()
    {
        // The image at 90 degrees shows max(nx, 0); a light at 130 turns the normal by -30 degrees.
        SphereSet set = SphereSet.Bake(Matte, new() { Layout = SphereSetLayout.Classic, Angles = [0, 90] });
        Close.To(0.995 * Math.Sin(double.DegreesToRadians(70 - 30)), AlongTheEquator(set, phi: 130)[89 + 70], 0.003);
    }

    [Theory]
    [InlineData(128)]
    [InlineData(1031)]
    public void ABatchGivesEachValueAsItIsAloneAndWritesNoOther(int count)
    {
        SphereSet set = SphereSet.Tabulate(Glossy);
        var random = new Random(1);
        Vector3[] odd =
        [
            Vector3.UnitZ,
            -Vector3.UnitZ,
            Vector3.UnitX,
            Vector3.Zero,
            new(float.NaN),
            Directions.FromDegrees(40, 0),
        ];
        Vector3[] Some() =>
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(_ =>
                        random.Next(3) == 0
                            ? odd[random.Next(odd.Length)]
                            : Directions.FromDegrees(100 * random.NextDouble(), 360 * random.NextDouble())
                    ),
            ];
        var (lights, views, values) = (Some(), Some(), new Rgb[count + 1]);
        values[^1] = new(7);
        set.Evaluate(lights, views, values.AsSpan(0, count));
        Assert.All(Enumerable.Range(0, count), i => Close.To(set.Evaluate(lights[i], views[i]), values[i], 2e-3, 1e-6));
        Assert.Equal(new(7), values[^1]);
    }

    [Fact]
    public void AWideFootprintReadsACoarserLevel()
    {
        SphereSet set = Classic(Matte, "blended");
        float Pixel(float spread) =>
            MathF.PI * set.Shade(new(Vector3.UnitZ), new(Vector3.UnitZ), new() { NormalSpread = new(spread) }).R[0];

        Close.To(1, Pixel(0), 0.003);
        Close.To(Math.PI / 6, Pixel(2), 0.01);
        Close.To((Pixel(0.5f) + Pixel(1)) / 2, Pixel(MathF.Sqrt(0.5f)), 0.001);
    }

    [Theory]
    [InlineData(SphereSetLayout.Aligned)]
    [InlineData(SphereSetLayout.Classic)]
    public void ValuesAreContinuousWhereTheAzimuthHasNoMeaning(SphereSetLayout layout)
    {
        SphereSet set = SphereSet.Bake(
            Material.Load("ashikhmin-shirley:nu=30").Brdf,
            new() { Layout = layout, MaxBytes = 4000 }
        );
        Vector3 view = Directions.FromDegrees(40, 20);
        foreach (double lightPhi in (double[])[20, 200])
        {
            Rgb center = set.Evaluate(Directions.FromDegrees(40, lightPhi), view);
            Assert.All([(0.01, 0), (-0.01, 0), (0, 0.01)], ((double Theta, double Phi) step) =>
                Close.To(center, set.Evaluate(Directions.FromDegrees(40 + step.Theta, lightPhi + step.Phi), view), 0.01)
            );
        }
    }

    private static SphereSet Classic(Brdf source, string morph) =>
        SphereSet.Bake(
            source,
            new()
            {
                Layout = SphereSetLayout.Classic,
                Angles = [0, 45, 90, 135],
                Morph = morph,
            }
        );

    // One pixel for each degree of the normal, from -89 to 89.
    private static float[] AlongTheEquator(Brdf brdf, double phi) =>
        [
            .. Enumerable
                .Range(-89, 179)
                .Select(angle =>
                    Probe
                        .Shade(
                            brdf,
                            Probe.FrameAt(new(Directions.FromDegrees(angle, 0))),
                            Directions.FromDegrees(phi, 0)
                        )
                        .R[0]
                ),
        ];
}
