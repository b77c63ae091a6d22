namespace Lustra.Cli.Batches;

/// <summary>
/// Runs a command as a single job, as a local batch or as a Slurm job array, according to its command line.
/// </summary>
internal sealed class BatchRunner(Command command, Terminal terminal)
{
    public BatchFlags Flags { get; } = new(command);

    /// <summary>The output that the user named, or else a new file for one input or a new folder for many.</summary>
    public Destination Choose(
        ParseResult parsed,
        string? named,
        string[] inputs,
        (string Suffix, string Extension) file,
        string folder
    )
    {
        Flags.RequireOutput(parsed, named);
        return
            inputs is [var only] && Flags.Given(parsed) is null && !new InputSearch(folder, file.Extension).IsMany(only)
            ? Destination.After(named, only, file.Extension, file.Suffix)
            : new(named, folder, "/");
    }

    /// <summary>Runs one job if the target is a file, and otherwise a batch into the target folder.</summary>
    public int Run(
        ParseResult parsed,
        string[] inputs,
        string target,
        string extension,
        Func<Job, Outcome?> work,
        bool isJson = false
    )
    {
        var search = new InputSearch(target, extension);
        bool isFolder = Directory.Exists(target) || Path.EndsInDirectorySeparator(target),
            isMany = Array.Exists(inputs, search.IsMany) || Flags.Given(parsed) is not null;
        if (!isFolder && !isMany && inputs is [var only])
        {
            Outcome? outcome = work(new(only, target, BatchFlags.Threads(parsed) ?? 0, terminal));
            if (outcome is { Summary.Length: > 0 } && !isJson)
            {
                terminal.Print(outcome.Line(target));
            }

            return Terminal.Done;
        }

        bool namesFile = isMany && !isFolder && target.EndsWith(extension, StringComparison.OrdinalIgnoreCase);
        if (target.Length == 0 || File.Exists(target) || namesFile)
        {
            throw new LustraException(
                $"'{target}' names no folder, and a batch writes a file for each input. Name a folder for them."
            );
        }

        BatchItem[] items = BatchItem.Name([.. inputs.SelectMany(search.Expand)], target, extension);
        if (search.PassedOver.Where(path => !IsResult(path, items, target)).ToArray() is [_, ..] others)
        {
            terminal.Note(
                $"a {extension} file in the output folder is no input, which leaves out {UserText.List(others)}. "
                    + "Write to another folder to take all."
            );
        }

        var batch = new Batch(work)
        {
            Inputs = new(() => new OutputGuard().Reads(items.SelectMany(item => FilesOf(item.Input, parsed)))),
        };
        return Run(parsed, items, target, batch, isJson, isSingle: !isMany && inputs.Length == 1);
    }

    /// <summary>Runs or submits a batch whose output paths are already chosen.</summary>
    public int Run(
        ParseResult parsed,
        BatchItem[] items,
        string folder,
        Batch batch,
        bool isJson = false,
        bool isSingle = false
    )
    {
        var ledger = new Ledger(folder, Sources.Digest([command.Name, batch.Context, .. BatchFlags.Settings(parsed)]))
        {
            Overwrites = Flags.Overwrites(parsed),
        };
        Gallery? page = Flags.HasGallery(parsed) ? new(ledger) : null;
        new OutputGuard()
            .Reads(items.Select(item => item.Input))
            .Writes(items.SelectMany(item => (string?[])[item.Output, page?.PicturePath(item)]).Append(page?.PagePath));
        page?.CheckPage(items);
        var report = new BatchReport(terminal, isJson);
        if (Flags.SlurmTasks(parsed) is { } wanted)
        {
            int tasks = Math.Min(wanted, items.Length);
            return report.Submitted(
                Slurm.Submit(parsed, tasks, BatchFlags.Threads(parsed), ledger.NotesFolder, terminal),
                tasks,
                ledger.NotesFolder
            );
        }

        var (index, count) = Flags.Shard(parsed);
        batch = batch with
        {
            IsForced = Flags.IsForced(parsed),
            Gallery = page,
            Threads = BatchFlags.Threads(parsed) ?? 0,
        };
        ItemResult[] results = batch.Run(
            [.. items.Where((_, i) => i % count == index)],
            ledger,
            terminal,
            isQuiet: isJson
        );
        int code =
            isSingle && results is [{ Failure: { } message }]
                ? throw new LustraException(message)
                : report.Finished(results);
        page?.Write(items);
        return code;
    }

    private static bool IsResult(string path, BatchItem[] items, string folder) =>
        new Ledger(folder, "").HasNote(new("", path))
        || Array.Exists(items, item => Path.GetFileName(item.Output) == Path.GetFileName(path));

    // The input and the files that it refers to. Only folders and JSON refer to any, so large tables are not loaded.
    private static IEnumerable<string> FilesOf(string input, ParseResult parsed)
    {
        try
        {
            return File.Exists(input) && !MayNameFiles(input)
                ? [input]
                : [input, .. Material.Load(input, parsed.ReadLoadOptions()).Files];
        }
        catch (Exception e) when (e is LustraException || e.IsOfTheFileSystem())
        {
            // Ignored here, since the item will report the same error when it runs.
            return [input];
        }
    }

    private static bool MayNameFiles(string path)
    {
        using StreamReader text = FileNames.HasContent(path) ? new(path) : StreamReader.Null;
        char[] start = new char[256];
        return start.AsSpan(0, text.ReadBlock(start)).TrimStart() is [var first, ..]
            && (first == '{' || FileNames.Extension(path) == ".json");
    }
}
