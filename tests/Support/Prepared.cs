using System.Collections.Concurrent;
using Lustra.SphereSets;

namespace Lustra.Tests.Support;

/// <summary>Results for the RGL materials that several tests need, made once.</summary>
internal static class Prepared
{
    private static readonly ConcurrentDictionary<(string, int), Lazy<SphereSet>> Sets = new();

    public static SphereSet Set(string name, int bytes = 32768) =>
        Sets.GetOrAdd((name, bytes), _ => new(() => SphereSet.Bake(Outside.Rgl(name), new() { MaxBytes = bytes, Origin = $"{name}_rgb.bsdf" }))).Value;
}
