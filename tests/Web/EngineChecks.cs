using System.Text.RegularExpressions;
using Lustra.Export;
using Lustra.Imaging;
using Lustra.Rendering;
using Lustra.SphereSets;

namespace Lustra.Tests.Web;

/// <summary>What every web engine's material must do, on a page that has <c>probe</c> and <c>feature</c>.</summary>
internal static class EngineChecks
{
    private static readonly Lazy<SphereSet> WhiteSet = new(() =>
        SphereSet.Bake(Material.Load("lambert:albedo=1").Brdf, new() { MaxBytes = 8000 })
    );

    public static SphereSet White => WhiteSet.Value;

    public static Vector3 Lamp { get; } = Directions.FromDegrees(35, 20);

    /// <summary>A classic set of the first release, without a table for environment light.</summary>
    public static SphereSet Classic => SphereSet.Load(Path.Combine(Outside.Repository, "tests/stored/classic-v1.ktx2"));

    /// <summary>Against the library under <see cref="Lamp"/>, away from the rim that a mesh misses.</summary>
    public static double LampScore(Brdf brdf, Image frame) =>
        EnvironmentScore.Measure(Probe.Render(brdf, frame.Width, Lamp, threads: 0), frame);

    /// <summary>The code in an export's README, and the textures that it loads.</summary>
    public static (string Code, Dictionary<string, string> Files) Readme(ExportResult export) =>
        (
            Regex.Match(export["README.md"].ReadText(), "```js(.*)```", RegexOptions.Singleline).Groups[1].Value,
            export
                .Files.Where(file => Path.GetExtension(file.Name) is ".png" or ".ktx2")
                .ToDictionary(file => file.Name, file => file.Base64())
        );

    /// <summary>A sky of radiance 1 all over.</summary>
    public static Task LoadWhiteSky(this EnginePage page, string folder) =>
        page.LoadSky("white", Pictures.Paint(Path.Combine(folder, "white.hdr"), 64, 32, (_, _) => new(1)));

    public static async Task AWhiteSetActsAsTheEnginesOwnLambert(EnginePage page, string features)
    {
        Image plain = await page.Feature("plain", null);
        foreach (string name in features.Split(' '))
        {
            Image theirs = await page.Feature(name, null);
            double effect = Pictures.MeanDifference(theirs, plain),
                error = Pictures.MeanDifference(theirs, await page.Feature(name, White.Base64()));
            Assert.True(
                effect > 0.004 && error < 0.001,
                $"{name} changes the picture by {effect}, and ours differs by {error}"
            );
        }
    }
}
