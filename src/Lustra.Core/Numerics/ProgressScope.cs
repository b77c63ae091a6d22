namespace Lustra.Numerics;

/// <summary>
/// A stretch of a caller's progress, and its token. The default reports to nobody and is never cancelled.
/// </summary>
internal readonly struct ProgressScope(IProgress<double>? listener, CancellationToken token) : IProgress<double>
{
    public CancellationToken Token => token;

    private double Start { get; init; }

    // Counted back from 1, so that the default spans everything.
    private double Rest { get; init; }

    /// <summary>The part of this stretch between two shares of it.</summary>
    public ProgressScope Part(double from, double to) => this with { Start = At(from), Rest = 1 - At(to) };

    /// <summary>One of <paramref name="count"/> equal parts.</summary>
    public ProgressScope Step(int index, int count) => Part((double)index / count, (index + 1.0) / count);

    /// <summary>Tells the share of this stretch that is done, or throws if the caller has cancelled.</summary>
    public void Report(double value)
    {
        token.ThrowIfCancellationRequested();
        listener?.Report(At(value));
    }

    /// <summary>Tells that this stretch is done, when it is too late to cancel.</summary>
    public void Finish() => listener?.Report(At(1));

    /// <summary>The same token, for work whose progress is told elsewhere.</summary>
    public ProgressScope Silent() => new(null, token);

    private double At(double share) => share >= 1 ? 1 - Rest : double.Lerp(Start, 1 - Rest, share);
}
