using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;

namespace Lustra.Cli;

/// <summary>Where a command speaks: results to <see cref="Out"/>, and everything else to <see cref="Error"/>.</summary>
internal sealed record Terminal(TextWriter Out, TextWriter Error)
{
    public const int Done = 0,
        SomeFailed = 1,
        BadInput = 2,
        Interrupted = 130;

    /// <summary>With the same line ends on every system, and letters left unescaped.</summary>
    public static readonly JsonSerializerOptions JsonStyle = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        TypeInfoResolver = JsonTypeInfoResolver.Combine(),
    };

    /// <summary>Whether a person is watching <see cref="Error"/>.</summary>
    public bool IsInteractive { get; init; }

    /// <summary>Null if nobody is watching.</summary>
    public StatusLine? Status { get; private init; }

    public static Terminal OfProcess()
    {
        // Windows' own code pages garble most names. UTF-16 reaches its console whole, and leaves its settings alone.
        if (OperatingSystem.IsWindows())
        {
            Console.OutputEncoding = Encoding.Unicode;
        }

        // Console.Out flushes after every write, which is slow for a long table.
        var utf8 = new UTF8Encoding(false);
        TextWriter output = Console.IsOutputRedirected
            ? new StreamWriter(Console.OpenStandardOutput(), utf8, 1 << 16)
            : Console.Out;
        TextWriter error = Console.IsErrorRedirected
            ? TextWriter.Synchronized(new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true })
            : Console.Error;
        return new(output, error) { IsInteractive = !Console.IsErrorRedirected };
    }

    /// <summary>This terminal, with text that makes way for a status line.</summary>
    public Terminal With(StatusLine status) =>
        this with
        {
            Out = status.Around(Out),
            Error = status.Around(Error),
            Status = status,
        };

    /// <summary>Does some work under a progress bar.</summary>
    public T Showing<T>(string label, Func<ProgressBar, T> work)
    {
        using var progress = new ProgressBar(this, label);
        return work(progress);
    }

    public int Fail(string message)
    {
        Error.WriteLine($"lustra: {Printable(message)}");
        return BadInput;
    }

    public void Warn(string message) => Say("warning", message);

    public void Note(string message) => Say("note", message);

    /// <summary>Each after <paramref name="prefix"/>, which names what they are about.</summary>
    public void Warn(IEnumerable<LustraWarning> warnings, string prefix = "")
    {
        foreach (LustraWarning warning in warnings)
        {
            Say(warning.IsDecision ? "note" : "warning", prefix + warning.WithFlags());
        }
    }

    private void Say(string kind, string message) => Error.WriteLine($"lustra: {kind}: {Printable(message)}");

    public void Print(string line) => Out.WriteLine(Printable(line));

    public void Print(JsonObject json) => Out.WriteLine(json.ToJsonString(JsonStyle));

    /// <summary>Prints rows with their columns lined up.</summary>
    public void PrintTable(IEnumerable<string[]> rows, string indent = "")
    {
        string[][] all = [.. rows];
        int Width(int column) => all.Max(row => column < row.Length - 1 ? row[column].Length : 0);

        foreach (string[] row in all)
        {
            Print((indent + string.Join("  ", row.Select((cell, column) => cell.PadRight(Width(column))))).TrimEnd());
        }
    }

    // Text from a file must not be able to steer the terminal.
    private static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));
}
