using System.Text.Json;
using System.Text.Json.Nodes;
using Lustra.Export.Godot;
using Lustra.Fitting;
using Lustra.Imaging;
using Lustra.Rendering;
using Lustra.Runtime;
using Lustra.SphereSets;
using Lustra.Tests.Export;
using Lustra.Tests.Web;

namespace Lustra.Benchmarks;

internal static class EnvironmentQuality
{
    private const int Side = EnvironmentScore.Size,
        Samples = 2048,
        MeanOf = 6;

    public static readonly string[] Skies =
    [
        "bridge",
        "city",
        "lab",
        "lobby",
        "esplanade",
        "workshop",
        "venice_sunset",
        "studio_small_03",
    ];

    public static void Run()
    {
        const string Title = "Sets under an environment";
        if (!ThreePage.IsAvailable || !SoftwareGl.IsAvailable || !GodotProbe.IsAvailable)
        {
            Bench.Section(
                Title,
                "Not measured: it needs Chromium, Mesa's EGL, Godot 3 with Xvfb, and a build made with npm."
            );
            return;
        }

        Bench.Section(
            Title,
            $"""
            Mean [environment scores](environment-light.md#the-environment-score) in dB of the 13 default sets, against
            their sources at {Samples:N0} samples. What noise is left counts against each row. The six skies are Poly
            Haven's {string.Join(", ", Skies[..MeanOf].Select(sky => $"`{sky}`"))}; the fit sees no photograph of a
            sky. Under `studio_small_03` one small lamp outshines all else, and shows the coarse texels of the roughest
            prefiltered level.
            """
        );
        Subject[] subjects =
        [
            .. Directory
                .GetFiles(Bench.Data("rgl"))
                .Order(StringComparer.Ordinal)
                .Select(path => new Subject(Material.Load(path))),
        ];
        Case[] cases =
        [
            .. from name in Skies
            let sky = EnvironmentMap.Load(SkyPath(name))
            from subject in subjects
            select new Case(subject, name, sky, Trace(subject.Source.Brdf, sky)),
        ];
        (string Name, Image[] Frames)[] rows =
        [
            ("the set, path-traced", Array.ConvertAll(cases, c => Trace(c.Subject.Set, c.Sky))),
            .. ThreePage.With(usesMesa: true, page => InThree(page, cases)),
            ("the library, `high`", Array.ConvertAll(cases, c => RealTimeProbe.Render(c.Subject.Set, c.Sky, Side))),
            ("GLSL on Mesa with `--env`, `high`", OnMesa(cases)),
            ("Godot 3", GodotProbe.Draw([.. cases.Select(c => new GodotJob(c.Subject.Godot, Side, c.Sky))])),
            ("the GGX fit, path-traced", Array.ConvertAll(cases, c => Trace(c.Subject.Ggx, c.Sky))),
            (
                "a metallic-roughness fit in Godot 3",
                GodotProbe.Draw([.. cases.Select(c => new GodotJob(c.Subject.GodotFit, Side, c.Sky))])
            ),
        ];
        Bench.Table(
            "drawn by | mean under six skies | worst material under them | "
                + string.Join(" | ", Skies[MeanOf..].Select(sky => $"mean under `{sky}`")),
            rows.Select(row =>
            {
                double[][] bySky =
                [
                    .. cases
                        .Zip(row.Frames, (c, frame) => EnvironmentScore.Measure(c.Truth, frame))
                        .Chunk(subjects.Length),
                ];
                double[] byMaterial = [.. subjects.Select((_, i) => bySky[..MeanOf].Average(scores => scores[i]))];
                IEnumerable<double> cells =
                [
                    byMaterial.Average(),
                    byMaterial.Min(),
                    .. bySky[MeanOf..].Select(scores => scores.Average()),
                ];
                return $"{row.Name} | {string.Join(" | ", cells.Select(cell => $"{cell:F1}"))}";
            })
        );
    }

    private static string SkyPath(string name) => Bench.Data($"environments/{name}_1k.hdr");

    private static Image Trace(Brdf brdf, EnvironmentMap sky) =>
        EnvironmentScore.Trace(brdf, sky, Side, Samples, threads: 0);

    private static async Task<(string, Image[])[]> InThree(Microsoft.Playwright.IPage page, Case[] cases)
    {
        foreach (string sky in Skies)
        {
            await page.LoadEnvironment(sky, SkyPath(sky));
        }

        async Task<Image[]> Draw(EnvironmentDetail detail, bool hasTable)
        {
            var frames = new Image[cases.Length];
            foreach (var (i, c) in cases.Index())
            {
                frames[i] = await page.Probe(
                    hasTable ? c.Subject.Set : c.Subject.Set.With(null),
                    c.SkyName,
                    detail: detail,
                    side: Side
                );
            }

            return frames;
        }

        return
        [
            ("three.js, `low`: 4 look-ups", await Draw(EnvironmentDetail.Low, hasTable: true)),
            ("three.js, `high`: 8", await Draw(EnvironmentDetail.High, hasTable: true)),
            ("three.js, `best`: 24", await Draw(EnvironmentDetail.Best, hasTable: true)),
            ("three.js, a set without a table: 129", await Draw(EnvironmentDetail.High, hasTable: false)),
        ];
    }

    private static Image[] OnMesa(Case[] cases)
    {
        using var gl = new SoftwareGl(Side);
        return Array.ConvertAll(cases, c => gl.Draw(ExampleProgram.UnderSky(c.Subject.Set, c.Sky)));
    }

    private sealed record Case(Subject Subject, string SkyName, EnvironmentMap Sky, Image Truth);

    private sealed class Subject
    {
        public Subject(Material source)
        {
            (Source, Set, Ggx) = (source, SphereSet.Bake(source.Brdf), Fitter.Fit(source).Material.Brdf);
            Godot = GodotExport.Resource(
                Set,
                (Lustra.SphereSets.Lobes.LobeTable)Set.Table!,
                GodotExport.Dialect.Three,
                threads: 0
            );
            JsonNode fit = Fitter.Fit(source, new() { Model = "metallic-roughness" }).Material.ToJson()!;
            static float Number(JsonNode? node) => node.Deserialize<float>();

            float[] color = [.. fit["base-color"]!.AsArray().Select(Number)];
            GodotFit = GodotProbe.Spatial(
                new(color[0], color[1], color[2]),
                Number(fit["metallic"]),
                Number(fit["roughness"])
            );
        }

        public Material Source { get; }

        public SphereSet Set { get; }

        public Brdf Ggx { get; }

        public string Godot { get; }

        public string GodotFit { get; }
    }
}
