using System.Runtime.Versioning;

namespace Lustra.Tests.Cli;

/// <summary>What sbatch may answer, played by scripts. They are the only programs on the PATH.</summary>
[UnsupportedOSPlatform("windows")]
public class SlurmAnswerTests : ScratchTest
{
    private const string TimeOut =
        "echo 'sbatch: error: Batch job submission failed: Socket timed out on send/recv operation' >&2; exit 1";

    // Lists the job if it is asked for the name that sbatch was given.
    private const string Queue = """
        read -r given < calls
        for word; do case $given in *"--job-${word#--} "*) echo 77; echo 77;; esac; done
        """;

    public SlurmAnswerTests() => Assert.SkipWhen(OperatingSystem.IsWindows(), "needs a POSIX shell");

    private int Submissions => File.ReadAllLines(PathTo("calls")).Length;

    [Theory]
    [InlineData("echo 'Project 12; 3000 hours left'; echo 3000; echo '77;east'")]
    [InlineData("echo 'Welcome'; echo 'Submitted batch job 77'; echo 'Goodbye'")]
    public void TheJobsNumberIsFoundAmongAPluginsLines(string sbatch) =>
        Assert.StartsWith("Submitted job 77 with 2 tasks", Submit(sbatch, "exit 1").Out);

    [Fact]
    public void AfterATimeOutTheJobIsFoundInTheQueue()
    {
        Assert.StartsWith("Submitted job 77 ", Submit(TimeOut, Queue).Out);
        Assert.Contains("not submitted again", Submit(TimeOut, Queue).Error);
        Assert.Equal(1, Submissions);
    }

    [Fact]
    [Trait(Tier.Name, Tier.Slow)]
    public void WhileTheQueueIsSilentNothingIsSubmittedAgain()
    {
        Assert.Equal([2, 2], [Submit(TimeOut, "exit 1").Code, Submit("echo 78", "exit 1").Code]);
        Assert.Equal(1, Submissions);
        Assert.StartsWith("Submitted job 78 ", Submit("echo 78", "exit 0").Out);
    }

    [Fact]
    public void ARefusalLeavesNoDoubt()
    {
        Assert.Contains("refused the job (No account)", Submit("echo 'No account' >&2; exit 1", "exit 1").Error);
        Assert.Equal(0, Submit("echo 77", "exit 1").Code);
    }

    private (int Code, string Out, string Error) Submit(string sbatch, string squeue)
    {
        void Program(string name, string text) =>
            File.SetUnixFileMode(Write(name, $"#!/bin/sh\n{text}\n"), (UnixFileMode)0b111_000_000);

        Program("sbatch", $"echo \"$*\" >> calls\n{sbatch}");
        Program("squeue", squeue);
        string[] line = "bake gold chalk -o out --slurm 2".Split(' ');
        return Programs.Try(Folder, "env", [$"PATH={Folder}", Outside.Tool, .. line]);
    }
}
