using Lustra.Analysis;
using Lustra.Imaging;
using Lustra.SphereSets;
using Lustra.Training;

namespace Lustra.Benchmarks;

/// <summary>How close blurred levels come to the true blur.</summary>
internal static class LevelQuality
{
    private static readonly float[] Slopes = [0.012f, 0.025f, 0.04f, 0.05f, 0.07f, 0.1f, 0.125f, 0.2f],
        GrainSlopes = [0.012f, 0.025f, 0.05f, 0.1f, 0.2f];

    public static void Run()
    {
        Bench.Section(
            "Blurred levels",
            """
            Mean [probe scores](sphere-sets.md#the-probe-score) in dB of the 13 default sets, against the
            [true blur](sphere-sets.md#blurred-levels) of their sources, which is summed over a million normals. Each
            column is a standard deviation of each slope. Levels lie at 0.029, 0.051, 0.093, 0.167 and 0.3, so 0.04,
            0.07 and 0.125 are midway between two. At the smallest slopes the score is that of the sharp texels.
            """
        );
        double[][][] scores = [.. Directory.GetFiles(Bench.Data("rgl")).Order(StringComparer.Ordinal).Select(Measure)];
        Bench.Table(
            $"levels | {string.Join(" | ", Slopes)}",
            [
                Row("stored in the file", Slopes.Select((_, i) => scores.Average(score => score[i][0]))),
                Row("made at load", Slopes.Select((_, i) => scores.Average(score => score[i][1]))),
                Row("no blur", Slopes.Select((_, i) => scores.Average(score => score[i][2]))),
                Row("stored, worst material", Slopes.Select((_, i) => scores.Min(score => score[i][0]))),
            ]
        );

        Bench.Paragraph(
            """
            The same for the default anisotropic sets, whose levels are always made at load, on a probe of 32 x 32 at
            four turns of the grain. The score with no blur is in brackets.
            """
        );
        Bench.Table(
            $"material | {string.Join(" | ", GrainSlopes)}",
            GrainQuality.Materials.Select(material => $"{material.Name} | {MeasureTurned(material.Model)}")
        );
    }

    private static string Row(string name, IEnumerable<double> scores) =>
        $"{name} | {string.Join(" | ", scores.Select(score => $"{score:F1}"))}";

    // For each slope: with stored levels, with levels that are made at load, and with none.
    private static double[][] Measure(string path)
    {
        Brdf source = Material.Load(path).Brdf;
        SphereSet set = SphereSet.Bake(source),
            plain = TrueBlur.WithoutLevels(set);
        return Decibels(
            Workers.Map(ProbeScore.Angles.Length, threads: 0, angle =>
            {
                Vector3 light = Directions.FromDegrees(ProbeScore.Angles[angle], 0);
                var probe = new BlurredProbe(source, light);
                return Array.ConvertAll(Slopes, double[] (slope) =>
                {
                    Image truth = TrueBlur.Render(ProbeScore.Size, probe, slope);
                    return
                    [
                        TrueBlur.Error(truth, set, light, slope),
                        TrueBlur.Error(truth, plain, light, slope),
                        TrueBlur.Error(truth, set, light, 0),
                    ];
                });
            })
        );
    }

    private static string MeasureTurned(string model)
    {
        const int Turns = 4;
        Brdf source = Material.Load(model).Brdf;
        SphereSet set = SphereSet.Bake(source);
        double[][] scores = Decibels(
            Workers.Map(Turns * ProbeScore.Angles.Length, threads: 0, job =>
            {
                Vector3 light = Directions.FromDegrees(ProbeScore.Angles[job / Turns], 0);
                float turn = MathF.PI * (job % Turns) / Turns;
                return Array.ConvertAll(GrainSlopes, double[] (slope) =>
                {
                    int side = 24 + (int)(200 * slope);
                    Image truth = TrueBlur.Render(32, frame => TrueBlur.Sum(source, frame, light, slope, side), turn);
                    return [TrueBlur.Error(truth, set, light, slope, turn), TrueBlur.Error(truth, set, light, 0, turn)];
                });
            })
        );
        return string.Join(" | ", scores.Select(score => $"{score[0]:F1} ({score[1]:F1})"));
    }

    // From errors by picture, slope and way to shade.
    private static double[][] Decibels(double[][][] errors) =>
        [
            .. errors[0].Select(double[] (ways, slope) =>
                [.. ways.Select((_, way) => ScoreCurve.Decibels(errors.Average(picture => picture[slope][way])))]
            ),
        ];
}
