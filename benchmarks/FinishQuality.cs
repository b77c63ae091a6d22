using Lustra.Analysis;
using Lustra.Imaging;
using Lustra.Rendering;
using Lustra.SphereSets;
using Lustra.Tests.Web;
using Microsoft.Playwright;
using static System.FormattableString;

namespace Lustra.Benchmarks;

/// <summary>What finishes score against models with the same change, and in three.js against the library.</summary>
internal static class FinishQuality
{
    private const int SkySide = 32,
        Samples = 512;

    private const string Plastic = "metallic-roughness:metallic=0,roughness=0.3,base-color=",
        Metal = "metallic-roughness:metallic=1,roughness=0.4,base-color=";

    private static readonly string[] Skies = ["city", "lobby", "sky"];

    private static readonly Vector3[] Lights =
    [
        Directions.FromDegrees(15, 0),
        Directions.FromDegrees(35, 20),
        Directions.FromDegrees(110, 60),
    ];

    private static readonly FinishCase[] Finishes =
    [
        new("none"),
        FinishCase.Blue,
        FinishCase.Rough,
        FinishCase.Coated,
        FinishCase.All,
    ];

    public static void AgainstModels()
    {
        Bench.Section(
            "Finishes against models",
            """
            Probe scores in dB of a finish over a MERL table that was made from a model, against that model with the
            same change. The plastics and metals are `metallic-roughness`, at a roughness of 0.3 and 0.4. The rival
            multiplies the table by the ratio of the two colours, as a tint does.
            """
        );
        Rgb[] colors = [new(0.03f, 0.12f, 0.55f), new(0.7f, 0.65f, 0.6f), new(0.02f)];
        (string Name, string Model, Rgb Own)[] bodies =
        [
            ("red plastic", Plastic, new(0.6f, 0.05f, 0.03f)),
            ("white plastic", Plastic, new(0.8f)),
            ("black plastic", Plastic, new(0.01f)),
            ("grey metal", Metal, new(0.55f)),
            ("gold", Metal, new(0.95f, 0.7f, 0.3f)),
        ];
        Bench.Table(
            "the table | to blue | to light grey | to black | the rival, mean",
            bodies.Select(body =>
            {
                string In(Rgb color) => Invariant($"{body.Model}{color.R}/{color.G}/{color.B}");
                double Score(Rgb color, Brdf other) => ProbeScore.Measure(Material.Load(In(color)).Brdf, other);

                Brdf table = FinishCase.TableOf(In(body.Own));
                Brdf Tinted(Rgb color) =>
                    new Reflectance.Models.Sum([(table, new(Rgb.From(color.ToVector4() / body.Own.ToVector4(1))))]);
                return Row(
                    body.Name,
                    [
                        .. colors.Select(color => Score(color, new FinishCase("") { Color = color }.Over(table).Brdf)),
                        colors.Average(color => Score(color, Tinted(color))),
                    ]
                );
            })
        );

        Bench.Paragraph("The same for `roughen`, over `cook-torrance`, whose facets are Beckmann's.");
        double[] slopes = [0.05, 0.1, 0.2, 0.3, 0.4, 0.6];
        (string Name, string Model, double Alpha)[] surfaces =
        [
            ("metal, alpha 0.08", "cook-torrance:rd=0,f0=0.9/0.6/0.3", 0.08),
            ("plastic, alpha 0.12", "cook-torrance:rd=0.1/0.2/0.5,f0=0.04", 0.12),
        ];
        Bench.Table(
            $"the table | roughened by {string.Join(" | ", slopes)}",
            surfaces.Select(surface =>
            {
                string With(double added) => Invariant($"{surface.Model},m={double.Hypot(surface.Alpha, added)}");

                Brdf table = FinishCase.TableOf(With(0));
                return Row(surface.Name, slopes.Select(added =>
                    ProbeScore.Measure(
                        Material.Load(With(added)).Brdf,
                        new FinishCase("") { Roughen = added }.Over(table).Brdf
                    )
                ));
            })
        );
    }

    public static void InThree()
    {
        const string Title = "Finishes in three.js";
        if (ThreePage.ReportIfMissing(Title))
        {
            return;
        }

        Bench.Section(
            Title,
            $"""
            Scores in dB of a finish on the default set in three.js, on Mesa, against the library's finish over that
            set. Each cell has the mean under {Lights.Length} lamps, and then the mean
            [environment score](environment-light.md#the-environment-score) under `{string.Join("`, `", Skies)}` at
            {SkySide} pixels, against {Samples} path-traced samples. Blue is the colour 0.03/0.12/0.55, rough adds 0.15,
            and the coat has a roughness of 0.2. The last column is orange, roughened by 0.25, under a rough coat.
            """
        );
        string[] measured = [.. Directory.GetFiles(Bench.Data("rgl")).Order()],
            names = [.. measured, "brushed-metal", "satin"];
        List<(double Lamps, double Sky)[]> rows = ThreePage.With(usesMesa: true, page => Score(page, names));
        List<string> labels = [.. names.Select(name => $"`{Path.GetFileNameWithoutExtension(name)}`")];
        var own = rows[..measured.Length];
        rows.Insert(
            measured.Length,
            [.. Finishes.Select((_, i) => (own.Average(row => row[i].Lamps), own.Average(row => row[i].Sky)))]
        );
        labels.Insert(measured.Length, $"mean of those {measured.Length}");
        Bench.Table(
            "material | no finish | blue | rough | coated | all three",
            labels.Zip(rows, (label, row) =>
                $"{label} | {string.Join(" | ", row.Select(cell => $"{cell.Lamps:F0}, {cell.Sky:F1}"))}"
            )
        );
    }

    private static string Row(string label, IEnumerable<double> scores) =>
        $"{label} | {string.Join(" | ", scores.Select(score => $"{score:F1}"))}";

    private static async Task<List<(double, double)[]>> Score(IPage page, string[] names)
    {
        List<EnvironmentMap> maps = [];
        foreach (string sky in Skies)
        {
            await page.LoadEnvironment(sky, Bench.Data($"environments/{sky}_1k.hdr"));
            maps.Add(EnvironmentMap.Load(Bench.Data($"environments/{sky}_1k.hdr")));
        }

        List<(double, double)[]> rows = [];
        foreach (SphereSet baked in names.Select(name => SphereSet.Bake(Material.Load(name).Brdf)))
        {
            List<(double, double)> row = [];
            foreach (FinishCase settings in Finishes)
            {
                var (truth, set, finish) = (settings.Over(baked).Brdf, baked.Base64(), settings.ToJs());
                async Task<double> Against(Image expected, object job) =>
                    EnvironmentScore.Measure(
                        expected,
                        Pictures.FromGl(await page.EvaluateAsync<string>("job => probe(job)", job))
                    );

                var (lamps, skies) = (0.0, 0.0);
                foreach (Vector3 light in Lights)
                {
                    Image lit = Probe.Render(truth, 128, light, threads: 0);
                    lamps += await Against(lit, new { set, finish, light = light.ToJs() });
                }

                foreach (var (environment, map) in Skies.Zip(maps))
                {
                    Image traced = EnvironmentScore.Trace(truth, map, SkySide, Samples, threads: 0);
                    skies += await Against(traced, new { set, finish, environment, side = SkySide });
                }

                row.Add((lamps / Lights.Length, skies / Skies.Length));
            }

            rows.Add([.. row]);
        }

        return rows;
    }
}
