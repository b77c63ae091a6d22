using System.Diagnostics;
using System.Runtime.Versioning;

namespace Lustra.Tests.Cli;

/// <summary>What is left of a file that is replaced, and of a run that is killed.</summary>
[UnsupportedOSPlatform("windows")]
public class ReplacedFileTests : ScratchTest
{
    public ReplacedFileTests() => Assert.SkipWhen(OperatingSystem.IsWindows(), "needs POSIX modes and signals");

    [Theory]
    [InlineData(0b110_000_000)]
    [InlineData(0b111_110_110)]
    public void AFileKeepsItsModeAndALinkStaysALink(int mode)
    {
        // The link's ".." starts where it lies, and not where the path seems to lead.
        Directory.CreateDirectory(PathTo("deep/er"));
        Directory.CreateSymbolicLink(PathTo("near"), "deep/er");
        File.CreateSymbolicLink(PathTo("deep/er/a.json"), "../real.json");
        string real = Write("deep/real.json", "old");
        File.SetUnixFileMode(real, (UnixFileMode)mode);
        Succeed("convert", "lambert", PathTo("near/a.json"));
        Assert.Equal("../real.json", new FileInfo(PathTo("near/a.json")).LinkTarget);
        Assert.Contains("lambert", File.ReadAllText(real));
        Assert.Equal((UnixFileMode)mode, File.GetUnixFileMode(real));
    }

    [Fact]
    public void AFileKeepsItsOwner()
    {
        Assert.SkipUnless(Environment.IsPrivilegedProcess, "needs root, to give a file away");
        string path = Write("a.json", "old");
        File.SetUnixFileMode(path, (UnixFileMode)0b110_110_110);
        Programs.Run("chown", "1234:4321", path);
        Succeed("convert", "lambert", path);
        Assert.Matches(" 1234 +4321 ", Programs.Run("ls", "-ln", path));
    }

    [Fact]
    public void LinksInACircleAreRefused()
    {
        File.CreateSymbolicLink(PathTo("a.json"), "a.json");
        Refuse("circle", "convert", "lambert", PathTo("a.json"));
    }

    [Fact]
    public async Task APipeIsWrittenIntoAndStaysAPipe()
    {
        Programs.Run("mkfifo", PathTo("pipe.json"));
        Task<string> read = Task.Run(() => Programs.Run("timeout", "60", "cat", PathTo("pipe.json")));
        Succeed("convert", "lambert", PathTo("pipe.json"));
        Assert.Contains("lambert", await read);
        Assert.StartsWith("p", Programs.Run("ls", "-l", PathTo("pipe.json")));
    }

    [Fact]
    public void AKilledRunsScratchIsClearedAndALiveOnesIsNot()
    {
        string mine = Write(".lustra-notes.tmp", "mine");
        File.SetLastWriteTime(mine, DateTime.Now.AddYears(-1));
        FileInfo[] Scratch() =>
            [.. new DirectoryInfo(Folder).GetFiles(".lustra-*").Where(file => file.FullName != mine)];

        using Process run = Process.Start(Outside.Tool, ["convert", "gold", PathTo("a.binary.gz"), "--threads", "1"]);
        try
        {
            SpinWait.SpinUntil(() => run.HasExited || Scratch().Any(file => file is { Exists: true, Length: > 0 }));
            Programs.Run("sh", "-c", $"kill -STOP {run.Id}");
            Succeed("convert", "lambert", PathTo("b.json"));
            Assert.Single(Scratch());
        }
        finally
        {
            run.Kill();
            run.WaitForExit();
        }

        Succeed("convert", "lambert", PathTo("b.json"));
        Assert.Empty(Scratch());
        Assert.True(File.Exists(mine));
    }

    [Fact]
    public void AnotherMachinesScratchIsClearedOnceItIsOld()
    {
        string[] left = [.. "12".Select(process => Write($".lustra-abc-{process}-{Guid.NewGuid():N}.tmp", "x"))];
        File.SetLastWriteTime(left[0], DateTime.Now.AddHours(-2));
        Succeed("convert", "lambert", PathTo("b.json"));
        Assert.Equal([false, true], left.Select(File.Exists));
    }
}
