using Lustra.Imaging;
using Lustra.Rendering;
using Lustra.SphereSets;

namespace Lustra.Tests.Web;

/// <summary>Scores a finish in an engine against the library, on a page whose <c>probe</c> takes one.</summary>
internal static class FinishChecks
{
    private const int SkySide = 32;

    public static async Task<double> UnderLamps(EnginePage page, SphereSet set, FinishCase finish)
    {
        Vector3[] lights = [Directions.FromDegrees(15, 0), EngineChecks.Lamp, Directions.FromDegrees(110, 60)];
        Brdf truth = finish.Over(set).Brdf;
        Image[] frames = await page.DrawEach(
            new { set = set.Base64(), finish = finish.ToJs(), lights = lights.Select(light => light.ToJs()) }
        );
        return lights.Zip(frames).Average(it =>
            EnvironmentScore.Measure(Probe.Render(truth, it.Second.Width, it.First, threads: 0), it.Second)
        );
    }

    public static async Task<double> UnderSky(EnginePage page, SphereSet set, FinishCase finish, string sky)
    {
        await page.LoadSky(sky);
        Image frame = await page.Draw(
            new { set = set.Base64(), finish = finish.ToJs(), environment = sky, side = SkySide }
        );
        Image truth = Renderer.Render(finish.Over(set), UnderSkies.Settings(sky, SkySide, samples: 512));
        return EnvironmentScore.Measure(truth, frame);
    }
}
