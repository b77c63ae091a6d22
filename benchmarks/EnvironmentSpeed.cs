using Lustra.Runtime;
using Lustra.SphereSets;
using Lustra.Tests.Web;

namespace Lustra.Benchmarks;

internal static class EnvironmentSpeed
{
    private const int Side = 384;

    private static readonly (string Name, string[] Skies)[] Groups =
    [
        ("the six skies", ["bridge", "city", "lab", "lobby", "esplanade", "workshop"]),
        ("`sky` and `sunrise`", ["sky", "sunrise"]),
        ("`studio_small_03`", ["studio_small_03"]),
    ];

    public static void Run()
    {
        const string Title = "Frames under an environment";
        if (ThreePage.ReportIfMissing(Title))
        {
            return;
        }

        Bench.Section(
            Title,
            $"""
            The time of a frame in three.js, over that of `MeshPhysicalMaterial` with a clear coat and iridescence. A
            ball fills {Side} x {Side} pixels, with anti-aliasing on and no light but the sky. Each figure is the mean
            over the 13 default sets and the skies of its row. Chromium draws on its own software GL, SwiftShader, and
            on Mesa's. Neither is a GPU.
            """
        );
        string[] sets =
        [
            .. Directory
                .GetFiles(Bench.Data("rgl"))
                .Select(path => SphereSet.Bake(Material.Load(path).Brdf).Base64()),
        ];
        Bench.Table(
            "software GL | under | the physical material, ms | `MeshStandardMaterial` | `low` | `high` | `best`",
            [
                .. ThreePage.With(usesMesa: false, page => Rows(page, "SwiftShader", sets)),
                .. ThreePage.With(usesMesa: true, page => Rows(page, "Mesa", sets)),
            ]
        );
    }

    private static async Task<List<string>> Rows(Microsoft.Playwright.IPage page, string driver, string[] sets)
    {
        var jobs = Enum.GetValues<EnvironmentDetail>()
            .SelectMany(detail => sets.Select(set => new { set, environmentDetail = ThreeProbe.Name(detail) }))
            .ToArray();
        List<string> rows = [];
        foreach (var (name, skies) in Groups)
        {
            List<double[]> times = [];
            foreach (string environment in skies)
            {
                await page.LoadEnvironment(environment, Bench.Data($"environments/{environment}_1k.hdr"));
                var job = new { jobs, environment, side = Side, rounds = 4 };
                times.Add(await page.EvaluateAsync<double[]>("job => frameTimes(job)", job));
            }

            string Ratio(int first, int count) =>
                $"{times.Average(row => row.Skip(first).Take(count).Average() / row[0]):F2}";

            IEnumerable<string> details = Enumerable.Range(0, 3).Select(i => Ratio(2 + (i * sets.Length), sets.Length));
            rows.Add(
                $"{driver} | {name} | {times.Average(row => row[0]):F0} | {Ratio(1, 1)} | {string.Join(" | ", details)}"
            );
        }

        return rows;
    }
}
