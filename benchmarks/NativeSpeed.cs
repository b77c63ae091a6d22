namespace Lustra.Benchmarks;

/// <summary>Every command, through the native executable and through the .NET tool.</summary>
internal static class NativeSpeed
{
    public static void Run()
    {
        Bench.Section(
            "The native executable",
            $"""
            Each command once or more, timed whole. The material is `cc_green_malachite` unless another is named. The
            executable takes {new FileInfo(Builds.Native[0]).Length / 1e6:F0} MB.
            """
        );
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("lustra-bench-");
        string Out(string name) => Path.Combine(scratch.FullName, name);
        string source = Bench.Data("rgl/cc_green_malachite_rgb.bsdf"),
            painting = Pictures.Paint(Out("ring.png"), 64, 64, (x, y) =>
                new(MathF.Abs(float.Hypot(x - 0.5f, y - 0.5f) - 0.3f) < 0.05f ? 1 : 0)
            );
        (string Note, string[] Line)[] jobs =
        [
            ("", ["bake", source, "-o", Out("set.ktx2")]),
            (", the default picture", ["render", source, "-o", Out("a.png")]),
            (", with a sheet", ["compare", source, Out("set.ktx2"), "-o", Out("a.png")]),
            (", an NBRDF", ["eval", Bench.Data("nbrdf/merl/chrome.h5"), Bench.Data("expected/rgl-chm_mint.csv")]),
            ("", ["info", source]),
            (", to a MERL table", ["convert", source, Out("a.binary")]),
            ("", ["check", source]),
            (", the best model", ["fit", source, "--model", "best", "-o", Out("a.json")]),
            ("", ["plot", source, "-o", Out("a.svg")]),
            (", 12 photographs of a ball", ["capture", Bench.Data("photos/gray"), "-o", Out("a.ktx2")]),
            ("", ["markers", "-o", Out("a.svg")]),
            ("", ["patterns", "-o", Out("patterns")]),
            (", a ring", ["microgeometry", painting, "-o", Out("a.stl")]),
            (", for Blender", ["export", source, "--target", "blender", "-o", Out("export")]),
            ("", ["models"]),
        ];
        string Row(string name, Action<string[]> job)
        {
            double[] seconds = Bench.Race(2, () => job(Builds.Tool), () => job(Builds.Native));
            return $"{name} | {seconds[0]:F2} | {seconds[1]:F2} | {seconds[1] / seconds[0]:F2}";
        }

        Bench.Table(
            "command | .NET tool, seconds | native executable, seconds | share of the tool's time",
            jobs.Select(job => Row($"`{job.Line[0]}`{job.Note}", build => Builds.Run(build, job.Line)))
                .Append(Row("`view`, until it listens", build => new ViewerProcess(build, []).Dispose()))
        );
        scratch.Delete(recursive: true);
    }
}
