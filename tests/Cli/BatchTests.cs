using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Lustra.Tests.Cli;

public class BatchTests : ScratchTest
{
    private string Out => PathTo("out");

    [Fact]
    public void ABatchGoesOnPastABadFileAndListsItAtTheEnd()
    {
        var (code, output, errors) = Run(
            "bake",
            Write("bad.bsdf", "nonsense"),
            "gold",
            "lambert:albedo=0.1/0.2/0.3",
            "-o",
            Out,
            "--max-bytes",
            "700"
        );
        Assert.Equal(1, code);
        Assert.Matches("1 of 3 failed:\\s+lustra: .*bad.bsdf: .*\\s+$", errors);
        Assert.Matches("(?s)gold.ktx2: .*lambert.ktx2: ", output);
        Assert.Equal(["gold.ktx2", "lambert.ktx2"], Names());
    }

    [Theory]
    [InlineData("lib", "a b10 b2 c")]
    [InlineData("lib/*.JSON", "a b10 b2")]
    [InlineData("lib/b?.json", "b2")]
    [InlineData("l*/**/c.*", "c")]
    [InlineData("lib/*", "a b10 b2 c")]
    public void FoldersAndPatternsFindMaterialsAndNothingElse(string input, string stems)
    {
        Greys("lib/a.json", "lib/b2.json", "lib/b10.json", "lib/deep/er/c.json", "lib/._a.json");
        Write("lib/README.md", "theta and phi");
        Succeed("convert", PathTo(input), Out, "--to", "json");
        Assert.Equal(stems.Split(' ').Select(stem => $"{stem}.json"), Names());
    }

    [Fact]
    public void InputsWithOneStemGetFilesOfTheirOwn()
    {
        string[] inputs =
        [
            .. Greys("x/a.json", "y/A.json", "x/b.json", "x/b.txt", "p/q/c.json", "r/q/c.json", "x-a.json"),
            "lambert:albedo=0.9",
            "lambert:albedo=0.95",
        ];
        Succeed(["convert", .. inputs, inputs[0], Out, "--to", "json"]);
        Assert.Equal(inputs.Select(Albedo).Order(), Directory.GetFiles(Out).Select(Albedo).Order());
        Assert.Contains("b-txt.json", Names());
    }

    [Fact]
    public void ASecondRunDoesOnlyWhatChanged()
    {
        string[] Made(params string[] flags) =>
            [
                .. JsonNode.Parse(
                    Succeed(["fit", PathTo("lib"), "--model", "lambert", "-o", Out, "--json", .. flags])
                )!["items"]!
                    .AsArray()
                    .Where(item => !(bool)item!["unchanged"]!)
                    .Select(item => Path.GetFileNameWithoutExtension((string)item!["output"]!)),
            ];

        Greys("lib/a.json", "lib/b.json", "named.json");
        Write("lib/c.json", """{ "model": "sum", "lobes": ["../named.json"] }""");
        Assert.Equal(["a", "b", "c"], Made());
        Assert.Empty(Made("--threads", "1"));
        Greys("named.json");
        Assert.Equal(["c"], Made());
        Close.To(0.1, Albedo(PathTo("out/c.json")), 0.01);
        File.Delete(PathTo("out/a.json"));
        Write("out/.lustra/b.json.json", "[");
        Assert.Equal(["a", "b"], Made());
        Assert.Equal(3, Made("--force").Length);
        Assert.Equal(3, Made("--loss", "l2").Length);
    }

    [Fact]
    public void AFolderMayHoldItsOwnResultsButNoneReplacesItsSource()
    {
        string[] inputs = Greys("out/a.json", "out/b.json");
        Succeed("bake", Out, "-o", Out, "--max-bytes", "700");
        Assert.Equal(2, Succeed("bake", Out, "-o", Out, "--max-bytes", "700").Split("(unchanged)").Length - 1);
        Assert.Contains("would replace it", Run(["fit", .. inputs, "--model", "lambert", "-o", Out]).Error);
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void ShardsTogetherEqualOneRunAndShareOneGallery()
    {
        Greys("lib/a&b #1.json", "lib/é.json", "lib/c.json");
        string[] line = ["bake", PathTo("lib"), "--max-bytes", "700", "--gallery", "-o"];
        Succeed([.. line, PathTo("whole")]);
        Succeed([.. line, Out, "--shard", "1/2"]);
        Assert.Equal(["c.ktx2", "index.html"], Names());
        Succeed([.. line, Out, "--shard", "0/2"]);
        AssertSameFiles(PathTo("whole"), Out);

        string page = File.ReadAllText(PathTo("out/index.html"));
        Assert.Contains($">a&amp;b #1.ktx2</a><br>{new FileInfo(PathTo("out/a&b #1.ktx2")).Length} bytes", page);
        var links = System.Text.RegularExpressions.Regex.Matches(page, "(?:src|href)=\"([^\"#]*)\"");
        Assert.Equal(
            6,
            links.Count(link => File.Exists(Path.Combine(Out, Uri.UnescapeDataString(link.Groups[1].Value))))
        );
    }

    [Fact]
    public void RangesOfFramesEqualTheWholeTurntable()
    {
        string Render(string folder, params string[] flags) =>
            Succeed([
                "render",
                "gold",
                "--mesh",
                "knot",
                "--size",
                "24",
                "--samples",
                "2",
                "--turntable",
                "4",
                "-o",
                PathTo($"{folder}/f.exr"),
                .. flags,
            ]);

        Render("whole");
        Render("out", "--frames", "2-3");
        Assert.Equal(["f-0002.exr", "f-0003.exr"], Names());
        Assert.Equal(2, Render("out").Split("(unchanged)").Length - 1);
        AssertSameFiles(PathTo("whole"), Out);
        Assert.DoesNotContain("unchanged", Render("out", "--zoom", "2"));
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void ARunKilledWhileWritingIsCompletedByTheNext()
    {
        Greys("lib/a.json", "lib/b.json");
        Succeed("convert", PathTo("lib"), PathTo("whole"), "--to", "binary.gz");
        Directory.CreateDirectory(Out);
        using (
            Process run = Process.Start(
                Outside.Tool,
                ["convert", PathTo("lib"), Out, "--to", "binary.gz", "--threads", "1"]
            )
        )
        {
            SpinWait.SpinUntil(() =>
                run.HasExited
                || new DirectoryInfo(Out).EnumerateFiles("*.tmp").Any(file => file is { Exists: true, Length: > 0 })
            );
            run.Kill();
            run.WaitForExit();
        }

        Assert.All(Directory.GetFiles(Out, "*.gz"), path =>
            Assert.Equal(File.ReadAllBytes(PathTo($"whole/{Path.GetFileName(path)}")), File.ReadAllBytes(path))
        );
        Succeed("convert", PathTo("lib"), Out, "--to", "binary.gz");
        AssertSameFiles(PathTo("whole"), Out);
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void AFullDiskLeavesOnlyWholeFiles()
    {
        Greys("lib/a.json", "lib/b.json");
        Outside.Isolated("Cli/full-disk.sh", Outside.Tool, Folder);
        Assert.Contains("No space left", File.ReadAllText(PathTo("errors.txt")));
        Assert.Equal([".lustra", "a.binary"], File.ReadAllLines(PathTo("when-full.txt")));
        Assert.Equal(["out/a.binary (unchanged)", "out/b.binary"], File.ReadAllLines(PathTo("afterwards.txt")));
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void SlurmGivesTheSameBytesThoughATaskIsKilled()
    {
        if (Programs.OnPath("slurmctld") is null || Programs.OnPath("slurmd") is null)
        {
            Outside.Missing("needs Debian's slurmctld and slurmd on the PATH");
        }

        const string Awkward = "it's $(x) `y` \"é\" %j; *";
        string library = Path.GetDirectoryName(
            Greys([.. Enumerable.Range(0, 6).Select(i => $"in {Awkward}/{i}.json")])[0]
        )!;
        Succeed("bake", library, "--max-bytes", "2000", "-o", Out);
        string told = Outside.Isolated(
            "Cli/slurm.sh",
            PathTo("cluster"),
            PathTo(Awkward),
            Outside.Tool,
            "bake",
            library,
            "--max-bytes=2000",
            "-o",
            PathTo(Awkward),
            "--slurm",
            "2"
        );
        Assert.Contains("Restarts=1", told);
        Assert.Contains("5 tasks passes the cluster's MaxArraySize", told);
        string[] logs = Directory.GetFiles(PathTo($"{Awkward}/.lustra"), "slurm-*.log");
        Assert.Equal(2, logs.Length);
        Array.ForEach(logs, File.Delete);
        AssertSameFiles(Out, PathTo(Awkward));
    }

    private static float Albedo(string material) =>
        MathF.Round(Material.Load(material).Brdf.Albedo(Vector3.UnitZ).G, 3);

    private static void AssertSameFiles(string expected, string actual)
    {
        static (string, string)[] Content(string folder) =>
            [
                .. Directory
                    .GetFiles(folder, "*", SearchOption.AllDirectories)
                    .Order(StringComparer.Ordinal)
                    .Select(path =>
                        (Path.GetRelativePath(folder, path), Convert.ToBase64String(File.ReadAllBytes(path)))
                    ),
            ];

        Assert.NotEmpty(Content(expected));
        Assert.Equal(Content(expected), Content(actual));
    }

    private IEnumerable<string?> Names() =>
        Directory.GetFiles(Out).Select(Path.GetFileName).Order(StringComparer.Ordinal);

    // The first has albedo 0.1, the next 0.2, and so on.
    private string[] Greys(params string[] names) =>
        [
            .. names.Select(
                (name, i) =>
                {
                    Directory.CreateDirectory(Path.GetDirectoryName(PathTo(name))!);
                    return Write(name, $$"""{ "model": "lambert", "albedo": 0.{{i + 1}} }""");
                }
            ),
        ];
}
