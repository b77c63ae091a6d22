using System.Runtime.InteropServices;
using Lustra.Export;
using Lustra.Imaging;
using Lustra.Products;
using Lustra.Rendering;
using Lustra.Tests.Web;

namespace Lustra.Benchmarks;

internal static class ProductFigures
{
    private const int Side = 512;

    private static readonly string[] Skies = ["sunrise", "sky"];
    private static readonly int[] Azimuths = [25, 115, 205, 295];

    private static string[] Names =>
        [
            .. Directory
                .GetFiles(Bench.Data("rgl"), "*_rgb.bsdf")
                .Select(path => Path.GetFileName(path)[..^9])
                .Order(StringComparer.Ordinal),
        ];

    public static void InThree()
    {
        const string Title = "A product in three.js";
        if (ThreePage.ReportIfMissing(Title))
        {
            return;
        }

        Bench.Section(
            Title,
            $"""
            The shoe of the test data, with a measured material on its parts `mesh` and `stripes`, which keep their
            normal and occlusion maps. Its exported file is drawn by three.js at {Side} x {Side}, and scored against the
            path tracer's direct light without shadows, over the pixels that lie wholly on those parts. Each cell is the
            mean and the least of eight pictures: four sides of the shoe under the sunny skies `sunrise` and `sky`.
            "Four samples" is drawn at twice the size and scaled down, as on a dense screen. "Standard fit" is the same
            file without the plugin, at one sample.
            """
        );
        Product shoe = Product.Load(Bench.Data("products/shoe/shoe.gltf"));
        double[][][] scores = ThreePage.With(usesMesa: true, async page =>
        {
            List<double[][]> rows = [];
            await Task.WhenAll(Skies.Select(sky => page.LoadEnvironment(sky, SkyFile(sky))));
            foreach (string name in Names)
            {
                Material material = Material.Load(Bench.Data($"rgl/{name}_rgb.bsdf"));
                Product product = shoe.Assign("mesh", material).Assign("stripes", material);
                List<double[]> views = [];
                foreach (var (sky, azimuth) in Skies.SelectMany(sky => Azimuths.Select(azimuth => (sky, azimuth))))
                {
                    var probe = new ProductProbe(
                        product,
                        Side,
                        EnvironmentMap.Load(SkyFile(sky)),
                        samples: 128,
                        azimuth
                    );
                    Image traced = probe.Trace();
                    Image[] drawn =
                    [
                        await probe.Draw(page, sky),
                        await probe.Draw(page, sky, isDoubled: true),
                        await probe.Draw(page, sky, isPlain: true),
                    ];
                    views.Add(Array.ConvertAll(drawn, frame => probe.Score(traced, frame)));
                }

                rows.Add([.. views]);
            }

            return rows.ToArray();
        });
        static string Cells(double[][] views) =>
            string.Join(
                " | ",
                Enumerable.Range(0, 3).Select(i => $"{views.Average(one => one[i]):F1}, {views.Min(one => one[i]):F1}")
            );

        Bench.Table(
            "material | sphere set | four samples | standard fit",
            [
                .. Names.Zip(scores, (name, views) => $"{name} | {Cells(views)}"),
                $"**all** | {Cells([.. scores.SelectMany(views => views)])}",
            ]
        );
    }

    public static void Large()
    {
        Bench.Section(
            "Exporting a large product",
            """
            `export --target gltf` with two measured materials, on a wavy sheet of two parts that is stored in three
            ways, and on the same sheet with a few triangles. The peer is `bake` of the same two files. Besides the
            bakes, an export fits the standard material of each. Memory
            is the peak working set of the .NET tool, its runtime included.
            """
        );
        string folder = Directory.CreateTempSubdirectory("lustra-bench-").FullName;
        string PathOf(string name) => Path.Combine(folder, name);
        string[] sources = [Bench.Data("rgl/cc_green_malachite_rgb.bsdf"), Bench.Data("rgl/paper_white_rgb.bsdf")];
        Cost Run(Func<string, string[]> line) =>
            Enumerable
                .Range(0, 3)
                .Select(_ => Tool.Time(rounds: 1, line(PathOf($"{Guid.NewGuid()}/"))))
                .MinBy(cost => cost.Seconds);

        Cost bakes = Run(output => ["bake", .. sources, "-o", output]);
        string Row(string name, params string[] files)
        {
            double megabytes = files.Sum(file => new FileInfo(PathOf(file)).Length) / 1e6;
            Cost cost = Run(output =>
                [
                    "export",
                    PathOf(files[0]),
                    "--assign",
                    $"left={sources[0]}",
                    $"right={sources[1]}",
                    "--target",
                    "gltf",
                    "-o",
                    output,
                ]
            );
            string share = megabytes > 1 ? $"{cost.Megabytes / megabytes:F2}" : "";
            return $"{name} | {megabytes:F0} | {cost} | {cost.Seconds / bakes.Seconds:F2} | {share}";
        }

        WriteSheet(folder, "small", side: 8);
        WriteSheet(folder, "large", side: 1444);
        WriteSheet(folder, "inline", side: 1250, isInline: true);
        File.WriteAllBytes(
            PathOf("large.glb"),
            Exporter.Export(Product.Load(PathOf("large.gltf")), ExportTarget.Gltf).Files[1].Bytes.Span
        );
        Bench.Table(
            "model | MB | seconds | peak memory, MB | time over the bakes' | memory over size",
            [
                $"none: the two bakes | | {bakes} | |",
                Row("a few triangles", "small.gltf", "small.bin"),
                Row("one `.glb`", "large.glb"),
                Row("`.gltf` and `.bin`", "large.gltf", "large.bin"),
                Row("`.gltf` with Base64 inside", "inline.gltf"),
            ]
        );
        Directory.Delete(folder, recursive: true);
    }

    private static string SkyFile(string name) => Bench.Data($"environments/{name}_1k.hdr");

    private static void WriteSheet(string folder, string name, int side, bool isInline = false)
    {
        int count = side * side;
        Vector3[] vertices =
        [
            .. Enumerable.Range(0, count).Select(i => new Vector3(i % side, MathF.Sin(i % side * 0.05f), i / side)),
            .. Enumerable.Repeat(Vector3.UnitY, count),
        ];
        int[] steps = [0, side, 1, 1, side, side + 1],
            indices =

            [
                .. from i in Enumerable.Range(0, count - side)
                where i % side < side - 1
                from step in steps
                select i + step,
            ];
        byte[] bytes = [.. MemoryMarshal.AsBytes(vertices.AsSpan()), .. MemoryMarshal.AsBytes(indices.AsSpan())];
        int half = indices.Length / 6 * 3;
        string json = $$$"""
            {"asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
             "materials": [{"name": "left"}, {"name": "right"}],
             "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "NORMAL": 1}, "indices": 2, "material": 0},
                                        {"attributes": {"POSITION": 0, "NORMAL": 1}, "indices": 3, "material": 1}]}],
             "accessors": [{"bufferView": 0, "componentType": 5126, "count": {{{count}}}, "type": "VEC3"},
                           {"bufferView": 1, "componentType": 5126, "count": {{{count}}}, "type": "VEC3"},
                           {"bufferView": 2, "componentType": 5125, "count": {{{half}}}, "type": "SCALAR"},
                           {"bufferView": 3, "componentType": 5125, "count": {{{half}}}, "type": "SCALAR"}],
             "bufferViews": [{"buffer": 0, "byteLength": {{{12 * count}}}},
                             {"buffer": 0, "byteOffset": {{{12 * count}}}, "byteLength": {{{12 * count}}}},
                             {"buffer": 0, "byteOffset": {{{24 * count}}}, "byteLength": {{{4 * half}}}},
                             {"buffer": 0, "byteOffset": {{{(24 * count) + (4 * half)}}}, "byteLength": {{{4
                * half}}}}],
             "buffers": [{"byteLength": {{{bytes.Length}}}, "uri": "{{{(
                isInline ? $"data:;base64,{Convert.ToBase64String(bytes)}" : $"{name}.bin"
            )}}}"}]}
            """;
        File.WriteAllText(Path.Combine(folder, $"{name}.gltf"), json);
        File.WriteAllBytes(Path.Combine(folder, $"{name}.bin"), bytes);
    }
}
