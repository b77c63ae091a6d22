using System.Collections.Concurrent;
using Lustra.Fitting;
using Lustra.SphereSets;

namespace Lustra.Tests.Support;

/// <summary>Results for the RGL materials that several tests need, made once.</summary>
internal static class Prepared
{
    private static readonly ConcurrentDictionary<(string, int), Lazy<SphereSet>> Sets = new();

    private static readonly ConcurrentDictionary<string, Lazy<Fit>> Fits = new();

    public static Fit GgxFit(string name) =>
        Fits.GetOrAdd(name, _ => new(() => new Fitter(new(Outside.Rgl(name), name), new()).Run("ggx", lobes: 1)[0])).Value;

    public static SphereSet Set(string name, int bytes = 32768) =>
        Sets.GetOrAdd((name, bytes), _ =>
            new(() => SphereSet.Bake(Outside.Rgl(name), new() { MaxBytes = bytes, Origin = $"{name}_rgb.bsdf" }))
        ).Value;
}
