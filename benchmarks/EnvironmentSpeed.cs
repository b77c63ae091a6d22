using Lustra.Runtime;
using Lustra.SphereSets;
using Lustra.Tests.Web;

namespace Lustra.Benchmarks;

internal static class EnvironmentSpeed
{
    private const int Side = 512;

    public static void Run()
    {
        const string Title = "Frames under an environment";
        if (!ThreePage.IsAvailable)
        {
            Bench.Section(Title, "Not measured: it needs Chromium, and a build made with npm.");
            return;
        }

        Bench.Section(
            Title,
            $"""
            A ball that fills {Side} x {Side} pixels, in three.js, under `lobby` and no lamp. The set is
            `cc_green_malachite`. Chromium draws on its own software GL, SwiftShader, and on Mesa's. Neither is a GPU.
            """
        );
        SphereSet set = SphereSet.Bake(Material.Load(Bench.Data("rgl/cc_green_malachite_rgb.bsdf")).Brdf);
        (string Name, SphereSet Set, EnvironmentDetail Detail)[] rows =
        [
            .. Enum.GetValues<EnvironmentDetail>().Select(detail => ($"`{ThreeProbe.Name(detail)}`", set, detail)),
            ("a set without a table", set.With(null), EnvironmentDetail.High),
        ];
        var jobs = rows.Select(row => new
        {
            set = Convert.ToBase64String(row.Set.ToBytes()),
            environmentDetail = ThreeProbe.Name(row.Detail),
        })
            .ToArray();
        double[][] times = Array.ConvertAll([false, true], usesMesa => ThreePage.With(usesMesa, async page =>
            {
                await page.LoadEnvironment("sky", Bench.Data("environments/lobby_1k.hdr"));
                return await page.EvaluateAsync<double[]>(
                    "job => frameTimes(job)",
                    new
                    {
                        jobs,
                        environment = "sky",
                        side = Side,
                        rounds = 9,
                    }
                );
            }));
        Bench.Table(
            "material | on SwiftShader, ms a frame | times the standard material's | on Mesa, ms a frame | times "
                + "the standard material's",
            rows.Select(row => row.Name)
                .Prepend("`MeshStandardMaterial`")
                .Select((name, i) =>
                    string.Join(
                        " | ",
                        times.Select(column => $"{column[i]:F0} | {column[i] / column[0]:F1}").Prepend(name)
                    )
                )
        );
    }
}
