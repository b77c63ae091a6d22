using System.Collections.Concurrent;

namespace Lustra.Tests.Support;

/// <summary>Keeps reports in their order, which <see cref="Progress{T}"/> loses by posting them to a thread.</summary>
internal sealed class ProgressLog(Action<double>? onReport = null) : IProgress<double>
{
    public ConcurrentQueue<double> Shares { get; } = [];

    public void Report(double value)
    {
        Shares.Enqueue(value);
        onReport?.Invoke(value);
    }

    public void AssertRisesToOne()
    {
        double[] shares = [.. Shares];
        Assert.True(shares.Distinct().Count() > 3, $"{shares.Length} reports");
        Assert.All(shares.Zip(shares[1..]), step => Assert.InRange(step.Second, step.First - 1e-9, 1));
        Assert.Equal(1, shares[^1], 1e-9);
    }
}
