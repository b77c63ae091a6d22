using System.ComponentModel;
using System.Diagnostics;

namespace Lustra.Files;

/// <summary>Another program that unpacks a file for us.</summary>
internal static class OutsideProgram
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    /// <summary>Overrides the PATH for the current async flow, for tests.</summary>
    public static AsyncLocal<string?> SearchPath { get; } = new();

    /// <summary>Ignores relative entries of the PATH, so that a program which came with the input never runs.</summary>
    public static string? Find(string name) =>
        (SearchPath.Value ?? Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Where(Path.IsPathFullyQualified)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? name + ".exe" : name))
            .FirstOrDefault(File.Exists);

    /// <summary>Runs it in a folder, and returns its standard output.</summary>
    public static string Run(string path, string folder, string[] arguments, Func<string, LustraException> failure)
    {
        try
        {
            using Process process = Process.Start(
                new ProcessStartInfo(path, arguments)
                {
                    WorkingDirectory = folder,
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                    CreateNoWindow = true,
                }
            )!;
            Task<string> output = process.StandardOutput.ReadToEndAsync(),
                errors = process.StandardError.ReadToEndAsync();
            if (!process.WaitForExit(Patience))
            {
                process.Kill(entireProcessTree: true);
                throw failure($"it took more than {Patience.TotalMinutes} minutes");
            }

            return process.ExitCode == 0
                ? output.Result
                : throw failure(errors.Result.Trim() is [_, ..] said ? said : $"exit code {process.ExitCode}");
        }
        catch (Win32Exception e)
        {
            throw failure(e.Message);
        }
    }
}
