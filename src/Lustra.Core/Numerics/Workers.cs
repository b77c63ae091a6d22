using System.Runtime.ExceptionServices;

namespace Lustra.Numerics;

/// <summary>
/// Runs independent jobs on several threads. Callers split work by the job, so results ignore the thread count.
/// </summary>
internal static class Workers
{
    /// <summary>Runs jobs 0 to <paramref name="count"/> - 1. Zero threads means one a core.</summary>
    public static void For(int count, int threads, Action<int> job) =>
        For(count, threads, () => 0, (index, _) => job(index));

    /// <summary>As above, with scratch space made once a thread.</summary>
    public static void For<TScratch>(int count, int threads, Func<TScratch> makeScratch, Action<int, TScratch> job)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(threads);
        int next = -1;
        ExceptionDispatchInfo? failure = null;
        void Drain()
        {
            try
            {
                TScratch scratch = makeScratch();
                for (int index; failure is null && (index = Interlocked.Increment(ref next)) < count;)
                {
                    job(index, scratch);
                }
            }
            catch (Exception e)
            {
                failure ??= ExceptionDispatchInfo.Capture(e);
            }
        }

        int used = Math.Clamp(count, 1, threads == 0 ? Environment.ProcessorCount : threads);
        Task[] others = [.. Enumerable.Range(1, used - 1).Select(_ => Task.Run(Drain))];
        Drain();
        Task.WaitAll(others);
        failure?.Throw();
    }

    public static T[] Map<T>(int count, int threads, Func<int, T> job)
    {
        var results = new T[count];
        For(count, threads, index => results[index] = job(index));
        return results;
    }
}
