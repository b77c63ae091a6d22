using Lustra.Analysis;

namespace Lustra.Export;

/// <summary>
/// The score that an export prints for a fit: the probe score, or the turned one if there is a grain.
/// </summary>
internal static class ExportScore
{
    public static double Measure(Brdf source, Brdf fit, int threads) =>
        source.IsIsotropic ? ProbeScore.Measure(source, fit, threads) : ProbeScore.MeasureTurned(source, fit, threads);

    public static string Describe(Brdf source, double score) =>
        HeldBack.SparseCoverageOf(source) is { } coverage
            ? FormattableString.Invariant($"no score, as the readings cover {100 * coverage:F1}% of all directions")
            : FormattableString.Invariant($"{(source.IsIsotropic ? "probe" : "turned")} score {score:F2} dB");
}
