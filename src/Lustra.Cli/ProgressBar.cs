using System.Diagnostics;

namespace Lustra.Cli;

/// <summary>The share of some work that is done, and the time left. While it lives, the status line shows it.</summary>
internal sealed class ProgressBar : IProgress<double>, IDisposable
{
    private const int Cells = 30;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly StatusLine? status;
    private readonly int parts;
    private int finishedParts;
    private volatile float done;

    public ProgressBar(Terminal terminal, string label, int parts = 1)
    {
        (status, Label, this.parts) = (terminal.Status, label, parts);
        status?.Bar = this;
    }

    public string Label { get; }

    public static string Clock(TimeSpan time) => $"{(long)time.TotalMinutes}:{time.Seconds:00}";

    public static string Line(string label, double done, TimeSpan elapsed)
    {
        var left = TimeSpan.FromSeconds(Math.Ceiling(Math.Min(elapsed.TotalSeconds * (1 - done) / done, 1e9)));
        return $"{label} [{new string('#', (int)(done * Cells)),-Cells}] {done * 100,3:F0}%  {Clock(left)} left";
    }

    /// <summary>Null until something is done.</summary>
    public string? Line() => done > 0 ? Line(Label, done, clock.Elapsed) : null;

    public void FinishPart() => finishedParts++;

    /// <summary>Takes the share of the current part that is done.</summary>
    public void Report(double value) => done = (float)((finishedParts + value) / parts);

    public void Dispose() => status?.Bar = null;
}
