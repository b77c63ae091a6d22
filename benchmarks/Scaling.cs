using SixLabors.ImageSharp;

namespace Lustra.Benchmarks;

/// <summary>How whole commands answer to more threads and to more work.</summary>
internal sealed class Scaling : IDisposable
{
    private static readonly string Source = Bench.Data("rgl/cc_green_malachite_rgb.bsdf");

    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("lustra-bench-");

    public static void Run()
    {
        using var scaling = new Scaling();
        scaling.Threads();
        scaling.Growth();
    }

    public void Dispose() => scratch.Delete(recursive: true);

    private string PathTo(string name) => Path.Combine(scratch.FullName, name);

    private void Threads()
    {
        Bench.Section(
            "Threads",
            "Whole commands of the .NET tool. Start-up takes one thread, which weighs on the short ones."
        );
        (string Name, string[] Line)[] jobs =
        [
            ("`bake`, one material", ["bake", Source, "-o", PathTo("set.ktx2")]),
            ("`bake`, 13 materials", ["bake", Bench.Data("rgl"), "-o", PathTo("sets"), "--force"]),
            ("`fit --model best`", ["fit", Source, "--model", "best", "-o", PathTo("fit.json")]),
            ("`render`, the default picture of the set", ["render", PathTo("set.ktx2"), "-o", PathTo("out.png")]),
        ];
        Bench.Table(
            "command | seconds on one thread | times as fast on two",
            jobs.Select(job =>
            {
                double one = Tool.Time(rounds: 2, [.. job.Line, "--threads", "1"]).Seconds,
                    two = Tool.Time(rounds: 2, [.. job.Line, "--threads", "2"]).Seconds;
                return $"{job.Name} | {one:F2} | {one / two:F2}";
            })
        );
    }

    private void Growth()
    {
        Bench.Section(
            "Ten times the work",
            """
            Whole commands at a usual size and at ten times that. The mesh is a bumpy torus in OBJ without normals, the
            files are the neural fits of MERL, and the photographs are 16-bit PNG. Memory is the peak working set.
            """
        );
        string[] render = ["render", "gold", "--samples", "1", "--no-denoise", "-o", PathTo("out.png")];
        (string Name, Func<int, string[]> Line)[] jobs =
        [
            ("`render`, a million pixels", times =>
                [.. render, "--light", "40", "--size", $"{(int)(1000 * Math.Sqrt(times))}"]
            ),
            ("`render`, 500,000 triangles", times =>
                [.. render, "--light", "40", "--mesh", Torus((int)(500 * Math.Sqrt(times)))]
            ),
            ("`render`, 40 lights with shadows", times =>
                [.. render, .. Enumerable.Range(0, 40 * times).Select(i => $"--light={i % 80},{i * 137},0.01")]
            ),
            ("`eval`, 200,000 rows", times => ["eval", Source, Table(200_000 * times)]),
            ("`info`, 40,000 readings", times => ["info", Table(40_000 * times)]),
            ("`bake`, 10 files", times =>
                [
                    "bake",
                    .. Directory.GetFiles(Bench.Data("nbrdf/merl")).Order().Take(10 * times),
                    "-o",
                    PathTo("sets"),
                    "--force",
                ]
            ),
            ("`capture`, 5 photographs of 24 megapixels", times =>
                ["capture", Photographs(5 * times), "-o", PathTo("set.ktx2")]
            ),
        ];
        Bench.Table(
            "command | seconds | peak MB | seconds for ten times the work | peak MB for ten times the work | times "
                + "as long",
            jobs.Select(job =>
            {
                Cost usual = Tool.Time(rounds: 1, job.Line(1)),
                    large = Tool.Time(rounds: 1, job.Line(10));
                return $"{job.Name} | {usual} | {large} | {large.Seconds / usual.Seconds:F1}";
            })
        );
    }

    private string Table(int rows)
    {
        var random = new Random(1);
        string Direction() => $"{85 * random.NextDouble():F3},{360 * random.NextDouble():F3}";
        File.WriteAllLines(
            PathTo("table.csv"),
            Enumerable
                .Range(0, rows)
                .Select(_ => $"{Direction()},{Direction()},{0.1 + (0.01 * random.NextDouble()):F4}")
                .Prepend("theta_l,phi_l,theta_v,phi_v,brdf")
        );
        return PathTo("table.csv");
    }

    // Five are drawn, and the rest are copies.
    private string Photographs(int count)
    {
        var studio = new Studio(Material.Load("gold-metallic-paint").Brdf)
        {
            Size = (6000, 4000),
            Ball = new(new Vector2(3100, 1900), 1500),
        };
        string folder = Directory.CreateDirectory(PathTo("photos")).FullName;
        for (int i = 0; i < count; i++)
        {
            string path = Path.Combine(folder, $"{i}.png");
            if (i >= 5)
            {
                File.Copy(Path.Combine(folder, $"{i % 5}.png"), path);
            }
            else if (!File.Exists(path))
            {
                using var photo = studio.Photograph(Studio.Lights[2 * i], i);
                photo.SaveAsPng(
                    path,
                    new()
                    {
                        BitDepth = SixLabors.ImageSharp.Formats.Png.PngBitDepth.Bit16,
                        CompressionLevel = SixLabors.ImageSharp.Formats.Png.PngCompressionLevel.BestSpeed,
                    }
                );
            }
        }

        return folder;
    }

    private string Torus(int side)
    {
        using var file = new StreamWriter(PathTo("torus.obj"));
        for (int i = 0; i < side * side; i++)
        {
            double u = 2.0 * (i / side) / side,
                v = 2.0 * (i % side) / side,
                tube = 0.4 + (0.02 * double.SinPi(40 * u) * double.SinPi(20 * v));
            double radius = 1 + (tube * double.CosPi(v));
            file.WriteLine(
                $"v {radius * double.CosPi(u):F6} {radius * double.SinPi(u):F6} {tube * double.SinPi(v):F6}"
            );
        }

        int Index(int row, int column) => (row % side * side) + (column % side) + 1;

        for (int i = 0; i < side * side; i++)
        {
            var (row, column) = Math.DivRem(i, side);
            file.WriteLine($"f {Index(row, column)} {Index(row + 1, column)} {Index(row + 1, column + 1)}");
            file.WriteLine($"f {Index(row, column)} {Index(row + 1, column + 1)} {Index(row, column + 1)}");
        }

        return PathTo("torus.obj");
    }
}
