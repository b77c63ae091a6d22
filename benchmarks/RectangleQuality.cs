using Lustra.Imaging;
using Lustra.Rendering;
using Lustra.SphereSets;
using Lustra.Tests.Web;
using Microsoft.Playwright;

namespace Lustra.Benchmarks;

/// <summary>What sets score under a rectangular lamp in three.js, and what a frame costs.</summary>
internal static class RectangleQuality
{
    private const int Samples = 1024,
        TimedSide = 384;

    private static readonly Softbox[] Lamps = [.. Softbox.AllRound, Softbox.Small, Softbox.Strip, Softbox.Huge];

    public static void Run()
    {
        const string Title = "Sets under a rectangular lamp";
        if (ThreePage.ReportIfMissing(Title))
        {
            return;
        }

        Bench.Section(
            Title,
            $"""
            Scores in dB of the default set under a `RectAreaLight` in three.js, on Mesa, with anti-aliasing off. They
            are taken as [environment scores](environment-light.md#the-environment-score) are, against the source
            path-traced with {Samples:N0} samples. The softbox is 3 wide and 2 high, at a distance of 4 from the ball's
            centre and at the given angle from the view. Its radiance of 6 lights white Lambert to about 1. The dim
            column is the mean over those angles at a radiance of 1. The small lamp is 0.6 by 0.4 at a distance of 20,
            the strip 12 by 0.1 at 3, and the huge lamp 12 by 12 at 1.5. The mirror's error lies along the rectangle's
            edge, which its set blurs by a quarter of a degree.
            """
        );
        string[] measured = [.. Directory.GetFiles(Bench.Data("rgl")).Order()],
            others =
            [
                "lambert:albedo=1",
                "mirror",
                Bench.Data("nbrdf/merl/chrome.h5"),
                Bench.Data("nbrdf/merl/two-layer-gold.h5"),
                "brushed-metal",
                "satin",
            ],
            names = [.. measured, .. others];
        Brdf[] sources = Array.ConvertAll(names, name => Material.Load(name).Brdf);
        string[] sets = Array.ConvertAll(sources, source => SphereSet.Bake(source).Base64());
        List<double[]> rows = ThreePage.With(usesMesa: true, page => Score(page, sources, sets));
        double[] means = [.. rows[0].Select((_, column) => rows[..measured.Length].Average(row => row[column]))];
        List<string> labels = [.. names.Select(name => $"`{Path.GetFileNameWithoutExtension(name)}`")];
        rows.Insert(measured.Length, means);
        labels.Insert(measured.Length, $"mean of those {measured.Length}");
        Bench.Table(
            "material | softbox at 0 | 40 | 80 | 115 | 150 | mean | dim | small | strip | huge",
            labels.Zip(rows, (label, row) => $"{label} | {string.Join(" | ", row.Select(score => $"{score:F1}"))}")
        );

        Bench.Paragraph(
            $"""
            The time of a frame over that of `MeshStandardMaterial`, where a ball fills {TimedSide} x {TimedSide} pixels
            under the softbox at 40 degrees, with anti-aliasing on. The physical material has a clear coat and
            iridescence. Neither driver is a GPU.
            """
        );
        string[] timed = [.. sets[..measured.Length], sets[^2]];
        Bench.Table(
            "software GL | the standard material, ms | the physical material | measured sets, mean | least | most | "
                + "`brushed-metal`",
            [
                ThreePage.With(usesMesa: false, page => Time(page, "SwiftShader", timed)),
                ThreePage.With(usesMesa: true, page => Time(page, "Mesa", timed)),
            ]
        );
    }

    private static async Task<List<double[]>> Score(IPage page, Brdf[] sources, string[] sets)
    {
        const int Side = EnvironmentScore.Size;
        int round = Softbox.AllRound.Length;
        List<double[]> rows = [];
        foreach (var (source, set) in sources.Zip(sets))
        {
            var job = new { set, lamps = Lamps.Select(lamp => lamp.ToJs()), side = Side };
            string[] encoded = await page.EvaluateAsync<string[]>("job => underRectangles(job)", job);
            Image[] frames = Array.ConvertAll(encoded, Pictures.FromGl),
                truths = Array.ConvertAll(Lamps, lamp => lamp.Trace(source, Side, Samples));
            double[] scores = [.. truths.Zip(frames, EnvironmentScore.Measure)];
            double dim = Enumerable
                .Range(0, round)
                .Average(i => EnvironmentScore.Measure(Dimmed(truths[i], Lamps[i]), Dimmed(frames[i], Lamps[i])));
            rows.Add([.. scores[..round], scores[..round].Average(), dim, .. scores[round..]]);
        }

        return rows;
    }

    private static Image Dimmed(Image image, Softbox lamp)
    {
        var dimmed = new Image(image.Width, image.Height, hasAlpha: true);
        for (int i = 0; i < image.Data.Length; i++)
        {
            dimmed.Data[i] = image.Data[i] / lamp.Radiance;
        }

        return dimmed;
    }

    private static async Task<string> Time(IPage page, string driver, string[] sets)
    {
        var job = new { sets, lamp = Softbox.AllRound[1].ToJs(), side = TimedSide, rounds = 8 };
        double[] times = await page.EvaluateAsync<double[]>("job => timesUnderRectangle(job)", job),
            ratios = Array.ConvertAll(times, time => time / times[0]),
            measured = ratios[2..^1];
        return $"{driver} | {times[0]:F0} | {ratios[1]:F1} | {measured.Average():F1} | {measured.Min():F1} | "
            + $"{measured.Max():F1} | {ratios[^1]:F1}";
    }
}
