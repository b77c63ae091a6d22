using System.Collections.Concurrent;

namespace Lustra.Cli;

internal static class Cores
{
    /// <summary>Hands out jobs 0 to <paramref name="count"/> - 1 in order. Zero threads means one a core.</summary>
    public static void For(int count, int threads, Action<int> job) =>
        Parallel.ForEach(
            Partitioner.Create(Enumerable.Range(0, count), EnumerablePartitionerOptions.NoBuffering),
            new ParallelOptions { MaxDegreeOfParallelism = threads > 0 ? threads : Environment.ProcessorCount },
            job
        );
}
