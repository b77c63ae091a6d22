using Lustra.Analysis;

namespace Lustra.Benchmarks;

/// <summary>Baking, shading and starting, against the first release.</summary>
internal static class ReleaseSpeed
{
    private const int Count = 1 << 19;

    public static void Run()
    {
        Bench.Section(
            "Against the first release",
            $"""
            The first release is commit `{Builds.ReleaseCommit}`, built here and timed by turns with today's code.
            Commands are timed whole, with start-up and files. Today's bake also fits the table for environment light,
            and gives it an eighth of the file; the released one has no table.
            """
        );
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("lustra-bench-");
        string[][] builds = [Builds.Released, Builds.Tool, Builds.Native];
        string Set(int build) => Path.Combine(scratch.FullName, $"{build}.ktx2");
        double[] Time(int rounds, Func<int, string[]> line) =>
            Bench.Race(rounds, [.. builds.Select((build, i) => (Action)(() => Builds.Run(build, line(i))))]);
        static string Row(string name, double[] seconds) =>
            $"{name} | {seconds[0]:F3} | {seconds[1]:F3} | {seconds[1] / seconds[0]:F2} | {seconds[2]:F3} | "
                + $"{seconds[2] / seconds[0]:F2}";

        List<double[]> times = [];
        List<double> changes = [];
        foreach (string file in Directory.GetFiles(Bench.Data("rgl")))
        {
            times.Add(Time(2, i => ["bake", file, "-o", Set(i)]));
            double Score(int build) => ProbeScore.Measure(Material.Load(file).Brdf, Material.Load(Set(build)).Brdf);
            changes.Add(Score(1) - Score(0));
        }

        string rgl = Bench.Data("rgl/cc_green_malachite_rgb.bsdf");
        double[] one = Time(5, i => ["bake", rgl, "-o", Set(i)]);
        Bench.Table(
            "command | released, seconds | .NET tool, seconds | its share of the released time | native executable, "
                + "seconds | its share of the released time",
            [
                Row("`bake`, mean of the 13 RGL materials", [.. builds.Select((_, i) => times.Average(row => row[i]))]),
                Row("`bake`, `cc_green_malachite`", one),
                Row("`info` on its set", Time(15, i => ["info", Set(i)])),
            ]
        );
        Bench.Paragraph(
            $"The probe scores of those 13 sets differ from the released ones by {changes.Average():+0.00;-0.00} "
                + "dB on average, "
                + $"and by {changes.Min():+0.00;-0.00} to {changes.Max():+0.00;-0.00} dB one by one.\n\n"
                + "Below, both libraries evaluate the same file at 524,288 random pairs of directions, on one thread."
        );

        var (lights, views, values) = (
            Bench.RandomDirections(Count, seed: 1),
            Bench.RandomDirections(Count, seed: 2),
            new Rgb[Count]
        );
        string Batch(string name, string path)
        {
            Brdf brdf = Material.Load(path).Brdf;
            double[] seconds = Bench.Race(25, Builds.ReleasedBatch(path, lights, views), () =>
                brdf.Evaluate(lights, views, values)
            );
            return $"{name} | {seconds[0] * 1e9 / Count:F1} | {seconds[1] * 1e9 / Count:F1} | "
                + $"{seconds[0] / seconds[1]:F2}";
        }

        Bench.Table(
            "material | released, ns a value | today, ns a value | times as fast",
            [Batch("the released set of `cc_green_malachite`", Set(0)), Batch("its RGL file", rgl)]
        );
        scratch.Delete(recursive: true);
    }
}
