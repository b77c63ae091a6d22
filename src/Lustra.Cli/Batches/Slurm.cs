using System.CommandLine.Parsing;
using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using Lustra.Files;

namespace Lustra.Cli.Batches;

/// <summary>Submits a command as a job array, each task of which runs one shard.</summary>
internal static class Slurm
{
    /// <summary>Returns the job's number. The nodes must see the same files, this program's included.</summary>
    public static string Submit(ParseResult parsed, int tasks, int? threads, string logFolder)
    {
        string[] words = WordsOf(parsed);
        OutputFile.CreateFolder(logFolder);
        string[] arguments =
        [
            "--parsable",
            "--requeue",
            $"--array=0-{tasks - 1}",
            $"--job-name=lustra-{words[0]}",
            $"--cpus-per-task={threads ?? 1}",
            $"--output={LogPattern(Path.GetFullPath(logFolder))}",
            "--open-mode=append",
        ];
        try
        {
            using Process sbatch = Process.Start(
                new ProcessStartInfo("sbatch", arguments)
                {
                    RedirectStandardInput = true,
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                    StandardInputEncoding = new UTF8Encoding(false),
                }
            )!;
            Task<string> printed = sbatch.StandardOutput.ReadToEndAsync(),
                errors = sbatch.StandardError.ReadToEndAsync();
            Feed(sbatch.StandardInput, Script(words, tasks, threads ?? 1));
            sbatch.WaitForExit();
            return sbatch.ExitCode == 0
                ? printed.Result.Trim().Split(';')[0]
                : throw new LustraException(
                    $"Slurm refused the job ({errors.Result.Trim()}). {Remedy(errors.Result, tasks)}"
                );
        }
        catch (Win32Exception e)
        {
            throw new LustraException(
                "Slurm's sbatch is not on the PATH. "
                    + "Run this on the cluster's login node, or split the work by hand with --shard.",
                e
            );
        }
    }

    private static string Remedy(string refusal, int tasks) =>
        refusal.Contains("job array specification", StringComparison.OrdinalIgnoreCase)
            ? $"An array of {tasks} tasks passes the cluster's MaxArraySize or max_array_tasks, which "
                + "'scontrol show config' prints. Give --slurm a smaller number: each task then does more."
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

    // Slurm reads % as the start of a field, unless the path holds a backslash: then it reads no fields, and takes
    // those as escapes.
    private static string LogPattern(string folder) =>
        folder.Contains('\\')
            ? $"{folder.Replace(@"\", @"\\", StringComparison.Ordinal)}/slurm.log"
            : $"{folder.Replace("%", "%%", StringComparison.Ordinal)}/slurm-%A_%a.log";

    // Between single quotes a shell gives no character a meaning.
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
            // It gave up before reading, and its own message says why.
        }
    }
}
