using Lustra.Cli.Viewer;
using Lustra.Export;
using Lustra.Geometry;
using Lustra.Measured;
using Lustra.Rendering;
using Lustra.Runtime;
using Lustra.SphereSets;
using Lustra.Tests.Export;

namespace Lustra.Benchmarks;

/// <summary>Table I of Mihalik and Durikovic, for several shaders.</summary>
internal static class ShaderSpeed
{
    private const int Side = 1024;

    public static void Run()
    {
        if (!SoftwareGl.IsAvailable)
        {
            Bench.Section("Shaders", "Not measured: Mesa's EGL is not installed.");
            return;
        }

        Brdf table = Material.Load(Directory.GetFiles(Bench.Data("merl-format"), "gold-metallic-paint*")[0]).Brdf;
        var aligned = SphereSet.Bake(table);
        var race = new ShaderRace(aligned, threads: 0);
        var network = (NeuralBrdf)Material.Load(Bench.Data("nbrdf/merl/gold-metallic-paint.h5")).Brdf;
        const string BareFetch =
            "vec3 lustraShade(highp sampler3D set, vec3 n, vec3 l, vec3 v) "
            + "{ return textureLod(set, abs(n * l), 0.0).rgb; }";
        RaceEntry[] entries =
        [
            race.Aligned,
            ShaderRace.Of(SphereSet.Bake(table, new() { Layout = SphereSetLayout.Classic })),
            race.Ggx(new(0.3f), new(0.04f), alpha: 0.2f),
            race.MerlTable(table),
            race.Network([.. network.Layers.Select(layer => new DenseLayer(layer.Kernel, layer.Bias))]),
            race.UnderEnvironment(EnvironmentMap.Load("studio")),
            race.Rival("the fetch alone", BareFetch) with
            {
                Texture = aligned.Texture,
            },
        ];
        using var gl = new SoftwareGl(Side);
        Bench.Section(
            "Shaders",
            $"The paper's Table I on **Mesa's software GL** ({gl.Name}), which is no GPU: "
                + "it filters textures in code, where a GPU has units for that. "
                + $"Milliseconds a frame of {Side} x {Side}, in gold metallic paint. The cost of a light is the slope "
                + "from one light to eight. The row \"environment\" is the aligned set with the default environment "
                + "light added. The last row reads the aligned texture and does nothing else. "
                + "`lustra view` runs the same table on your own GPU."
        );
        foreach (var (title, file) in ((string, string)[])[("bunny", "stanford-bunny.obj"), ("teapot", "teapot.obj")])
        {
            var mesh = Mesh.Load(Bench.Data($"meshes/{file}")).ToIndexed();
            Action[] frames =
            [
                .. entries.SelectMany(entry =>
                    ShaderRace.LightCounts.Select(count => gl.Prepare(Call(entry, mesh, count)))
                ),
            ];
            double[][] times =
            [
                .. Bench.Race(rounds: 9, frames).Select(seconds => 1000 * seconds).Chunk(ShaderRace.LightCounts.Length),
            ];
            double[] perLight = Array.ConvertAll(times, row => (row[^1] - row[0]) / (ShaderRace.LightCounts[^1] - 1));
            Bench.Table(
                $"{title}, {mesh.Indices.Length / 3} triangles | ms with 1 light | with 2 | with 4 | with 8 | ms for "
                    + "each further light | "
                    + "times the aligned set's cost of a light | texture bytes",
                entries.Select(
                    (entry, i) =>
                        $"{entry.Name} | {string.Join(" | ", times[i].Select(time => $"{time:F1}"))} | "
                        + $"{perLight[i]:F2} | "
                        + $"{perLight[i] / perLight[0]:F2} | {entry.TextureBytes:N0}"
                )
            );
        }
    }

    public static DrawCall Call(RaceEntry entry, IndexedMesh mesh, int lights, bool isIsotropic = true) =>
        new(
            GlslExport.Vertex(isIsotropic),
            entry.Fragment,
            mesh,
            [.. new[] { entry.Texture, entry.Sky }.OfType<PackedTexture>()],
            [
                Uniform.Of("modelView", Matrix4x4.CreateTranslation(0, 0, -4)),
                Uniform.Of("projection", Matrix4x4.CreateOrthographic(2, 2, 1, 9)),
                Uniform.Of("lights", ShaderRace.Lights),
                new("intensities", 3, [.. Enumerable.Repeat(1f, 3 * lights)]),
                Uniform.Of("viewToWorld", Matrix4x4.Identity),
                new("lustraSky", 0, 1),
                new("lightCount", 0, lights),
            ]
        );
}
