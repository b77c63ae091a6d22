using Lustra.Analysis;
using Lustra.Cli.Viewer;
using Lustra.Geometry;
using Lustra.Imaging;
using Lustra.Rendering;
using Lustra.Runtime;
using Lustra.SphereSets;
using Lustra.Tests.Export;

namespace Lustra.Benchmarks;

/// <summary>What anisotropic sets score, and what they cost beside an aligned one.</summary>
internal static class GrainQuality
{
    public static readonly (string Name, string Model)[] Materials =
    [
        ("Ashikhmin and Shirley's metal, 10 by 100", "ashikhmin-shirley:rd=0,rs=0.9,nu=10,nv=100"),
        ("the same over a substrate, 10 by 1,000", "ashikhmin-shirley:rd=0.3,rs=0.05,nu=10,nv=1000"),
        ("`brushed-metal`", "brushed-metal"),
        ("`satin`", "satin"),
        (
            "a weave of two Ward lobes",
            "ward:rd=0.1,rs=0.3,alpha=0.05,alpha-y=0.3+ward:rd=0,rs=0.3,alpha=0.3,alpha-y=0.05"
        ),
    ];

    public static void Run()
    {
        Bench.Section(
            "Anisotropic sets",
            """
            [Turned scores](sphere-sets.md#the-probe-score) in dB of the default set and of one of 16,384 bytes, and
            environment scores of the default set as the library shades it, against 512 samples. The skies are those of
            the isotropic sets above.
            """
        );
        EnvironmentMap[] skies = EnvironmentQuality.LoadSkies();
        double[][] rows = Array.ConvertAll(Materials, material => Score(Material.Load(material.Model).Brdf, skies));
        double[] means = [.. rows[0].Select((_, column) => rows.Average(row => row[column]))];
        Bench.Table(
            "material | turned score, 64 KiB | turned score, 16 KiB | under six skies, 16 look-ups | under six "
                + $"skies, 8 look-ups | {EnvironmentQuality.Columns}",
            Materials
                .Select(material => material.Name)
                .Append("mean")
                .Zip(rows.Append(means), (name, row) =>
                    $"{name} | {string.Join(" | ", row.Select(score => $"{score:F1}"))}"
                )
        );
        Cost();
    }

    private static double[] Score(Brdf source, EnvironmentMap[] skies)
    {
        SphereSet set = SphereSet.Bake(source);
        Image[] truths = Array.ConvertAll(skies, sky =>
            EnvironmentScore.Trace(source, sky, EnvironmentScore.Size, 512, threads: 0)
        );
        double[] Under(EnvironmentDetail detail) =>
            [
                .. skies.Zip(truths, (sky, truth) =>
                    EnvironmentScore.Measure(truth, RealTimeProbe.Render(set, sky, truth.Width, detail))
                ),
            ];

        double[] high = Under(EnvironmentDetail.High);
        return
        [
            ProbeScore.MeasureTurned(source, set),
            ProbeScore.MeasureTurned(source, SphereSet.Bake(source, new() { MaxBytes = 16384 })),
            high[..EnvironmentQuality.MeanOf].Average(),
            Under(EnvironmentDetail.Low)[..EnvironmentQuality.MeanOf].Average(),
            .. high[EnvironmentQuality.MeanOf..],
        ];
    }

    private static void Cost()
    {
        const int Count = 1 << 19;
        string[] models = ["ashikhmin-shirley:rd=0,rs=0.75/0.76/0.78,nu=100", "brushed-metal"];
        Brdf[] sources = Array.ConvertAll(models, model => Material.Load(model).Brdf);
        SphereSet[] sets = Array.ConvertAll(sources, source => SphereSet.Bake(source));
        var (lights, views) = (Bench.RandomDirections(Count, seed: 1), Bench.RandomDirections(Count, seed: 2));
        var (values, vectors) = (new Rgb[Count], new Vector3[Count]);
        string Row(string job, double scale, double[] times) =>
            $"{job} | {scale * times[0]:F1} | {scale * times[1]:F1} | {times[1] / times[0]:F2}";
        double[] Race(int rounds, Action<int> job) => Bench.Race(rounds, () => job(0), () => job(1));

        string file = Path.Combine(Path.GetTempPath(), $"lustra-{Guid.NewGuid()}.ktx2");
        List<string> rows =
        [
            Row("`lustra bake`, in seconds", 1, Race(2, i => Tool.Time(1, ["bake", models[i], "-o", file]))),
            Row("`SphereSet.Bake`, in seconds", 1, Race(2, i => SphereSet.Bake(sources[i]))),
            Row("a value in a batch, in ns", 1e9 / Count, Race(15, i => sets[i].Evaluate(lights, views, values))),
            Row(
                "one value at a time, in ns",
                1e9 / Count,
                Race(15, i => SingleValueSpeed.InTheRuntime(sets[i].Stored, lights, views, vectors))
            ),
        ];
        File.Delete(file);
        if (SoftwareGl.IsAvailable)
        {
            using var gl = new SoftwareGl(1024);
            var ball = Mesh.Load("sphere").ToIndexed();
            double[] frames = Bench.Race(
                9,
                [
                    .. from set in sets
                    from count in (int[])[1, 8]
                    select gl.Prepare(ShaderSpeed.Call(ShaderRace.Of(set), ball, count, set.IsIsotropic)),
                ]
            );
            rows.Add(
                Row(
                    "a light on software GL at 1024 x 1024, in ms",
                    1000 / 7.0,
                    [frames[1] - frames[0], frames[3] - frames[2]]
                )
            );
        }

        Bench.Table(
            "job | an aligned set of the same model | the anisotropic set of `brushed-metal` | times as long",
            rows
        );
    }
}
