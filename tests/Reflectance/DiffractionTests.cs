using Lustra.Analysis;

namespace Lustra.Tests.Reflectance;

public class DiffractionTests : ScratchTest
{
    // In the plane across the grooves, at a signed angle from the normal.
    private static Vector3 Across(double degrees) => Directions.FromDegrees(degrees, 90);

    private static Brdf Load(string parameters) => Material.Load($"diffraction:{parameters}").Brdf;

    private static double GratingEquation(double incidence, int order, double wavelength, double period) =>
        180 * double.AsinPi((order * wavelength / period) - double.SinPi(incidence / 180));

    private static double PeakNear(Func<double, float> value, double guess, double reach) =>
        Enumerable.Range(-500, 1001).Select(step => guess + (step * reach / 500)).MaxBy(value);

    [Theory]
    [InlineData("periodic", 1.6, 633, 0)]
    [InlineData("periodic", 1.6, 450, 35)]
    [InlineData("periodic", 0.74, 532, -60)]
    [InlineData("periodic", 5, 700, 10)]
    [InlineData("flakes", 1.6, 633, 20)]
    public void OrdersFallWhereTheGratingEquationPutsThem(string surface, double period, double nm, double incidence)
    {
        Brdf grating = Load($"surface={surface},period={period},width=0.09,alpha=0.005,spectrum=line,wavelength={nm}");
        double[] angles =
        [
            .. Enumerable
                .Range(-8, 17)
                .Select(order => GratingEquation(incidence, order, nm / 1000, period))
                .Where(angle => Math.Abs(angle) < 75),
        ];
        Assert.InRange(angles.Length, 2, 17);
        Assert.All(angles, angle =>
            Close.To(angle, PeakNear(a => grating.Evaluate(Across(incidence), Across(a)).G, angle + 0.3, 2), 0, 0.2)
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(-3)]
    public void AnOrderCarriesItsFourierCoefficient(int order)
    {
        const double Wavelength = 0.5,
            Period = 2.5,
            Depth = 0.08,
            Step = 0.001;
        Brdf grating = Load($"period={Period},depth={Depth},width=0.27,alpha=0.005,spectrum=line,wavelength=500");
        Vector3 light = Across(10),
            center = Across(GratingEquation(10, order, Wavelength, Period));

        Complex coefficient = 0;
        for (int i = 0; i < 1000; i++)
        {
            double y = (i + 0.5) / 1000,
                height = y < 0.27 ? -Depth : 0;
            coefficient += Complex.FromPolarCoordinates(
                0.001,
                2 * Math.PI * ((height * (light.Z + center.Z) / Wavelength) - (order * y))
            );
        }

        // Direction cosines measure projected solid angle.
        double power = (
            from i in Enumerable.Range(-40, 81)
            from j in Enumerable.Range(-40, 81)
            let xy = new Vector2((float)(i * Step), (float)(center.Y + (j * Step)))
            select grating.Evaluate(light, new(xy, MathF.Sqrt(1 - xy.LengthSquared()))).G * Step * Step
        ).Sum();
        Close.To(Math.Pow(coefficient.Magnitude, 2), power, 0.005);
    }

    [Fact]
    public void DaylightMakesAnUnbrokenRainbow()
    {
        Brdf disc = Load("alpha=0.002");
        Rgb At(double nm) => disc.Evaluate(Vector3.UnitZ, Across(GratingEquation(0, 1, nm / 1000, 1.6)));
        int Dominant(Rgb color) =>
            color.R == color.Max ? 0
            : color.G == color.Max ? 1
            : 2;

        Assert.Equal([2, 1, 0], [Dominant(At(450)), Dominant(At(530)), Dominant(At(620))]);
        Assert.True(
            At(578) is var yellow && Math.Min(yellow.R, yellow.G) > Math.Max(0.5 * yellow.Max, 20 * yellow.B),
            $"{At(578)}"
        );
        Assert.True(
            At(492) is var cyan && Math.Min(cyan.G, cyan.B) > Math.Max(0.5 * cyan.Max, 5 * cyan.R),
            $"{At(492)}"
        );
        float[] brightness = [.. Enumerable.Range(440, 190).Select(nm => At(nm).Max)];
        Assert.InRange(brightness.Min() / brightness.Max(), 0.2, 1);
        Assert.InRange(brightness.Zip(brightness[1..], (a, b) => Math.Abs((a / b) - 1)).Max(), 0, 0.08);
    }

    [Fact]
    public void DaylightIsTheMeanOfItsWavelengths()
    {
        float[] wavelengths = [.. Enumerable.Range(0, 81).Select(i => 380f + (5 * i))];
        Rgb[] weights = Array.ConvertAll(Colorimetry.RgbWeights(wavelengths), weight =>
            weight.Map(c => Math.Max(c, 0))
        );
        Rgb scale = weights.Aggregate((a, b) => a + b).Map(total => 1 / total);
        foreach (string surface in (string[])["alpha=0.04", "surface=gaussian,sigma=0.05,tau=1"])
        {
            Brdf[] lines = Array.ConvertAll(wavelengths, nm => Load($"{surface},spectrum=line,wavelength={nm}"));
            foreach (double angle in (double[])[15, 20, 25, 40])
            {
                Rgb mean =
                    scale
                    * lines
                        .Zip(weights, (line, weight) => weight * line.Evaluate(Vector3.UnitZ, Across(angle)))
                        .Aggregate((a, b) => a + b);
                Close.To(
                    mean,
                    Load(surface).Evaluate(Vector3.UnitZ, Across(angle)),
                    0,
                    0.08 * mean.Max,
                    $"{surface} at {angle}"
                );
            }
        }
    }

    [Theory]
    [InlineData("spectrum=daylight")]
    [InlineData("spectrum=line")]
    public void FlakesAreAGratingTurnedEveryWay(string spectrum)
    {
        Brdf flakes = Load($"surface=flakes,alpha=0.06,{spectrum}"),
            spun = Load($"alpha=0.06,{spectrum}").AverageOverAzimuth();
        foreach (double angle in (double[])[-20, -5, 5, 20, 40])
        {
            Rgb expected = spun.Evaluate(Across(25), Across(angle));
            Close.To(expected, flakes.Evaluate(Across(25), Across(angle)), 0.02, 0.005 * expected.Max, $"at {angle}");
        }
    }

    [Fact]
    public void ARoughGaussianSurfaceIsAnAnisotropicBeckmannLobe()
    {
        Brdf waves = Load("surface=gaussian,sigma=10,tau=200,tau-y=50"),
            facets = Material.Load("microfacet:distribution=beckmann,alpha=0.1,alpha-y=0.4").Brdf;
        foreach (var (theta, phi) in ((double, double)[])[(40, 210), (50, 215), (35, 170), (75, 240)])
        {
            var (light, view) = (Directions.FromDegrees(theta, phi), Directions.FromDegrees(45, 30));
            Close.To(facets.Evaluate(light, view), waves.Evaluate(light, view), 2e-3);
        }
    }

    [Fact]
    public void ASmoothGaussianSurfaceLosesItsTotalIntegratedScatterFromTheMirror()
    {
        Brdf waves = Load("surface=gaussian,sigma=0.02,tau=8,tau-y=3,spectrum=line,wavelength=633");
        Vector3 view = Directions.FromDegrees(30, 20);
        Close.To(
            Math.Exp(-Math.Pow(4 * Math.PI * 0.02 * view.Z / 0.633, 2)),
            waves.MirrorReflectance(new(view), default)[0].G,
            1e-4
        );
        Close.To(new Rgb(1), waves.Albedo(view), 2e-3);
    }

    // Each kind of surface is in the sample.
    public static TheoryData<string, double> PerfectReflectors =>
        [
            ("alpha=0.01", 0.98),
            ("surface=flakes", 0.97),
            ("surface=gaussian", 0.9),
            ("surface=gaussian,sigma=20,tau=500,spectrum=line", 0.98),
            .. Sweep.Over([
                ("period=0.3,width=0.5,alpha=0.01", 0.98),
                ("period=0.74,width=0.5,alpha=0.01,alpha-y=0.05", 0.93),
                ("period=10,depth=0.3,width=0.5,alpha=0.01", 0.9),
                ("width=0.5,alpha=0.003,spectrum=line", 0.98),
                ("surface=flakes,period=8,width=0.5,alpha=0.2", 0.7),
                ("surface=flakes,width=0.5,alpha=0.003,spectrum=line", 0.98),
                ("surface=gaussian,sigma=0.05,tau=0.5", 0.6),
                ("surface=gaussian,sigma=0.3,tau=40,tau-y=3", 0.9),
            ]),
        ];

    [Theory]
    [MemberData(nameof(PerfectReflectors))]
    [Trait(Tier.Name, Tier.Slow)]
    [Trait(Sweep.Name, Sweep.Sample)]
    public void APerfectReflectorPassesEveryCheckAndKeepsItsLight(string parameters, double leastAlbedo)
    {
        BrdfCheck check = BrdfCheck.Run(Load(parameters));
        Assert.All(check.Checks, result => Assert.True(result.Status == CheckStatus.Pass, $"{result.Detail}"));
        Assert.InRange(check.Albedo.Where(entry => entry.Key <= 60).Min(entry => entry.Value.Min), leastAlbedo, 1.005);
    }

    [Theory]
    [InlineData("periodic")]
    [InlineData("flakes")]
    public void AMappedPeriodIsThePeriodAtEachPlace(string surface)
    {
        string map = Pictures.Paint(PathTo("period.exr"), 8, 8, (x, _) => new(x < 0.5f ? 1 : 2));
        Brdf mapped = Load($"surface={surface},period={map}").At(new(0.75f, 0.5f));
        foreach (double angle in (double[])[-10, 6, 25])
        {
            Rgb expected = Load($"surface={surface},period=2").Evaluate(Across(10), Across(angle));
            Close.To(expected, mapped.Evaluate(Across(10), Across(angle)), 0.01, 0.002 * expected.Max);
        }
    }

    [Fact]
    public void AWavelengthCannotBeAMap() =>
        Refuse(
            "cannot be a map",
            "info",
            $"diffraction:spectrum=line,wavelength={Pictures.Paint(PathTo("a.png"), 2, 2, (_, _) => new(0.5f))}"
        );
}
