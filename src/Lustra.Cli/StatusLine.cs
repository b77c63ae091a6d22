using System.Diagnostics;
using System.Text;

namespace Lustra.Cli;

/// <summary>
/// The last line of a person's terminal, which shows that a command is at work: a <see cref="ProgressBar"/> where the
/// share done is known, and otherwise the time so far. All other text makes it give way.
/// </summary>
internal sealed class StatusLine : IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(0.25),
        Patience = TimeSpan.FromSeconds(1);

    private readonly TextWriter screen;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Lock gate = new();
    private readonly ManualResetEventSlim ended = new();
    private readonly Thread ticker;
    private TimeSpan lastText;
    private int shownLength;

    public StatusLine(TextWriter screen)
    {
        this.screen = screen;

        // A timer would wait for the thread pool, which the work keeps busy.
        ticker = new(() =>
        {
            while (!ended.Wait(Interval))
            {
                Update();
            }
        })
        {
            IsBackground = true,
        };
        ticker.Start();
    }

    public ProgressBar? Bar { get; set; }

    /// <summary>A writer to the same screen.</summary>
    public TextWriter Around(TextWriter text) => new Yielding(this, text);

    /// <summary>For a command that goes on waiting, and not working.</summary>
    public void Stop()
    {
        ended.Set();
        ticker.Join();
        lock (gate)
        {
            Show("");
        }
    }

    public void Dispose()
    {
        Stop();
        ended.Dispose();
    }

    private void Update()
    {
        lock (gate)
        {
            TimeSpan elapsed = clock.Elapsed;
            if (Bar?.Line() is { } bar)
            {
                Show(bar);
            }
            else if (elapsed - lastText > Patience)
            {
                Show($"{Bar?.Label ?? "Working"}, {ProgressBar.Clock(elapsed)} so far");
            }
        }
    }

    private void Show(string line)
    {
        if (line.Length + shownLength > 0)
        {
            screen.Write($"\r{line.PadRight(shownLength)}\r");
            shownLength = line.Length;
        }
    }

    private void Before(Action write)
    {
        lock (gate)
        {
            Show("");
            write();
            lastText = clock.Elapsed;
        }
    }

    private sealed class Yielding(StatusLine status, TextWriter text) : TextWriter(text.FormatProvider)
    {
        public override Encoding Encoding => text.Encoding;

        public override void Write(char value) => status.Before(() => text.Write(value));

        public override void Write(string? value) => status.Before(() => text.Write(value));

        public override void WriteLine(string? value) => status.Before(() => text.WriteLine(value));

        public override void Flush() => text.Flush();
    }
}
