using System.Text.Json;

namespace Lustra.Tests.Measured;

/// <summary>A written table against its model, whose own sampler finds any lobe without a grid.</summary>
public class TableEnergyTests : ScratchTest
{
    private const string Retro = "lafortune:rd=0.1,cx=1,cz=1,rs=0.3,n=";

    private static Rgb Reflected(Brdf model, double angle, double azimuth = 0) =>
        model.SampledAlbedo(Directions.FromDegrees(angle, azimuth), 1 << 14);

    private (Brdf Model, Brdf Copy) RoundTrip(string model, string name)
    {
        Succeed("convert", model, PathTo(name));
        return (Material.Load(model).Brdf, Material.Load(PathTo(name)).Brdf);
    }

    [Theory]
    [InlineData("ggx:alpha=0.002", "a.binary", 0.01)]
    [InlineData(Retro + "10000", "a.binary", 0.01)]
    [InlineData("ggx:alpha=0.002", "a.xompt", 0.05)]
    [InlineData("ggx:rd=0.3/0.1/0,f0=0.1,alpha=0.03", "a.xompt", 0.05)]
    [Trait(Tier.Name, Tier.Slow)]
    public void ATableKeepsTheAlbedoOfANarrowPeak(string material, string name, double tolerance)
    {
        var (model, copy) = RoundTrip(material, name);
        Assert.All((double[])[0, 7, 33, 45, 70, 78], angle =>
            Close.To(Reflected(model, angle), copy.Albedo(Directions.FromDegrees(angle, 0)), tolerance)
        );
    }

    [Theory]
    [InlineData("ggx:alpha=0.002")]
    [InlineData(Retro + "10000")]
    [Trait(Tier.Name, Tier.Slow)]
    public void SoDoTheRowsOfAnOpenMaterialTableByTheTrapeziumRule(string material)
    {
        Succeed("convert", material, PathTo("a.xompt"));
        using JsonDocument file = JsonDocument.Parse(File.ReadAllBytes(PathTo("a.xompt")));
        var incidences = file
            .RootElement.GetProperty("brdf")
            .GetProperty("lookupTable")
            .EnumerateArray()
            .Where(row => Math.Abs(row[0].GetDouble() - 540e-9) < 1e-12)
            .Select(row => row.Deserialize<double[]>()!)
            .Select(row => (In: row[1], Out: row[2], Turn: row[3], F: row[4]))
            .GroupBy(row => row.In);
        static double Integral(IEnumerable<(double X, double Y)> points) =>
            points.Zip(points.Skip(1), (a, b) => (b.X - a.X) * (a.Y + b.Y) / 2).Sum();

        Brdf model = Material.Load(material).Brdf;
        Assert.All(incidences.Where(rows => rows.Key < 1.4), rows =>
            Close.To(
                Reflected(model, double.RadiansToDegrees(rows.Key)).G,
                Integral([
                    .. from ring in rows.GroupBy(row => row.Out)
                    let around = Integral([.. ring.Select(row => (row.Turn, row.F))])
                    select (ring.Key, around * Math.Sin(ring.Key) * Math.Cos(ring.Key)),
                ]),
                0.05
            )
        );
    }

    [Theory]
    [InlineData("ggx:alpha=0.002")]
    [InlineData("porcelain")]
    [InlineData("brushed-metal")]
    [InlineData(Retro + "10000")]
    [Trait(Tier.Name, Tier.Slow)]
    public void AnRglFileKeepsTheAlbedoTowardTheHorizon(string material)
    {
        var (model, copy) = RoundTrip(material, "a.bsdf");
        Assert.All((double[])[0, 45, 80, 85, 87], angle =>
        {
            Vector3 direction = Directions.FromDegrees(angle, 17);
            Close.To(Reflected(model, angle, 17), copy.Albedo(direction), 0.05, 0, $"seen from {angle}");
            Rgb reflected = AlbedoQuadrature.For(copy).OverViews(copy, direction);
            Close.To(Reflected(model, angle, 17), reflected, 0.07, 0, $"lit from {angle}");
        });
    }

    [Theory]
    [InlineData(60)]
    [InlineData(10_000)]
    public void AnRglFileKeepsARetroPeakBetweenItsViews(int n)
    {
        Brdf copy = RoundTrip(Retro + n, "a.bsdf").Copy;
        Assert.All(Enumerable.Range(0, 120).Select(i => Directions.FromDegrees(0.71 * i, 40)), view =>
            Close.To((0.1 + (0.15 * (n + 2))) / Math.PI, copy.Evaluate(view, view).G, 0.1)
        );
    }
}
