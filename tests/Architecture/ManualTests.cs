using System.Text.RegularExpressions;

namespace Lustra.Tests.Architecture;

/// <summary>
/// Runs the commands of the README, the tutorial and the guides as they are typed. A download is served from the test
/// data, and the viewer is stopped once it listens. The lines for dotnet are run by .ci/run itself. The test only
/// looks for their files, so except in the sweep it cuts short the slow renders, captures and fits.
/// </summary>
public partial class ManualTests : ScratchTest
{
    private const string StandIns = """
        curl() { cp "$(find -L "$data" -name "$(basename "${!#}")" | head -n 1)" .; }
        lustra() {
            local line=$*
            if [[ $quick == True ]]; then
                case $1 in
                    render) set -- "$@" --samples 1 ;;
                    capture) set -- ${line/--size 512/--size 64} ;;
                    fit) set -- ${line/--model best/--model ggx} ;;
                esac
            fi
            [[ $1 == view ]] || { "$tool" "$@"; return; }
            coproc viewer { exec "$tool" "$@" --no-open; }
            read -r address <&"${viewer[0]}"
            kill "$viewer_PID"
            [[ $address == http://127.0.0.1:* ]]
        }
        """;

    // .ci/run names the native executable here, which spares each command the JIT's start.
    private static readonly string Tool = Environment.GetEnvironmentVariable("LUSTRA_MANUAL_TOOL") ?? Outside.Tool;

    public static TheoryData<string> Pages =>
        [
            "README.md",
            "docs/tutorial.md",
            .. Directory
                .GetFiles(Path.Combine(Outside.Repository, "docs", "guides"))
                .Select(path => $"docs/guides/{Path.GetFileName(path)}"),
        ];

    [Theory]
    [MemberData(nameof(Pages))]
    [Trait(Tier.Name, Tier.Slow)]
    [Trait(Sweep.Name, Sweep.Sample)]
    public void TheCommandsRunAndMakeTheFilesThatTheyName(string page)
    {
        Outside.RequireWebBuild();
        string commands = string.Concat(
            Blocks(page).Where(block => !block.StartsWith("dotnet", StringComparison.Ordinal))
        );
        Assert.Contains("lustra ", commands);
        if (commands.Contains("blender --"))
        {
            Outside.Require("blender", "Blender");
        }

        // The photographs that the reader of one guide takes.
        Directory.CreateSymbolicLink(PathTo("swatch"), Outside.Data("flat/towel"));
        Programs.RunIn(
            Folder,
            "bash",
            "-euc",
            $"data=$1 tool=$2 quick={!Sweep.IsWhole}\n{StandIns}\n{commands}",
            "manual",
            Outside.Data(""),
            Tool
        );
        Assert.All(Output().Matches(commands), output =>
            Assert.True(Path.Exists(PathTo(output.Groups[1].Value)), output.Value)
        );
    }

    [Fact]
    public void EveryOtherCommandOfTheManualParses()
    {
        string[] lines =
        [
            .. from page in AllPages()
            from block in Blocks(page)
            from line in block.Replace("\\\n", " ").Split('\n')
            where line.StartsWith("lustra ", StringComparison.Ordinal)
            select line,
        ];
        Assert.InRange(lines.Length, 50, 1000);
        Assert.All(lines, line =>
        {
            string[] words = [.. Word().Matches(line).Skip(1).Select(word => word.Value.Trim('"'))];
            Assert.Null(
                Lustra.Cli.Program.UsageProblem(Lustra.Cli.Program.Parse(words, new(TextWriter.Null, TextWriter.Null)))
            );
        });
    }

    [Fact]
    public void EveryLinkWithinTheManualLeadsSomewhere() =>
        Assert.Empty(
            from page in AllPages()
            from link in Link().Matches(File.ReadAllText(page))
            let target = link.Groups[1].Length == 0
                ? page
                : Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value)
            where !Path.Exists(target) || (link.Groups[2].Success && !Anchors(target).Contains(link.Groups[2].Value))
            select $"{page}: {link.Value}"
        );

    private static string[] AllPages() =>
        [
            Path.Combine(Outside.Repository, "README.md"),
            .. Directory.GetFiles(Path.Combine(Outside.Repository, "docs"), "*.md", SearchOption.AllDirectories),
        ];

    private static IEnumerable<string> Blocks(string page) =>
        ShellBlock()
            .Matches(File.ReadAllText(Path.Combine(Outside.Repository, page)))
            .Select(block => block.Groups[1].Value);

    private static IEnumerable<string> Anchors(string page) =>
        from line in File.ReadLines(page)
        where line.StartsWith('#')
        select string.Concat(
            line.TrimStart('#', ' ')
                .ToLowerInvariant()
                .Replace(' ', '-')
                .Where(c => char.IsLetterOrDigit(c) || c == '-')
        );

    [GeneratedRegex("```sh\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex ShellBlock();

    [GeneratedRegex(@" (?:-o|--preview|--report|--csv) (\S+)")]
    private static partial Regex Output();

    [GeneratedRegex("\"[^\"]*\"|\\S+")]
    private static partial Regex Word();

    [GeneratedRegex(@"\]\(([^):#]*)(?:#([^)]+))?\)")]
    private static partial Regex Link();
}
