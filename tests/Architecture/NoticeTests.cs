using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Lustra.Tests.Architecture;

/// <summary>Everything that is shipped has a line in THIRD-PARTY-NOTICES.txt, and nothing else has.</summary>
public partial class NoticeTests
{
    // Decoders that are copied and not imported: from three's own package, and in the library Draco's for node.
    private static readonly string[] Decoders =
    [
        "basis_universal",
        "Draco",
        "draco3dgltf",
        "meshoptimizer",
        "Zstandard",
        "zstddec",
    ];

    // Users install it themselves. The one entry point that imports it is in no bundle.
    private const string Peer = "@gltf-transform/core";

    [Fact]
    public void TheNoticesListWhatIsShipped()
    {
        IEnumerable<string> fonts = Files("src", "*.ttf").Select(path => Path.GetFileName(path));
        Assert.Equal(
            NuGetPackages().Concat(NpmPackages()).Concat(Decoders).Concat(fonts).Distinct().Order(),
            Names(Notice(), Path.Combine(Programs.Repository, "THIRD-PARTY-NOTICES.txt")).Order()
        );
    }

    // The command references every library, so its list of dependencies is complete.
    private static IEnumerable<string> NuGetPackages() =>
        from library in Json(AppContext.BaseDirectory, "Lustra.Cli.deps.json")["libraries"]!.AsObject()
        where (string?)library.Value!["type"] == "package"
        select library.Key.Split('/')[0];

    // The bundles hold what the pages import, and whatever that depends on.
    private static IEnumerable<string> NpmPackages()
    {
        JsonNode locked = Json(Programs.Repository, "web/package-lock.json")["packages"]!;
        IEnumerable<string> WithDependencies(string name) =>
            (locked[$"node_modules/{name}"]!["dependencies"]?.AsObject() ?? [])
                .SelectMany(dependency => WithDependencies(dependency.Key))
                .Prepend(name);

        return from folder in (string[])["web/src", "web/viewer", "web/example"]
               from path in Files(folder, "*.ts")
               from imported in Names(Import(), path)
               where !imported.StartsWith("lustra", StringComparison.Ordinal)
               where imported != Peer || !path.Contains("gltf-transform", StringComparison.Ordinal)
               from name in WithDependencies(imported)
               select name;
    }

    private static string[] Files(string folder, string pattern) =>
        Directory.GetFiles(Path.Combine(Programs.Repository, folder), pattern, SearchOption.AllDirectories);

    private static JsonNode Json(string folder, string name) =>
        JsonNode.Parse(File.ReadAllText(Path.Combine(folder, name)))!;

    private static IEnumerable<string> Names(Regex pattern, string path) =>
        pattern.Matches(File.ReadAllText(path)).Select(match => match.Groups[1].Value);

    [GeneratedRegex(@"^  (\S+) +Copyright", RegexOptions.Multiline)]
    private static partial Regex Notice();

    [GeneratedRegex(@"\b(?:from |import[ (])'((?:@[\w-]+/)?\w[\w.-]*)")]
    private static partial Regex Import();
}
