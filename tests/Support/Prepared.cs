using System.Collections.Concurrent;
using Lustra.SphereSets;

namespace Lustra.Tests.Support;

/// <summary>Results for the RGL materials that several tests need, made once.</summary>
internal static class Prepared
{
    private static readonly ConcurrentDictionary<string, Lazy<SphereSet>> Sets = new();

    public static SphereSet Set(string name) => Sets.GetOrAdd(name, _ => new(() => SphereSet.Bake(Outside.Rgl(name)))).Value;
}
