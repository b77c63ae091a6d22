namespace Lustra.Cli.Batches;

/// <summary>How one item ended: with an outcome, or with the message of its failure.</summary>
internal sealed record ItemResult(BatchItem Item, Outcome? Outcome, bool WasFinished = false, string? Failure = null);

/// <summary>Runs the unfinished items of a batch in parallel, and carries on when one fails.</summary>
/// <param name="Work">Makes one output. It returns null if it was interrupted and must run again.</param>
/// <param name="Threads">For all items together; 0 means one a core.</param>
internal sealed record Batch(Func<Job, Outcome?> Work, int Threads)
{
    /// <summary>Whatever affects every output besides the options and its own sources.</summary>
    public string Context { get; init; } = "";

    /// <summary>Protects all items' input files. Listing them is slow, so it waits for an overwrite.</summary>
    public Lazy<OutputGuard> Inputs { get; init; } = new();

    public LoadOptions Loading { get; init; } = new();

    public bool IsForced { get; init; }

    public Gallery? Gallery { get; init; }

    public bool IsJson { get; init; }

    /// <summary>Whether items run one at a time with all threads, for work that is itself parallel.</summary>
    public bool IsSequential { get; init; }

    public CancellationToken Stop { get; init; }

    /// <summary>Prints a line for each item in their order, unless JSON is wanted.</summary>
    public ItemResult[] Run(BatchItem[] items, Ledger ledger, Terminal terminal)
    {
        OutputGuard.CreateFolder(ledger.Folder);
        Array.ForEach([ledger.Folder, ledger.NotesFolder, .. Gallery?.Folders ?? []], Scratch.Sweep);
        int cores = Threads > 0 ? Threads : Environment.ProcessorCount,
            abreast = IsSequential ? 1 : Math.Clamp(items.Length, 1, cores);
        var (results, warnings, gate) = (new ItemResult?[items.Length], new string[items.Length], new Lock());
        int done = 0,
            told = 0;
        using var progress = new ProgressBar(terminal, $"{items.Length} files");
        Cores.For(items.Length, abreast, i =>
        {
            using var heard = new StringWriter();
            ItemResult result = Stop.IsCancellationRequested
                ? new(items[i], null)
                : Do(items[i], ledger, (cores + abreast - 1) / abreast, new(heard, heard));
            lock (gate)
            {
                (results[i], warnings[i]) = (result, heard.ToString());
                for (; results.ElementAtOrDefault(told) is { } next; told++)
                {
                    terminal.Error.Write(warnings[told]);
                    if (next.Outcome is { } outcome && !IsJson)
                    {
                        terminal.Print(outcome.Line(next.Item.Output) + (next.WasFinished ? " (unchanged)" : ""));
                        terminal.Out.Flush();
                    }
                }

                progress.Report((double)++done / items.Length);
            }
        });
        return results!;
    }

    private ItemResult Do(BatchItem item, Ledger ledger, int threads, Terminal terminal)
    {
        try
        {
            Gallery?.Recognize(item, threads);
            Outcome? known = IsForced ? null : ledger.Finished(item),
                outcome = known ?? Make(item, ledger, threads, terminal);
            if (outcome is not null)
            {
                Gallery?.Draw(item, threads, Inputs);
            }

            return new(item, outcome, WasFinished: known is not null);
        }
        catch (Exception e) when (e is LustraException or OutOfMemoryException or IOException)
        {
            Diagnostic? fault = (e as LustraException)?.Diagnostic;
            bool isNamed = (fault?.Arguments.Prepend(fault.Place) ?? [])
                .OfType<string>()
                .Any(part => part.Contains(item.Input, StringComparison.Ordinal));
            return new(item, null, Failure: (isNamed ? "" : $"{item.Input}: ") + (fault?.WithFlags() ?? e.Message));
        }
    }

    private Outcome? Make(BatchItem item, Ledger ledger, int threads, Terminal terminal)
    {
        if (File.Exists(item.Output))
        {
            Inputs.Value.CheckNotInput(item.Output);
        }

        Outcome? outcome = ledger.Make(item, (path, sources) =>
            Work(new(item.Input, path, threads, terminal) { Sources = sources, Loading = Loading })
        );

        // Without a forced collection, the large tables of many items pile up in memory.
        GC.Collect();

        return outcome;
    }
}
