using Lustra.SphereSets;
using Lustra.Tests.Web;
using Microsoft.Playwright;

namespace Lustra.Benchmarks;

internal static class FinishSpeed
{
    private const int Side = 384;

    private static readonly string[] Sets = ["cc_ibiza_sunset", "cg_sunflower", "irid_flake_paint1"];

    private static readonly FinishCase[] Finishes =
    [
        new("none"),
        FinishCase.Blue,
        FinishCase.Rough,
        FinishCase.Blue with { Roughen = 0.15 },
        new("coat") { Coat = 1 },
        new("sparkle") { Sparkle = 1 },
    ];

    public static string[] Sources => Array.ConvertAll(Sets, name => Bench.Data($"rgl/{name}_rgb.bsdf"));

    public static void Run()
    {
        const string Title = "Frames with a finish";
        if (ThreePage.ReportIfMissing(Title))
        {
            return;
        }

        Bench.Section(
            Title,
            $"""
            The time of a frame in three.js with a finish, over that without one. A ball fills {Side} x {Side} pixels,
            with anti-aliasing on. Each figure is the mean over `{string.Join("`, `", Sets)}`. Neither driver is a GPU.
            """
        );
        string[] sets = Array.ConvertAll(Sources, source => SphereSet.Bake(Material.Load(source).Brdf).Base64());
        Bench.Table(
            "software GL | under | no finish, ms | colour | roughness | both | coat | sparkle",
            [
                .. ThreePage.With(usesMesa: false, page => Rows(page, "SwiftShader", sets)),
                .. ThreePage.With(usesMesa: true, page => Rows(page, "Mesa", sets)),
            ]
        );
    }

    private static async Task<List<string>> Rows(IPage page, string driver, string[] sets)
    {
        var jobs = sets.SelectMany(set => Finishes.Select(finish => new { set, finish = finish.ToJs() })).ToArray();
        List<string> rows = [];
        foreach (string? environment in (string?[])["lobby", "sky", null])
        {
            if (environment is not null)
            {
                await page.LoadEnvironment(environment, Bench.Data($"environments/{environment}_1k.hdr"));
            }

            var job = new { jobs, environment, side = Side, rounds = 8 };
            double[] times = await page.EvaluateAsync<double[]>("job => frameTimes(job)", job);
            double[][] bySet = [.. times[2..].Chunk(Finishes.Length)];
            IEnumerable<string> ratios = Enumerable
                .Range(1, Finishes.Length - 1)
                .Select(i => $"{bySet.Average(row => row[i] / row[0]):F2}");
            string under = environment is null ? "one lamp" : $"`{environment}`";
            rows.Add($"{driver} | {under} | {bySet.Average(row => row[0]):F0} | {string.Join(" | ", ratios)}");
        }

        return rows;
    }
}
