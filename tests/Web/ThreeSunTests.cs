using Lustra.Imaging;
using Lustra.Rendering;

namespace Lustra.Tests.Web;

/// <summary>The sky that the three.js package makes of <c>scene.environment</c>.</summary>
[Trait(Tier.Name, Tier.Slow)]
public class ThreeSunTests(Chromium chromium, WebProject project, ITestOutputHelper log)
{
    private const float Haze = 0.2f;

    private static readonly Vector3 Sun = Vector3.Normalize(new(0.6f, 0.45f, 0.4f)),
        Intensity = new(3, 2, 1);

    internal const string Ways =
        "panorama bottomRowFirst cube floatsBeyondHalves loadedBeyondHalves turned ofTheMaterial edited sunAsALight "
        + "sunAsALightOnLambert sunGivenBack sunOfTheNextMap prefilteredAfterAnother";

    [Fact]
    public async Task WhiteLambertShowsTheClosedFormHoweverTheSkyIsGiven()
    {
        using EnginePage page = await project.Open(chromium);
        await CheckWays(page, Ways, log);
    }

    internal static async Task CheckWays(EnginePage page, string ways, ITestOutputHelper log)
    {
        foreach (string way in ways.Split(' '))
        {
            var light = new { haze = (double)Haze, sun = Sun.ToJs(), intensity = Intensity.ToJs() };
            Image frame = Pictures.FromGl(
                await page.Page.EvaluateAsync<string>(
                    "job => underSun(job)",
                    new { set = EngineChecks.White.Base64(), way, light }
                )
            );
            var expected = new Image(frame.Width, frame.Height, hasAlpha: true);
            for (int i = 0; i < expected.Data.Length; i++)
            {
                Vector3 normal = Probe.Normals(frame.Width, i % frame.Width, i / frame.Width, out _)[0];
                expected.Data[i] = new(new Vector3(Haze) + (Intensity * Math.Max(Vector3.Dot(normal, Sun), 0)), 1);
            }

            double score = EnvironmentScore.Measure(expected, frame);
            log.WriteLine($"{way}: {score:F1} dB");
            Assert.True(score > 48, $"{way} scores {score:F1} dB");
        }
    }

    // The sun of "sunrise" has 28% of the map's light beyond the range of half floats. The bounds are means over all
    // the measured materials, which the usual sample understates under that sky.
    [Theory]
    [InlineData("sunrise", 47)]
    [InlineData("sky", 47)]
    [InlineData("studio_small_03", 36)]
    [Trait(Sweep.Name, Sweep.Sample)]
    public async Task MeasuredMaterialsReachTheirScoreUnderBrightSources(string sky, double decibels)
    {
        using EnginePage page = await project.Open(chromium);
        List<double> scores = [];
        foreach (string name in sky == "sunrise" ? Outside.RglMaterials : UnderSkies.Materials)
        {
            Image frame = await page.UnderSky(Prepared.Set(name), sky);
            Assert.All(frame.Data, pixel => Assert.InRange(Rgb.From(pixel).Min, 0, float.MaxValue));
            scores.Add(EnvironmentScore.Measure(UnderSkies.Truth(name, sky), frame));
        }

        log.WriteLine(string.Join(" ", scores.Select(score => $"{score:F1}")));
        Assert.InRange(scores.Average(), decibels, 100);
    }
}
