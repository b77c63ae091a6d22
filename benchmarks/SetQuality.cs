using Lustra.Analysis;
using Lustra.SphereSets;

namespace Lustra.Benchmarks;

internal static class SetQuality
{
    public static void Run()
    {
        Bench.Section(
            "Sphere sets",
            """
            [Probe scores](sphere-sets.md#the-probe-score) in dB on 13 measured materials (Dupuy and Jakob 2018). The
            classic sets have images of 512 x 512 and take 5.6 and 8.4 MB. The neural fits (Sztrajman et al. 2021) hold
            2,700 bytes of weights. Aligned sets are optimised for this kind of error and the neural fits were not,
            which favours us. The default set has 32 KiB for all but its blurred levels.
            The last two columns are the worst albedo error of each aligned set, at 40 views up to 75
            degrees that the baker does not hold, as a share of the tolerance (3%, or 0.005 if that is more).
            """
        );
        (string Name, double[] Values)[] rows =
        [
            .. Directory.GetFiles(Bench.Data("rgl")).Order(StringComparer.Ordinal).Select(Measure),
        ];
        double[] means =
        [
            .. Enumerable.Range(0, 5).Select(column => rows.Average(row => row.Values[column])),
            rows.Max(row => row.Values[5]),
            rows.Max(row => row.Values[6]),
        ];
        Bench.Table(
            "material | classic set of 4 images | classic set of 6 images | neural fit | aligned set of 2,700 bytes "
                + "| default aligned set | albedo error at 2,700 bytes | albedo error by default",
            rows.Append((Name: "**mean** (albedo: worst)", Values: means))
                .Select(row =>
                    $"{row.Name} | {string.Join(" | ", row.Values[..5].Select(score => $"{score:F1}"))} | "
                    + $"{row.Values[5]:F2} | {row.Values[6]:F2}"
                )
        );
    }

    private static (string, double[]) Measure(string path)
    {
        Material material = Material.Load(path);
        string name = material.Name.Replace("_rgb", "", StringComparison.Ordinal);
        BakeOptions options = new() { Origin = material.Label };
        Brdf source = material.Brdf;
        Brdf[] others =
        [
            SphereSet.Bake(source, options with { Layout = SphereSetLayout.Classic, Angles = [0, 45, 90, 135] }),
            SphereSet.Bake(source, options with { Layout = SphereSetLayout.Classic }),
            Material
                .Load(
                    Directory
                        .GetFiles(Bench.Data("nbrdf/rgl"))
                        .Single(fit =>
                            Path.GetFileNameWithoutExtension(fit) is var stem && (stem == name || stem == material.Name)
                        )
                )
                .Brdf,
            SphereSet.Bake(source, options with { MaxBytes = 2700 }),
            SphereSet.Bake(source, options),
        ];
        return (
            name,
            [
                .. others.Select(other => ProbeScore.Measure(source, other)),
                .. others[3..].Select(set => AlbedoError.Worst(source, set, threads: 0).Error),
            ]
        );
    }
}
