using System.Collections.Concurrent;
using Lustra.Fitting;
using Lustra.Rendering;
using Lustra.SphereSets;

namespace Lustra.Tests.Support;

/// <summary>Results for the RGL materials that several tests need, made once.</summary>
internal static class Prepared
{
    private static readonly ConcurrentDictionary<(string, int), Lazy<SphereSet>> Sets = new();

    private static readonly ConcurrentDictionary<string, Lazy<FitResult>> Fits = new();

    private static readonly ConcurrentDictionary<string, Lazy<EnvironmentMap>> Skies = new();

    public static EnvironmentMap Sky(string name) =>
        Skies.GetOrAdd(name, _ => new(() => EnvironmentMap.Load(Outside.SkyFile(name)))).Value;

    public static FitResult GgxFit(string name) =>
        Fits.GetOrAdd(name, _ =>
            new(() => Fitter.Fit(new(Outside.Rgl(name), name), new() { Model = "ggx", Lobes = 1 }))
        ).Value;

    public static SphereSet Set(string name, int bytes = 32768) =>
        Sets.GetOrAdd((name, bytes), _ =>
            new(() => SphereSet.Bake(Outside.Rgl(name), new() { MaxBytes = bytes, Origin = $"{name}_rgb.bsdf" }))
        ).Value;
}
