using Lustra.Analysis;
using Lustra.Rendering;
using Lustra.Runtime;
using Lustra.SphereSets;

namespace Lustra.Tests.Reflectance;

public class PeakTests
{
    public static TheoryData<int> BakedExponents => [.. Sweep.Over([2000, 10_000], 10_000)];

    private static Brdf Retroreflector(int n) => Material.Load($"lafortune:rd=0.1,cx=1,cz=1,rs=0.3,n={n}").Brdf;

    // A normalised Phong lobe that clears the horizon reflects its scale times the cosine of its axis.
    private static Rgb Expected(double degrees) => new((float)(0.1 + (0.3 * double.CosPi(degrees / 180))));

    [Theory]
    [InlineData(300)]
    [InlineData(2000)]
    [InlineData(10_000)]
    [InlineData(1_000_000)]
    public void ARetroreflectorHasItsAlbedo(int n) =>
        Assert.All((double[])[0, 0.5, 3, 20, 45, 70], angle =>
            Close.To(Expected(angle), Retroreflector(n).Albedo(Directions.FromDegrees(angle, 33)), 0.005)
        );

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void PeaksOffThePlaneOfIncidenceAreFoundToo(bool isIsotropic)
    {
        // At the view's own zenith, a quarter turn to one side or to both.
        static float Lobe(Vector3 light, Vector3 view, float side)
        {
            double cos = 1 - (Vector3.DistanceSquared(light, new(-side * view.Y, side * view.X, view.Z)) / 2.0);
            return (float)(10_002 / (2 * Math.PI) * Math.Pow(cos, 10_000));
        }

        var coarse = new AlbedoQuadrature(96, 64);
        Brdf brdf = Brdf.FromFunction(
            (light, view) =>
                new((0.1f / MathF.PI) + (0.15f * (Lobe(light, view, 1) + Lobe(light, view, isIsotropic ? -1 : 1)))),
            isIsotropic
        );
        Assert.All((double[])[30, 60], angle =>
            Close.To(Expected(angle), coarse.OverLights(brdf, Directions.FromDegrees(angle, 0)), 0.01)
        );
    }

    [Theory]
    [InlineData("lambert")]
    [InlineData("chrome")]
    [InlineData("yellow-plastic")]
    [InlineData("brushed-metal")]
    public void AHighlightIsNoSuchPeak(string material) => Assert.False(Material.Load(material).Brdf.HasPeaks);

    [Theory]
    [MemberData(nameof(BakedExponents))]
    [Trait(Tier.Name, Tier.Slow)]
    [Trait(Sweep.Name, Sweep.Sample)]
    public void ItsSetKeepsThePeakAndTheAlbedoUnderAWhiteSky(int n)
    {
        Brdf source = Retroreflector(n);
        SphereSet set = SphereSet.Bake(source);
        Assert.All((double[])[0, 20, 45, 70], angle =>
        {
            Vector3 view = Directions.FromDegrees(angle, 0);
            Close.To(Expected(angle), set.Albedo(view), 0.02);
            Close.To(Expected(angle), set.SampledAlbedo(view, 1024), 0.03);
            Close.To(source.Evaluate(view, view), set.Evaluate(view, view), 0.1);
        });
        Assert.InRange(ChiSquare.PValue(set, Directions.FromDegrees(45, 20)), 1e-3, 1);
        EnvironmentMap white = EnvironmentMap.Load("white");
        Assert.InRange(EnvironmentScore.Measure(source, set, white, EnvironmentDetail.High), 45, 200);
    }
}
