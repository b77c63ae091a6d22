namespace Lustra.Tests.Web;

/// <summary>The shape of what <c>benchmarks/gpu</c> prints. Its times say nothing on a shared machine.</summary>
[Trait(Tier.Name, Tier.Slow)]
public class GpuBenchmarkTests : ScratchTest
{
    private static readonly string Script = Path.Combine(Outside.Repository, "benchmarks/gpu/run.js"),
        Set = Path.Combine(Outside.Repository, "tests/stored/aligned-v1-lobes-v2.ktx2");

    // Three takes many seconds to prefilter the made-up skies on SwiftShader, so the sample names a tiny one.
    [Fact]
    [Trait(Sweep.Name, Sweep.Sample)]
    public void ItNamesTheAdapterAndHasATimeForEachMaterialAndLight()
    {
        Outside.RequireWebBuild();
        string[] skies = Sweep.Over([], Pictures.Paint(PathTo("dusk.hdr"), 64, 32, (u, v) => new(u + v)));
        string section = Outside.Dawn(Script, [Set, .. skies, "--size", "8", "--rounds", "1"]);

        Assert.StartsWith("\n## Frames on a GPU\n", section);
        Assert.Matches(@"(?s)SwiftShader.*It\sis\ssoftware", section);
        string[][] rows =
        [
            .. section.Split('\n').Where(line => line is ['|', ' ', ..]).Select(line => line[2..^2].Split(" | ")),
        ];
        string[] lights = Sweep.Over(["a made-up soft sky", "a made-up sun", "a made-up studio"], "`dusk`"),
            materials =
            [
                "`MeshStandardNodeMaterial`",
                "`MeshPhysicalNodeMaterial`",
                .. ((string[])["low", "high", "best"]).Select(detail => $"aligned sets, `{detail}`"),
            ];
        Assert.Equal(["ms a frame", .. materials, "material", .. materials], rows.Select(row => row[0]));
        foreach (string[][] table in rows.Chunk(1 + materials.Length))
        {
            Assert.Equal([.. lights, "a directional light", "a rectangle"], table[0][1..]);
            Assert.All(table, row => Assert.Equal(table[0].Length, row.Length));
            Assert.All(table[1..].SelectMany(row => row[1..]), cell => Assert.Matches(@"^\d+\.\d+$", cell));
        }
    }

    [Fact]
    public void EachPartOfAFinishHasARow()
    {
        Outside.RequireWebBuild();
        string sky = Pictures.Paint(PathTo("dusk.hdr"), 64, 32, (u, v) => new(u + v)),
            section = Outside.Dawn(Script, Set, sky, "--size", "8", "--rounds", "1", "--finishes");
        Assert.All(["no finish", "colour", "roughness", "both", "coat", "sparkle"], part =>
            Assert.Matches($@"\n\| {part}( \| \d+\.\d+){{3}} \|\n", section)
        );
    }

    [Fact]
    public void ADamagedFileIsNamed()
    {
        Outside.RequireWebBuild();
        string sky = Write("cut.hdr", "#?RADIANCE\n");
        var error = Assert.Throws<InvalidOperationException>(() => Outside.Dawn(Script, Set, sky));
        Assert.Contains($"failed: {sky}: ", error.Message);
    }
}
