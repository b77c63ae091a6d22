using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace Lustra.Tests.Cli;

/// <summary>A folder of materials, or standard input, in the place of a file.</summary>
public class MaterialFolderTests : ScratchTest
{
    public MaterialFolderTests()
    {
        foreach (var (name, albedo) in ((string, int)[])[("lib/a", 2), ("lib/b", 4), ("fits/b", 4), ("fits/c", 6)])
        {
            Directory.CreateDirectory(Path.GetDirectoryName(PathTo(name))!);
            Write($"{name}.json", $$"""{ "model": "lambert", "albedo": 0.{{albedo}} }""");
        }
    }

    [Fact]
    public void InfoTellsOfEachAndGoesOnPastABadOne()
    {
        Write("lib/a0.bsdf", "nonsense");
        var (code, output, errors) = Run("info", PathTo("lib"), "--json");
        JsonArray items = JsonNode.Parse(output)!["items"]!.AsArray();
        Assert.Equal(1, code);
        Assert.Contains("a0.bsdf", errors);
        Assert.Equal(
            [0.2, 0.4],
            items
                .Where(item => item!["error"] is null)
                .Select(item => Math.Round((double)item!["albedo"]![0]!["rgb"]![0]!, 3))
        );
    }

    [Fact]
    public void CompareScoresEachOrPairsTwoFoldersByName()
    {
        double Alone(string first, string second) =>
            (double)JsonNode.Parse(Succeed("compare", PathTo(first), PathTo(second), "--json"))!["psnr"]!;
        IEnumerable<double> Each(string first, string second) =>
            JsonNode.Parse(Succeed("compare", PathTo(first), PathTo(second), "--json"))!["items"]!
                .AsArray()
                .Select(item => (double)item!["psnr"]!);

        const string One = "fits/c.json";
        Assert.Equal([Alone(One, "lib/a.json"), Alone(One, "lib/b.json")], Each(One, "lib"));
        Assert.Equal([Alone("lib/b.json", "fits/b.json")], Each("lib", "fits"));
        Assert.Matches("leaves out .*a.json and .*c.json", Run("compare", PathTo("lib"), PathTo("fits")).Error);
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public async Task TheViewerOpensEachThatCanBeRead()
    {
        Outside.RequireWebBuild();
        Write("lib/a0.bsdf", "nonsense");
        using Process server = Process.Start(
            new ProcessStartInfo(Outside.Tool, ["view", PathTo("lib"), "--no-open"])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        try
        {
            using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
            string address = $"{await server.StandardOutput.ReadLineAsync()}api/catalog";
            JsonArray items = (await client.GetFromJsonAsync<JsonObject>(address))!["items"]!.AsArray();
            Assert.Equal(["a", "b"], items.Where(item => $"{item!["group"]}" == "Opened").Select(i => $"{i!["name"]}"));
            Assert.Contains("a0.bsdf", await server.StandardError.ReadLineAsync());
        }
        finally
        {
            server.Kill();
        }
    }

    [Theory]
    [InlineData("there are 2 materials", "check @/lib")]
    [InlineData("there are 2 materials", "export @/lib --target gltf -o @/out")]
    [InlineData("shows one pair", "compare gold @/lib -o @/a.png")]
    [InlineData("standard input", "info -")]
    [InlineData("not both", "eval - -")]
    [InlineData("Write to another folder", "fit @/lib --model lambert -o @/lib")]
    [InlineData("--csv writes curves", "plot gold --kind spheres -o @/a.png --csv @/a.csv")]
    public void WhatCannotWorkGetsItsTrueCause(string words, string line) =>
        Refuse(words, [.. line.Split(' ').Select(word => word.Replace("@", Folder))]);

    [Theory]
    [InlineData("eval lib/a.json - < dirs.csv")]
    [InlineData("eval - dirs.csv < lib/a.json")]
    public void EvalReadsStandardInput(string line)
    {
        Write("dirs.csv", "theta_l,phi_l,theta_v,phi_v\n10,0,20,180\n");
        string[][] rows = Outside.Rows(Programs.RunIn(Folder, "sh", "-c", $"\"$0\" {line}", Outside.Tool));
        Close.To(0.2 / Math.PI, Outside.Number(Assert.Single(rows)[0]), 1e-5);
    }
}
