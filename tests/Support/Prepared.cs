using System.Collections.Concurrent;
using Lustra.Export;
using Lustra.Fitting;
using Lustra.Imaging;
using Lustra.Rendering;
using Lustra.SphereSets;

namespace Lustra.Tests.Support;

/// <summary>Results for the RGL materials that several tests need, made once.</summary>
internal static class Prepared
{
    private static readonly ConcurrentDictionary<(string, int), Lazy<SphereSet>> Sets = new();

    private static readonly ConcurrentDictionary<string, Lazy<FitResult>> Fits = new();

    private static readonly ConcurrentDictionary<string, Lazy<EnvironmentMap>> Skies = new();

    private static readonly ConcurrentDictionary<(string, string), Lazy<Image>> Truths = new();

    private static readonly ConcurrentDictionary<string, Lazy<double>> GgxScores = new();

    private static readonly ConcurrentDictionary<(string, ExportTarget), Lazy<ExportResult>> Exports = new();

    public static ExportResult Export(string name, ExportTarget target) =>
        Exports.GetOrAdd((name, target), _ => new(() => Exporter.Export(new(Outside.Rgl(name), name), target))).Value;

    public static EnvironmentMap Sky(string name) =>
        Skies.GetOrAdd(name, _ => new(() => EnvironmentMap.Load(Outside.SkyFile(name)))).Value;

    /// <summary>
    /// The source on the environment score's probe. What noise is left counts against whatever is scored.
    /// </summary>
    public static Image Truth(string name, string sky) =>
        Truths
            .GetOrAdd((name, sky), _ =>
                new(() => EnvironmentScore.Trace(Outside.Rgl(name), Sky(sky), EnvironmentScore.Size, 512, 0))
            )
            .Value;

    /// <summary>
    /// The mean over the skies. The fit is path-traced, so it pays nothing for being shown in real time.
    /// </summary>
    public static double GgxEnvironmentScore(string name)
    {
        double Under(string sky) =>
            EnvironmentScore.Measure(
                Truth(name, sky),
                EnvironmentScore.Trace(GgxFit(name).Material.Brdf, Sky(sky), EnvironmentScore.Size, 256, 0)
            );

        return GgxScores.GetOrAdd(name, _ => new(() => Outside.Skies.Average(Under))).Value;
    }

    public static FitResult GgxFit(string name) =>
        Fits.GetOrAdd(name, _ =>
            new(() => Fitter.Fit(new(Outside.Rgl(name), name), new() { Model = "ggx", Lobes = 1 }))
        ).Value;

    public static SphereSet Set(string name, int bytes = 32768) =>
        Sets.GetOrAdd((name, bytes), _ =>
            new(() => SphereSet.Bake(Outside.Rgl(name), new() { MaxBytes = bytes, Origin = $"{name}_rgb.bsdf" }))
        ).Value;
}
