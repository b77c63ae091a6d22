using Lustra.Analysis;
using Lustra.SphereSets;

namespace Lustra.Tests.SphereSets;

/// <summary>A bake's quality without any data, on materials that behave as measured ones do.</summary>
public class BuiltMaterialTests
{
    private static readonly Dictionary<string, Func<Brdf>> Materials = new()
    {
        ["a published fit with a long tail"] = () => Material.Load("alum-bronze").Brdf,
        ["two lobes"] = () => Material.Load("car-paint").Brdf,
        ["a film whose hue turns with the angle, and is not reciprocal"] = () =>
            Brdf.FromFunction(Film, isIsotropic: true),
    };

    public static TheoryData<string> Names => [.. Materials.Keys];

    // The bounds are the targets for the mean over measured materials, and here each material must reach them.
    [Theory]
    [MemberData(nameof(Names))]
    [Trait(Tier.Name, Tier.Slow)]
    public void ASetReachesItsScoreAndKeepsTheAlbedoWithinTheBudget(string name)
    {
        Brdf source = Materials[name]();
        foreach (var (bytes, decibels) in ((int, double)[])[(32768, 47.5), (2700, 40)])
        {
            SphereSet set = SphereSet.Load(
                new MemoryStream(SphereSet.Bake(source, new() { MaxBytes = bytes }).ToBytes())
            );
            Assert.InRange(set.FileBytes, 1, bytes);
            Assert.InRange(ProbeScore.Measure(source, set), decibels, 100);
            BakeQualityTests.AssertSameAlbedo(source, set);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void ATabulatedSetNeedsNoFit(string name) =>
        Assert.InRange(ProbeScore.Measure(Materials[name](), SphereSet.Tabulate(Materials[name]())), 47.5, 100);

    private static Rgb Film(Vector3 light, Vector3 view)
    {
        Vector3 half = Vector3.Normalize(light + view);
        float path = 9 * Vector3.Dot(half, light),
            lobe = 3 / MathF.Pow(1 + (400 * (1 - half.Z)), 1.5f);
        Rgb hue = new Rgb(path, 1.2f * path, 1.45f * path).Map(phase => 0.55f + (0.45f * MathF.Cos(phase)));
        return (new Rgb(0.01f, 0.04f, 0.02f) + (hue * lobe)) * (1 + (0.1f * view.Z));
    }
}
