using Lustra.Analysis;

namespace Lustra.Benchmarks;

internal static class OpenPbrQuality
{
    public static void Run()
    {
        Bench.Section(
            "OpenPBR",
            "Eight MaterialX documents, each against 600 values from Adobe's openpbr-bsdf. A value counts as a pixel, "
                + "`pi f cos`, under the probe score's tone curve. Adobe's coat and fuzz are not reciprocal, and its "
                + "film has three wavelengths. The last column is the probe score of the document's default set, or "
                + "the turned score if it is anisotropic."
        );
        Bench.Table(
            "material | against Adobe's values, dB | its sphere set, dB",
            Directory.GetFiles(Bench.Data("materialx/evaluated"), "*.mtlx").Order().Select(Row)
        );
    }

    private static string Row(string path)
    {
        Material material = Material.Load(path);
        Brdf brdf = material.Brdf,
            set = material.Bake().Set;
        double baked = brdf.IsIsotropic ? ProbeScore.Measure(brdf, set) : ProbeScore.MeasureTurned(brdf, set);
        return $"{material.Name} | {ListedValues.Score(brdf, Path.ChangeExtension(path, "csv")):F1} | {baked:F1}";
    }
}
