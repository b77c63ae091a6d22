using Lustra.Analysis;
using Lustra.Rendering;
using Lustra.SphereSets;

namespace Lustra.Benchmarks;

internal static class EnvironmentQuality
{
    public static void Run()
    {
        Bench.Section(
            "Sets under an environment",
            """
            Each default set against its source, path-traced on a 64 x 64 probe under `venice_sunset_1k.hdr` with 2,048 samples, in dB under
            the probe score's tone curve. What noise is left counts against the set.
            """
        );
        RenderSettings settings = new()
        {
            IsProbe = true,
            IsTransparent = true,
            Width = 64,
            Height = 64,
            Samples = 2048,
            Environment = EnvironmentMap.Load(Bench.Data("environments/venice_sunset_1k.hdr")),
        };
        (double Score, string Name)[] scores =
        [
            .. Directory
                .GetFiles(Bench.Data("rgl"))
                .Select(Material.Load)
                .Select(source =>
                    (
                        ImageScore.Measure(
                            Renderer.Render(source, settings),
                            Renderer.Render(new(SphereSet.Bake(source.Brdf), ""), settings)
                        ),
                        source.Name
                    )
                ),
        ];
        Bench.Table(
            "of 13 materials | dB",
            [$"mean | {scores.Average(row => row.Score):F1}", $"worst ({scores.Min().Name}) | {scores.Min().Score:F1}"]
        );
    }
}
