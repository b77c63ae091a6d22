using System.CommandLine.Parsing;
using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;

namespace Lustra.Cli.Batches;

/// <summary>Submits a command as a job array, each task of which runs one shard.</summary>
internal static partial class Slurm
{
    // How often to poll the queue, since a busy controller may accept the job seconds after sbatch timed out.
    private const int Looks = 3;
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(2);

    /// <summary>Returns the job's number. The nodes must see the same files, this program's included.</summary>
    /// <remarks>
    /// The job may exist even if sbatch's reply is lost. So it gets a name that can be looked up in the queue, and a
    /// marker file exists until sbatch answers. A later run that finds the marker checks the queue before it submits.
    /// </remarks>
    public static string Submit(ParseResult parsed, int tasks, int threads, string logFolder, Terminal terminal)
    {
        string[] words = WordsOf(parsed);
        string name = $"lustra-{words[0]}-{Sources.Digest([Environment.CurrentDirectory, .. words])[..8]}",
            doubt = Path.Combine(logFolder, $"{name}.unconfirmed");
        if (File.Exists(doubt) && Queued(name, doubt) is { } earlier)
        {
            terminal.Note($"this batch is in the queue already, as job {earlier}, so it is not submitted again.");
            return earlier;
        }

        OutputGuard.WriteRecord(doubt, new() { ["name"] = name });
        string[] arguments =
        [
            "--parsable",
            "--requeue",
            $"--array=0-{tasks - 1}",
            $"--job-name={name}",
            $"--cpus-per-task={threads}",
            $"--output={LogPattern(Path.GetFullPath(logFolder))}",
            "--open-mode=append",
        ];
        Answer? answer = Ask("sbatch", arguments, Script(words, tasks, threads));
        if (answer is not null && (answer.Code is 0 or > 128 || LostAnswer().IsMatch(answer.Errors)))
        {
            if (answer.Code != 0 || JobIn(answer.Printed) is not { } job)
            {
                return Recover(name, doubt, answer, terminal);
            }

            File.Delete(doubt);
            foreach (string line in Lines($"{answer.Errors}\n{answer.Printed}").Where(line => JobIn(line) != job))
            {
                terminal.Note($"Slurm says: {line}");
            }

            return job;
        }

        File.Delete(doubt);
        throw new LustraException(
            answer is null
                ? "Slurm's sbatch is not on the PATH. "
                    + "Run this on the cluster's login node, or split the work by hand with --shard."
                : $"Slurm refused the job ({answer.Text}). {Remedy(answer.Errors, tasks)}"
        );
    }

    private static string Recover(string name, string doubt, Answer answer, Terminal terminal)
    {
        for (int look = 0; look < Looks; look++)
        {
            Thread.Sleep(look == 0 ? TimeSpan.Zero : Pause);
            if (Queued(name, doubt) is { } job)
            {
                terminal.Note($"sbatch gave no job number ({answer.Text}), but the queue has the job.");
                return job;
            }
        }

        throw new LustraException(
            $"sbatch gave no job number ({answer.Text}), and the queue has no job named {name} so far. "
                + "Run the same command again: it looks in the queue before it submits."
        );
    }

    // The number of the queued job with this name, or null if there is none. Throws if the queue cannot be read.
    private static string? Queued(string name, string doubt)
    {
        string[] clusters = Environment.GetEnvironmentVariable("SBATCH_CLUSTERS") is [_, ..] named
            ? [$"--clusters={named}"]
            : [];
        return Ask("squeue", ["--noheader", "--all", $"--name={name}", "--format=%F", .. clusters]) is { Code: 0 } queue
            ? JobIn(queue.Printed)
            : throw new LustraException(
                "Slurm may have taken this batch though sbatch timed out or gave no job number, and squeue does not "
                    + $"answer, so it is not submitted twice. Run the same command later. If no job named {name} "
                    + $"is in the queue, you may delete {doubt}."
            );
    }

    // Takes the last job number, in either format: site plugins may print first, and wrappers may drop --parsable.
    private static string? JobIn(string printed) =>
        Lines(printed).Select(line => JobLine().Match(line)).LastOrDefault(match => match.Success)?.Groups[1].Value;

    private static string[] Lines(string text) =>
        Colour().Replace(text, "").Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    // Runs a program and captures its output. Null if the program is not found.
    private static Answer? Ask(string program, string[] arguments, string input = "")
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = new UTF8Encoding(false),
        };

        // SQUEUE_* variables set filters, which could hide the job.
        string[] variables = [.. start.Environment.Keys];
        foreach (string key in variables.Where(key => key.StartsWith("SQUEUE_", StringComparison.Ordinal)))
        {
            start.Environment.Remove(key);
        }

        try
        {
            using Process process = Process.Start(start)!;
            Task<string> printed = process.StandardOutput.ReadToEndAsync(),
                errors = process.StandardError.ReadToEndAsync();
            Feed(process.StandardInput, input);
            process.WaitForExit();
            return new(process.ExitCode, printed.Result, errors.Result);
        }
        catch (Win32Exception)
        {
            return null;
        }
    }

    private static string Remedy(string refusal, int tasks) =>
        refusal.Contains("job array specification", StringComparison.OrdinalIgnoreCase)
            ? $"An array of {tasks} tasks passes the cluster's MaxArraySize or max_array_tasks, which "
                + "'scontrol show config' prints. Give --slurm a smaller number: each task then does more."
        : refusal.Contains("Unable to contact", StringComparison.OrdinalIgnoreCase)
            ? "Nothing was submitted. Try again when the controller is up."
        : "Set what it lacks, such as SBATCH_PARTITION or SBATCH_ACCOUNT, in the environment.";

    // The command line without the two options that each task gets from the script.
    private static string[] WordsOf(ParseResult parsed)
    {
        static bool IsReplaced(Token? token) => token is { Type: TokenType.Option, Value: "--slurm" or "--threads" };
        return
        [
            .. parsed
                .Tokens.Where((token, i) => !IsReplaced(token) && !IsReplaced(parsed.Tokens.ElementAtOrDefault(i - 1)))
                .Select(token => token.Value),
        ];
    }

    // Slurm expands % in a log path, so it is doubled. If the path has a backslash, Slurm expands nothing and treats
    // backslashes as escapes, so all tasks share one log.
    private static string LogPattern(string folder) =>
        folder.Contains('\\')
            ? $"{folder.Replace(@"\", @"\\", StringComparison.Ordinal)}/slurm.log"
            : $"{folder.Replace("%", "%%", StringComparison.Ordinal)}/slurm-%A_%a.log";

    // Quotes a word for a POSIX shell.
    private static string Quoted(string word) => $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'";

    private static string Script(string[] words, int tasks, int threads)
    {
        string[] program = RuntimeFeature.IsDynamicCodeSupported
            ?
            [
                Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", "dotnet")),
                Path.Combine(AppContext.BaseDirectory, $"{typeof(Slurm).Assembly.GetName().Name}.dll"),
            ]
            : [Environment.ProcessPath!];
        string command = $"{string.Join(' ', program.Select(Quoted))} {words[0]}",
            rest = string.Join(' ', words[1..].Select(Quoted));
        return $"""
            #!/bin/sh
            cd {Quoted(Environment.CurrentDirectory)} || exit 2
            exec {command} --shard "$SLURM_ARRAY_TASK_ID/{tasks}" --threads {threads} {rest}

            """;
    }

    private static void Feed(StreamWriter input, string script)
    {
        try
        {
            using (input)
            {
                input.Write(script);
            }
        }
        catch (IOException)
        {
            // The program exited without reading its input, and its own error message says why.
        }
    }

    [GeneratedRegex(@"^(?:Submitted batch job )?([0-9]+)(?:;\S+| on cluster \S+)?$")]
    private static partial Regex JobLine();

    [GeneratedRegex(@"\e\[[0-9;]*m")]
    private static partial Regex Colour();

    // Slurm's words for a connection that broke after the request may have gone out.
    [GeneratedRegex(
        "timed out|zero bytes|(send|receive|shutdown) failure|unexpected message|missing socket|connection reset",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex LostAnswer();

    private sealed record Answer(int Code, string Printed, string Errors)
    {
        public string Text =>
            Lines($"{Errors}\n{Printed}") is [_, ..] lines ? string.Join("; ", lines) : $"exit code {Code}";
    }
}
