using Lustra.Geometry;
using Lustra.Rendering;

namespace Lustra.Benchmarks;

internal static class CommandSpeed
{
    public static void Run()
    {
        Bench.Section(
            "Commands",
            """
            Whole commands of the .NET tool on the set of `cc_green_malachite`, with start-up and files. "Eight lights"
            is the Stanford bunny at 1024 x 1024 with one sample, eight directional lights and no shadows. Memory is the
            peak working set. [The native executable](#the-native-executable) has the times of the other commands.
            """
        );
        string folder = Directory.CreateTempSubdirectory("lustra-bench-").FullName,
            set = Path.Combine(folder, "set.ktx2"),
            image = Path.Combine(folder, "out.png");
        string source = Bench.Data("rgl/cc_green_malachite_rgb.bsdf"),
            bunny = Bench.Data("meshes/stanford-bunny.obj");
        Builds.Run(Builds.Tool, "bake", source, "-o", set);
        int[] gammas = [.. Enumerable.Range(0, 8).Select(i => 45 * i)];
        (string Name, string[] Arguments)[] commands =
        [
            ("`info` on the set", ["info", set]),
            (
                "`render`, eight lights",
                [
                    "render",
                    set,
                    "--mesh",
                    bunny,
                    "-o",
                    image,
                    "--size",
                    "1024",
                    "--no-denoise",
                    "--samples",
                    "1",
                    "--no-shadows",
                    .. gammas.Select(g => $"--light=40,{g},0.2"),
                ]
            ),
            ("`render`, the default picture of the bunny", ["render", set, "--mesh", bunny, "-o", image]),
        ];
        Bench.Table(
            "command | seconds | peak memory, MB",
            commands.Select(command => $"{command.Name} | {Tool.Time(rounds: 3, command.Arguments)}")
        );

        Material material = Material.Load(set);
        RenderSettings settings = new()
        {
            Mesh = Mesh.Load(bunny),
            Width = 1024,
            Height = 1024,
            Samples = 1,
            HasShadows = false,
            Lamps = [.. gammas.Select(gamma => Lamp.Directional(40, gamma, new(0.2f)))],
        };
        double[] times = Bench.Race(
            9,
            () => BvhBuilder.Build(settings.Mesh.Positions, threads: 0),
            () => Renderer.Render(material, settings),
            () => Renderer.Render(material, settings with { Threads = 1 })
        );
        Bench.Paragraph(
            $"Of \"eight lights\", the tree takes {times[0] * 1e3:F0} ms and the render {times[1] * 1e3:F0} ms, "
                + $"which is {times[2] / times[1]:F2} times the speed of one thread."
        );
        Directory.Delete(folder, recursive: true);
    }
}
