using System.Collections.Concurrent;

namespace Lustra.Tests.Support;

/// <summary>For tests that read small lab files.</summary>
public abstract class LabTest : ScratchTest
{
    private static readonly ConcurrentDictionary<string, Lazy<Material>> RealFiles = new();

    /// <summary>A file of the test data, read once, as to interpolate its readings takes up to seconds.</summary>
    internal static Material Real(string name) =>
        RealFiles.GetOrAdd(Outside.Data($"lab/{name}"), path => new(() => Material.Load(path))).Value;

    /// <summary>In the plane of incidence, where equal angles are the mirror direction.</summary>
    protected static Rgb At(Material material, double light, double view) =>
        material.Brdf.Evaluate(Directions.FromDegrees(light, 0), Directions.FromDegrees(view, 180));

    protected static string[] Codes(Material material) => [.. material.Warnings.Select(warning => warning.Code)];

    protected Material Load(string text, LoadOptions? options = null) =>
        Material.Load(Write("lab.txt", text), options ?? new());
}
