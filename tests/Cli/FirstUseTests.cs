using System.Text.RegularExpressions;
using Lustra.Cli;
using Lustra.Cli.Options;
using Lustra.Imaging;

namespace Lustra.Tests.Cli;

/// <summary>What spares a newcomer typing and waiting: names for outputs, examples, and signs of life.</summary>
public partial class FirstUseTests : ScratchTest
{
    public static TheoryData<string> Commands => [.. Program.CommandNames];

    [Theory]
    [InlineData("render gold --size 8", "gold.png", "gold-2.png")]
    [InlineData("render ward:rd=0.1/0.2/0.3 --size 8 --turntable 1", "ward-frames", "ward-frames-2")]
    [InlineData("bake chalk --max-bytes 700", "chalk.ktx2", "chalk-2.ktx2")]
    [InlineData("bake chalk clay --max-bytes 700", "sets", "sets-2")]
    [InlineData("fit chalk --model lambert", "chalk-fit.json", "chalk-fit-2.json")]
    [InlineData("plot gold", "gold-plot.svg", "gold-plot-2.svg")]
    [InlineData("export gold --target matcap --size 8", "gold-matcap", "gold-matcap-2")]
    [InlineData("markers", "markers.svg", "markers-2.svg")]
    [Trait(Tier.Name, Tier.Slow)]
    public void ADefaultOutputTakesANewName(string command, string first, string second)
    {
        Write(first, "mine");
        Assert.Contains(second, Programs.RunIn(Folder, Outside.Tool, command.Split(' ')));
        Assert.Equal("mine", File.ReadAllText(PathTo(first)));
        Assert.Equal(
            [first, second],
            Directory.GetFileSystemEntries(Folder).Select(Path.GetFileName).OrderBy(name => name!.Length)
        );
    }

    [Fact]
    public void TwoRunsAtOnceTakeTwoNames()
    {
        string stem = $"test-{Guid.NewGuid():N}";
        using Destination first = new(null, stem, ".png"),
            second = new(null, stem, ".png");
        Assert.Equal([$"{stem}.png", $"{stem}-2.png"], (string[])[first.Path, second.Path]);
    }

    [Fact]
    public void ShardsMustBeToldWhereToMeet() => Refuse("Name it with -o", "bake", "gold", "copper", "--shard", "0/2");

    [Theory]
    [MemberData(nameof(Commands))]
    public void HelpEndsWithExamplesThatParse(string command)
    {
        string[] examples = Succeed(command, "--help")
            .Split("Examples:")[1]
            .Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        Assert.InRange(examples.Length, 1, 2);
        Assert.All(examples, example =>
        {
            Assert.StartsWith($"lustra {command}", example);
            Assert.Null(
                Program.UsageProblem(Program.Parse(example.Split(' ')[1..], new(TextWriter.Null, TextWriter.Null)))
            );
        });
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void ThePreviewShowsAColourThatTheFitLoses()
    {
        string line = Succeed(
            "bake",
            "colour-flip",
            "-o",
            PathTo("a.ktx2"),
            "--preview",
            PathTo("a.png"),
            "--beside",
            "ggx"
        );
        double[] scores = [.. Decibels().Matches(line).Select(match => Outside.Number(match.Groups[1].Value))];
        Assert.InRange(scores[0] - scores[1], 25, 100);

        Image picture = Image.Load(PathTo("a.png"));
        int Purple(int left) =>
            (from x in Enumerable.Range(left, 640) from y in Enumerable.Range(0, 640) select picture[x, y]).Count(
                pixel => MathF.Min(pixel.R, pixel.B) > 2 * pixel.G && pixel.B > pixel.R
            );
        Assert.InRange(Purple(0), 5000 + (10 * Purple(640)), int.MaxValue);
    }

    [Theory]
    [InlineData("--beside needs a picture", "--beside", "ggx")]
    [InlineData("--beside", "--beside", "mirror", "--preview", "a.png")]
    public void AFitBesideThePreviewIsCheckedFirst(string words, params string[] flags)
    {
        Refuse(words, ["bake", "gold", "-o", PathTo("a.ktx2"), .. flags]);
        Assert.Empty(Directory.GetFiles(Folder));
    }

    [Fact]
    public void TheStatusLineShowsWorkOfAnyKindAndMakesWayForText()
    {
        using var text = new StringWriter();
        TextWriter screen = TextWriter.Synchronized(text);
        bool Shows(string words) =>
            SpinWait.SpinUntil(
                () =>
                {
                    lock (screen)
                    {
                        return text.ToString().Contains(words);
                    }
                },
                60_000
            );

        using (var status = new StatusLine(screen))
        {
            Terminal terminal = new Terminal(screen, screen).With(status);
            Assert.True(Shows("Working, 0:"));
            using (var bar = new ProgressBar(terminal, "Baking"))
            {
                bar.Report(0.5);
                Assert.True(Shows(" 50%"));
                terminal.Warn("first");
            }

            terminal.Print("second");
        }

        // What a terminal is left with, once each carriage return has had its effect.
        static string Seen(string line) =>
            line.Split('\r').Aggregate((under, over) => over + under[Math.Min(over.Length, under.Length)..]).TrimEnd();
        Assert.Equal(["lustra: warning: first", "second", ""], text.ToString().Split('\n').Select(Seen));
    }

    [GeneratedRegex(@"([\d.]+) dB")]
    private static partial Regex Decibels();
}
