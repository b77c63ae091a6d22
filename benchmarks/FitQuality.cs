using Lustra.Analysis;
using Lustra.Fitting;

namespace Lustra.Benchmarks;

internal static class FitQuality
{
    public static void Run()
    {
        string[] files = Directory.GetFiles(Bench.Data("rgl"), "*.bsdf");
        Material[] measured = [.. files.Order().Select(file => Material.Load(file))];
        string Row(string title, Func<Material, double> fit)
        {
            double[] scores = [];
            double seconds = Bench.Race(rounds: 1, () =>
                scores = Array.ConvertAll(measured, material => fit(material))
            )[0];
            return $"{title} | {scores.Average():F2} | {scores.Min():F2} | {seconds / measured.Length:F2}";
        }

        Bench.Section(
            "Fits",
            $"Probe scores in dB over the {measured.Length} RGL materials, with the default loss and seed."
        );
        Bench.Table(
            "fit | mean score | worst score | seconds a material",
            [
                .. (((string Model, int Lobes)[])[("ggx", 1), ("abc", 1), ("sgd", 1), ("ggx", 3), ("best", 3)]).Select(
                    job =>
                        Row($"`--model {job.Model} --lobes {job.Lobes}`", material =>
                            Fitter.Fit(material, new() { Model = job.Model, Lobes = job.Lobes }).Score
                        )
                ),
            ]
        );

        Bench.Paragraph(
            "Against the published parameters, on the 100 neural fits of MERL. "
                + "That target is an approximation of MERL, which favours us:"
                + " we fit the approximation, under the score's own tone curve, "
                + "while the papers fitted the real tables under other losses."
        );
        Bench.Table(
            "model | mean score of our fits | mean score of the published ones | materials where ours is as good",
            [
                Contest("sgd", PublishedFits.Sgd(Bench.Data("fits"))),
                Contest("abc", PublishedFits.Abc(Bench.Data("fits"))),
            ]
        );
    }

    private static string Contest(string model, Dictionary<string, string> published)
    {
        var scores = (
            from entry in published
            let source = Material.Load(Bench.Data($"nbrdf/merl/{entry.Key}.h5"))
            select (
                Ours: Fitter.Fit(source, new() { Model = model, Lobes = 1 }).Score,
                Theirs: ProbeScore.Measure(source.Brdf, Material.Load(entry.Value).Brdf)
            )
        ).ToList();
        return $"{model} | {scores.Average(s => s.Ours):F2} | {scores.Average(s => s.Theirs):F2} | "
            + $"{scores.Count(s => s.Ours >= s.Theirs)} of {scores.Count}";
    }
}
