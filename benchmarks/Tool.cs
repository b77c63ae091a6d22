using System.Diagnostics;

namespace Lustra.Benchmarks;

/// <summary>Time and peak working set, which print as two cells of a table.</summary>
internal readonly record struct Cost(double Seconds, double Megabytes)
{
    public override string ToString() => $"{Seconds:F2} | {Megabytes:F0}";
}

/// <summary>Runs the command in a process of its own.</summary>
internal static class Tool
{
    public static Cost Time(int rounds, string[] arguments)
    {
        long peak = 0;
        double seconds = Bench.Race(rounds, () =>
        {
            var start = new ProcessStartInfo(Builds.Tool[0], [.. Builds.Tool[1..], .. arguments])
            {
                RedirectStandardOutput = true,
            };
            using Process process = Process.Start(start)!;
            process.BeginOutputReadLine();
            while (!process.WaitForExit(20))
            {
                peak = Math.Max(peak, PeakBytes(process));
            }

            if (process.ExitCode != 0)
            {
                throw new InvalidOperationException($"lustra {arguments[0]} failed.");
            }
        })[0];
        return new(seconds, peak / 1e6);
    }

    private static long PeakBytes(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It ended since the last look.
            return 0;
        }
    }
}
