using Lustra.Reflectance.Models;
using Lustra.Reflectance.Parameters;

namespace Lustra.Benchmarks;

internal static class ModelSpeed
{
    private const int Count = 1 << 16;
    private const string Twin = "ashikhmin-shirley:nu=10,nv=20";

    public static void Run()
    {
        Bench.Section(
            "Models",
            """
            Each model at its defaults, on spans of 65,536 random pairs of directions, on one thread. A sample
            includes its direction, pdf and weight. The models differ in their work, so only one has a ratio: the
            baseline is Ashikhmin-Shirley written one value at a time in floats (`benchmarks/ModelSpeed.cs`), and both
            it and the row under it have exponents low enough to spare it denormals.
            """
        );
        Vector3[] lights = Bench.RandomDirections(Count, seed: 1),
            views = Bench.RandomDirections(Count, seed: 2);
        var random = new Random(3);
        Vector2[] randoms = [.. lights.Select(_ => new Vector2(random.NextSingle(), random.NextSingle()))];
        var values = new Rgb[Count];
        var baseline = new Vector3[Count];
        var samples = new BrdfSample[Count];
        void EvaluatePlainly()
        {
            for (int i = 0; i < Count; i++)
            {
                baseline[i] = PlainAshikhminShirley(lights[i], views[i], rd: new(0.5f), rs: new(0.05f), nu: 10, nv: 20);
            }
        }

        string[] names =
        [
            Twin,
            .. ModelCatalog
                .All.List()
                .Where(model => !model.Parameters.OfType<ImageParameter>().Any())
                .Select(model => model.Name),
        ];
        Brdf[] models = Array.ConvertAll(names, name => Material.Load(name).Brdf);
        double[] times = Bench.Race(
            41,
            [EvaluatePlainly, .. models.Select(model => (Action)(() => model.Evaluate(lights, views, values)))]
        );
        double[] sampling = Bench.Race(
            7,
            [.. models.Select(model => (Action)(() => model.Sample(views, randoms, samples)))]
        );
        models[0].Evaluate(lights, views, values);
        if (
            values.Zip(baseline).Count(pair => MathF.Abs(pair.First.G - pair.Second.Y) > 0.01f * pair.First.G)
            > Count / 1000
        )
        {
            throw new InvalidOperationException("The baseline does not compute the same model as the library.");
        }

        Bench.Table(
            "model | ns a value | times the baseline's speed | ns a sample",
            [
                $"baseline | {times[0] * 1e9 / Count:F1} | 1.0 | ",
                .. names.Select((name, i) =>
                    $"`{name}` | {times[i + 1] * 1e9 / Count:F1} | "
                    + $"{(name == Twin ? $"{times[0] / times[i + 1]:F1}" : "")} | {sampling[i] * 1e9 / Count:F0}"
                ),
            ]
        );
    }

    // The paper's Equations 3 to 5. Only the true power calls Pow.
    private static Vector3 PlainAshikhminShirley(
        Vector3 light,
        Vector3 view,
        Vector3 rd,
        Vector3 rs,
        float nu,
        float nv
    )
    {
        static float Fifth(float x) => x * x * x * x * x;

        if (light.Z <= 0 || view.Z <= 0)
        {
            return default;
        }

        Vector3 half = Vector3.Normalize(light + view);
        float cos = Vector3.Dot(half, view),
            exponent = ((nu * half.X * half.X) + (nv * half.Y * half.Y)) / MathF.Max(1 - (half.Z * half.Z), 1e-12f);
        float specular =
            MathF.Sqrt((nu + 1) * (nv + 1))
            / (8 * MathF.PI)
            * MathF.Pow(half.Z, exponent)
            / (cos * MathF.Max(light.Z, view.Z));
        float diffuse = 28 / (23 * MathF.PI) * (1 - Fifth(1 - (light.Z / 2))) * (1 - Fifth(1 - (view.Z / 2)));
        return ((rs + ((Vector3.One - rs) * Fifth(1 - cos))) * specular) + (rd * (Vector3.One - rs) * diffuse);
    }
}
