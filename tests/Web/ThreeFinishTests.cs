using Lustra.SphereSets;

namespace Lustra.Tests.Web;

[Trait(Tier.Name, Tier.Slow)]
public class ThreeFinishTests(Chromium chromium, WebProject project, ITestOutputHelper log)
{
    private static readonly FinishCase[] Finishes =
    [
        FinishCase.Blue,
        FinishCase.Rough,
        FinishCase.Coated,
        FinishCase.All,
    ];

    [Fact]
    [Trait(Sweep.Name, Sweep.Sample)]
    public async Task EachFinishMatchesTheLibraryUnderLampsAndUnderSkies()
    {
        using EnginePage page = await project.Open(chromium);
        foreach (FinishCase finish in Finishes)
        {
            List<(double Lamps, double Sky)> scores = [];
            foreach (string name in UnderSkies.Materials)
            {
                SphereSet set = Prepared.Set(name);
                scores.Add((
                    await FinishChecks.UnderLamps(page, set, finish),
                    await FinishChecks.UnderSky(page, set, finish, "city")
                ));
                log.WriteLine($"{finish.Name} {name}: {scores[^1].Lamps:F1} and {scores[^1].Sky:F1} dB");
            }

            Assert.InRange(scores.Min(score => score.Lamps), 5, 200);
            Assert.InRange(scores.Average(score => score.Sky), 8, 200);
        }
    }
}
