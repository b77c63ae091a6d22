using System.Collections.Concurrent;
using Lustra.Export;
using Lustra.Fitting;

namespace Lustra.Tests.Support;

/// <summary>Fits of the measured materials to engines' materials, which several tests need, each made once.</summary>
internal static class FittedExports
{
    private static readonly ConcurrentDictionary<(string, ExportTarget), Lazy<ExportResult>> Exports = new();

    private static readonly ConcurrentDictionary<string, Lazy<double>> PlainScores = new();

    public static ExportResult Of(string name, ExportTarget target) =>
        Exports.GetOrAdd((name, target), _ => new(() => Exporter.Export(new(Outside.Rgl(name), name), target))).Value;

    /// <summary>The probe score of a fit of glTF's model without any extension.</summary>
    public static double PlainScore(string name) =>
        PlainScores
            .GetOrAdd(name, _ =>
                new(() => Fitter.Fit(new(Outside.Rgl(name), name), new() { Model = "metallic-roughness" }).Score)
            )
            .Value;
}
