using Lustra.Analysis;
using Lustra.Fitting;

namespace Lustra.Benchmarks;

internal static class WaveQuality
{
    public static void Run()
    {
        Bench.Section(
            "Wave optics",
            "Probe scores in dB of the presets that change colour: a default set, and the best fit of GGX over "
                + "Lambert. "
                + "The disc is anisotropic, so its scores are turned ones."
        );
        Bench.Table(
            "preset | its sphere set | its GGX fit with 1 lobe | its GGX fit with 3 lobes",
            ((string[])["colour-flip", "anodised-titanium", "pearlescent-paint", "compact-disc"]).Select(Preset)
        );

        Bench.Paragraph(
            "The measured materials that change colour, under `--model best --lobes 3`. "
                + "Without the wave models and mixes, the best fit of each is three lobes of SGD."
        );
        var fits = Directory
            .GetFiles(Bench.Data("rgl"), "*.bsdf")
            .Where(file => Path.GetFileName(file).Split('_')[0] is "cc" or "irid")
            .Order()
            .Select(file =>
                Fitter.Rank(Material.Load(file), new() { Model = "best", Lobes = 3 }) is var all
                    ? (
                        Name: Path.GetFileNameWithoutExtension(file),
                        Best: all[0],
                        Sgd: all.Single(fit => fit is { Model: "sgd", Lobes: 3 }).Score
                    )
                    : default
            )
            .ToList();
        Bench.Table(
            "material | score of SGD | score of the best model | gain, dB | the best model",
            [
                .. fits.Select(fit =>
                    $"{fit.Name} | {fit.Sgd:F2} | {fit.Best.Score:F2} | {fit.Best.Score - fit.Sgd:F2} | "
                    + $"`{fit.Best.Model}`"
                ),
                $"mean | {fits.Average(fit => fit.Sgd):F2} | {fits.Average(fit => fit.Best.Score):F2} | "
                    + $"{fits.Average(fit => fit.Best.Score - fit.Sgd):F2} | ",
            ]
        );

        var (he, cookTorrance) = (
            PublishedFits.NganHe(Bench.Data("fits")),
            PublishedFits.NganCookTorrance(Bench.Data("fits"))
        );
        Bench.Paragraph(
            $"Ngan's published parameters against the neural fits of the {he.Count} MERL materials that he fitted."
        );
        string Ngan(string model, Dictionary<string, string> published)
        {
            double[] scores =
            [
                .. he.Keys.Select(name =>
                    ProbeScore.Measure(
                        Material.Load(Bench.Data($"nbrdf/merl/{name}.h5")).Brdf,
                        Material.Load(published[name]).Brdf
                    )
                ),
            ];
            return $"`{model}` | {scores.Average():F2} | {scores.Min():F2}";
        }

        Bench.Table("model | mean score | worst score", [Ngan("htsg", he), Ngan("cook-torrance", cookTorrance)]);
    }

    private static string Preset(string name)
    {
        Material preset = Material.Load(name);
        double Score(Brdf other) =>
            preset.Brdf.IsIsotropic
                ? ProbeScore.Measure(preset.Brdf, other)
                : ProbeScore.MeasureTurned(preset.Brdf, other);
        double Ggx(int lobes) => Score(Fitter.Fit(preset, new() { Lobes = lobes }).Material.Brdf);
        return $"{name} | {Score(preset.Bake().Set):F1} | {Ggx(1):F1} | {Ggx(3):F1}";
    }
}
