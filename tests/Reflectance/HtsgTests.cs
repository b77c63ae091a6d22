using Lustra.Analysis;
using Lustra.Reflectance.Terms.Waves;
using MathNet.Numerics;

namespace Lustra.Tests.Reflectance;

public class HtsgTests(ITestOutputHelper log)
{
    private static readonly double[] Wavelengths = [0.645, 0.526, 0.444];

    [Fact]
    public void TheSeriesIsItsPlainSumFromPolishedToVeryRough()
    {
        foreach (double g in (double[])[1e-8, 1e-4, 0.01, 0.3, 1, 2, 5, 11, 13, 14.5, 17, 25, 90, 300, 5000, 3e5])
        {
            foreach (double offset in (double[])[0, 0.1, 1, 3, 10, 40])
            {
                double w = offset * Math.Max(g, 1);
                Close.To(
                    PlainSeries(g, w),
                    KirchhoffSeries.Sum(new((float)g), new((float)w))[0],
                    1e-4,
                    0,
                    $"at {g}, {w}"
                );
            }
        }
    }

    [Theory]
    [InlineData(0.005, 1)]
    [InlineData(0.06, 28)]
    [InlineData(0.28, 1.77)]
    [InlineData(0.9, 8)]
    [InlineData(8, 20)]
    [Trait(Tier.Name, Tier.Slow)]
    public void ItIsThePapersFormulasInDoublePrecision(double sigma, double tau)
    {
        Brdf model = Material.Load($"htsg:rd=0.1,sigma={sigma},tau={tau},ior=1.6").Brdf;
        var random = new Random(1);
        for (int i = 0; i < 200; i++)
        {
            // From the peak of the lobe to its far tail.
            double theta = 88 * random.NextDouble(),
                reach = 60 * Math.Pow(random.NextDouble(), 4);
            Vector3 view = Directions.FromDegrees(theta, 0),
                light = Directions.FromDegrees(Math.Abs(theta - (reach * random.NextDouble())), 180 + reach);
            Rgb expected = PerChannel(wavelength => (0.1 / Math.PI) + Paper(light, view, sigma, tau, wavelength).Lobe);
            Close.To(expected, model.Evaluate(light, view), 2e-3, 0, $"at {light}, {view}");

            Vector3 mirrored = view * new Vector3(-1, -1, 1);
            Close.To(
                PerChannel(wavelength => Paper(mirrored, view, sigma, tau, wavelength).Mirror),
                model.MirrorReflectance(new(view), default)[0],
                2e-3,
                1e-9
            );
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(56)]
    [InlineData(85)]
    public void PolishedItIsAFresnelMirror(double theta)
    {
        Brdf model = Material.Load("htsg:rd=0,sigma=0.001,tau=50,ior=1.6").Brdf;
        Vector3 view = Directions.FromDegrees(theta, 0);
        BrdfSample sample = model.Sample(view, new(0.5f, 0.5f));
        Assert.True(sample.IsMirror);
        Close.To(new Rgb((float)Fresnel(1.6, view.Z)), sample.Weight * sample.Pdf, 1e-3);
    }

    [Fact]
    public void RoughItIsABeckmannLobe()
    {
        Brdf model = Material.Load("htsg:rd=0,sigma=15,tau=200,ior=1.6").Brdf,
            facets =
                Material
                    .Load("microfacet:distribution=beckmann,alpha=0.15,visibility=smith,fresnel=dielectric,ior=1.6")
                    .Brdf;
        foreach (var (theta, phi) in ((double, double)[])[(0, 0), (20, 180), (40, 180), (40, 150), (60, 170)])
        {
            var (light, view) = (Directions.FromDegrees(theta, phi), Directions.FromDegrees(40, 0));
            Close.To(facets.Evaluate(light, view), model.Evaluate(light, view), 2e-3);
        }

        Assert.Equal(default, model.MirrorReflectance(new(Directions.FromDegrees(40, 0)), default)[0]);
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void NgansFitsLookAsGoodAsHisCookTorranceOnes()
    {
        var (he, cookTorrance) = (
            PublishedFits.NganHe(Outside.Data("fits")),
            PublishedFits.NganCookTorrance(Outside.Data("fits"))
        );
        var scores = (
            from name in he.Keys
            let neural = Material.Load(Outside.Data($"nbrdf/merl/{name}.h5")).Brdf
            select (
                He: ProbeScore.Measure(neural, Material.Load(he[name]).Brdf),
                CookTorrance: ProbeScore.Measure(neural, Material.Load(cookTorrance[name]).Brdf)
            )
        ).ToList();
        log.WriteLine($"{scores.Average(s => s.He):F2} and {scores.Average(s => s.CookTorrance):F2} dB");
        Assert.Equal(86, scores.Count);
        Assert.InRange(scores.Average(s => s.CookTorrance), 32, 40);
        Assert.InRange(scores.Average(s => s.He - s.CookTorrance), -0.5, 3);
    }

    private static Rgb PerChannel(Func<double, double> value) =>
        new((float)value(Wavelengths[0]), (float)value(Wavelengths[1]), (float)value(Wavelengths[2]));

    private static double PlainSeries(double g, double w)
    {
        double sum = 0,
            logFactorial = 0;
        for (int m = 1; m < (2 * g) + 400; m++)
        {
            logFactorial += Math.Log(m);
            sum += Math.Exp((m * Math.Log(g)) - g - logFactorial - (w / m)) / m;
        }

        return sum;
    }

    private static double Fresnel(double ior, double cos)
    {
        double refracted = Math.Sqrt(1 - ((1 - (cos * cos)) / (ior * ior)));
        return (
                Math.Pow((cos - (ior * refracted)) / (cos + (ior * refracted)), 2)
                + Math.Pow(((ior * cos) - refracted) / ((ior * cos) + refracted), 2)
            ) / 2;
    }

    private static (double Lobe, double Mirror) Paper(
        Vector3 light,
        Vector3 view,
        double sigma0,
        double tau,
        double wavelength
    )
    {
        (double S, double K) Shadowing(Vector3 direction)
        {
            double tan = double.Hypot(direction.X, direction.Y) / direction.Z,
                a = tau / (2 * sigma0 * tan),
                erfc = SpecialFunctions.Erfc(a),
                lambda = ((Math.Exp(-a * a) / (a * Math.Sqrt(Math.PI))) - erfc) / 2;
            return ((1 - (erfc / 2)) / (lambda + 1), tan * erfc);
        }

        var ((si, ki), (sr, kr)) = (Shadowing(light), Shadowing(view));
        double z0 = MathNet.Numerics.RootFinding.Bisection.FindRoot(
                z => (Math.Sqrt(Math.PI / 2) * z) - (sigma0 / 4 * (ki + kr) * Math.Exp(-z * z / (2 * sigma0 * sigma0))),
                -sigma0,
                10 * sigma0,
                1e-12
            ),
            sigma = sigma0 / Math.Sqrt(1 + Math.Pow(z0 / sigma0, 2));
        Vector3 v = light + view;
        double k = 2 * Math.PI / wavelength,
            g = Math.Pow(k * sigma * v.Z, 2),
            d =
                Math.Pow(Math.PI * tau / (2 * wavelength), 2)
                * PlainSeries(g, Math.Pow(k * tau * double.Hypot(v.X, v.Y), 2) / 4),
            geometry = Math.Pow(v.LengthSquared() / v.Z, 2),
            f = Fresnel(1.6, v.Length() / 2.0);
        return (f * geometry * si * sr * d / (Math.PI * light.Z * view.Z), f * Math.Exp(-g) * si * sr);
    }
}
