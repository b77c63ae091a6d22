namespace Lustra.Numerics;

/// <summary>
/// A sub-range of a caller's progress from 0 to 1, with its cancellation token. The default reports to nobody and is
/// never cancelled.
/// </summary>
internal readonly struct ProgressScope(IProgress<double>? listener, CancellationToken token) : IProgress<double>
{
    public CancellationToken Token => token;

    private double Start { get; init; }

    // One minus the end of the range, so that the default spans everything.
    private double Rest { get; init; }

    /// <summary>The part of this range between two fractions of it.</summary>
    public ProgressScope Part(double from, double to) => this with { Start = At(from), Rest = 1 - At(to) };

    /// <summary>One of <paramref name="count"/> equal parts.</summary>
    public ProgressScope Step(int index, int count) => Part((double)index / count, (index + 1.0) / count);

    /// <summary>Reports the fraction of this range that is done, or throws if the caller has cancelled.</summary>
    public void Report(double value)
    {
        token.ThrowIfCancellationRequested();
        listener?.Report(At(value));
    }

    /// <summary>Reports that this range is done, when it is too late to cancel.</summary>
    public void Finish() => listener?.Report(At(1));

    /// <summary>The same token, for work that reports no progress.</summary>
    public ProgressScope Silent() => new(null, token);

    private double At(double share) => share >= 1 ? 1 - Rest : double.Lerp(Start, 1 - Rest, share);
}
