using System.CommandLine.Parsing;
using System.Text.Json.Nodes;

namespace Lustra.Cli.Batches;

/// <summary>
/// Runs a command as a single job, as a local batch or as a Slurm job array, according to its command line.
/// </summary>
internal sealed class BatchRunner(Command command, Terminal terminal)
{
    // Options that do not affect the outputs' content, so that changing them leaves finished work finished.
    private static readonly string[] Incidental =
    [
        "--output",
        "--threads",
        "--json",
        "--shard",
        "--slurm",
        "--force",
        Flags.OverwriteName,
        "--gallery",
        "--frames",
    ];

    private readonly Option<bool> gallery = command.Switch(
        "--gallery",
        "Also write index.html, with a picture of each file of a batch"
    );
    private readonly Option<bool> force = command.Switch(
        "--force",
        "Make again what a batch finds finished and unchanged"
    );
    private readonly Option<bool> overwrite = command.Overwrite();
    private readonly Option<(int Index, int Count)?> shard = command.Value<(int, int)?>(
        "--shard",
        "I/N",
        "Do only part I of N of a batch, with I from 0",
        text =>
            text.Split('/') is [var first, var second]
            && int.TryParse(first, out int index)
            && int.TryParse(second, out int count)
            && index >= 0
            && index < count
                ? (index, count)
                : throw new FormatException("I/N with I from 0 to N - 1, as in 0/4")
    );
    private readonly Option<int?> slurm = command.Whole(
        "--slurm",
        "Submit the batch to Slurm as an array of N shards",
        1,
        100_000
    );

    /// <summary>A batch-only option that was given; null if there is none.</summary>
    public Option? Given(ParseResult parsed) => parsed.Given(gallery, shard, slurm).FirstOrDefault();

    /// <summary>Requires an output path with shards, since each would otherwise pick its own new folder.</summary>
    public void RequireOutput(ParseResult parsed, string? output)
    {
        if (output is null && parsed.Given(shard, slurm) is [var flag, ..])
        {
            throw new LustraException($"{flag.Name} needs one place for all parts to write to. Name it with -o.");
        }
    }

    /// <summary>The output that the user named, or else a new file for one input or a new folder for many.</summary>
    public Destination Choose(
        ParseResult parsed,
        string? named,
        string[] inputs,
        (string Suffix, string Extension) file,
        string folder
    )
    {
        RequireOutput(parsed, named);
        return inputs is [var only] && Given(parsed) is null && !new InputSearch(folder, file.Extension).IsMany(only)
            ? Destination.After(named, only, file.Extension, file.Suffix)
            : new(named, folder, "/");
    }

    /// <summary>Runs one job if the target is a file, and otherwise a batch into the target folder.</summary>
    public int Run(ParseResult parsed, string[] inputs, string target, string extension, Batch batch)
    {
        LoadOptions loading = parsed.ReadLoadOptions();
        var search = new InputSearch(target, extension);
        bool isFolder = Directory.Exists(target) || Path.EndsInDirectorySeparator(target),
            isMany = Array.Exists(inputs, search.IsMany) || Given(parsed) is not null;
        if (!isFolder && !isMany && inputs is [var only])
        {
            Outcome? outcome = batch.Work(new(only, target, batch.Threads, terminal) { Loading = loading });
            if (outcome is { Summary.Length: > 0 } && !batch.IsJson)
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

        batch = batch with
        {
            Loading = loading,
            Inputs = new(() => new OutputGuard().Reads(items.SelectMany(item => FilesOf(item.Input, loading)))),
        };
        return Run(parsed, items, target, batch, isSingle: !isMany && inputs.Length == 1);
    }

    /// <summary>Runs or submits a batch whose output paths are already chosen.</summary>
    public int Run(ParseResult parsed, BatchItem[] items, string folder, Batch batch, bool isSingle = false)
    {
        var ledger = new Ledger(folder, Sources.Digest([command.Name, batch.Context, .. Settings(parsed)]))
        {
            Overwrites = parsed.GetValue(overwrite),
        };
        Gallery? page = parsed.GetValue(gallery) ? new(ledger) : null;
        new OutputGuard()
            .Reads(items.Select(item => item.Input))
            .Writes(items.SelectMany(item => (string?[])[item.Output, page?.PicturePath(item)]).Append(page?.PagePath));
        page?.CheckPage(items);
        if (parsed.GetValue(slurm) is { } wanted)
        {
            if (parsed.GetValue(shard) is not null)
            {
                throw new LustraException($"{slurm.Name} makes the shards itself. Leave out {shard.Name}.");
            }

            int tasks = Math.Min(wanted, items.Length);
            string job = Slurm.Submit(parsed, tasks, Math.Max(batch.Threads, 1), ledger.NotesFolder, terminal);
            terminal.Print(
                batch.IsJson
                    ? new JsonObject { ["job"] = job, ["tasks"] = tasks }.ToJsonString()
                    : $"Submitted job {job} with {tasks} tasks. Their logs go to {ledger.NotesFolder}."
            );
            return Terminal.Done;
        }

        var (index, count) = parsed.GetValue(shard) ?? (0, 1);
        BatchItem[] share = [.. items.Where((_, i) => i % count == index)];
        batch = batch with { IsForced = parsed.GetValue(force), Gallery = page };
        ItemResult[] results = batch.Run(share, ledger, terminal);
        int code =
            isSingle && results is [{ Failure: { } message }]
                ? throw new LustraException(message)
                : BatchReport.Finished(results, terminal, batch.IsJson);
        page?.Write(items);
        return code;
    }

    /// <summary>The options and values on the command line that affect the outputs, in a fixed order.</summary>
    private static IEnumerable<string> Settings(ParseResult parsed) =>
        parsed
            .CommandResult.Children.OfType<OptionResult>()
            .Where(result => !result.Implicit && !Incidental.Contains(result.Option.Name))
            .OrderBy(result => result.Option.Name, StringComparer.Ordinal)
            .SelectMany(result => result.Tokens.Select(token => token.Value).Prepend(result.Option.Name));

    private static bool IsResult(string path, BatchItem[] items, string folder) =>
        new Ledger(folder, "").HasNote(new("", path))
        || Array.Exists(items, item => Path.GetFileName(item.Output) == Path.GetFileName(path));

    // The input and the files that it refers to. Only folders and JSON refer to any, so large tables are not loaded.
    private static IEnumerable<string> FilesOf(string input, LoadOptions options)
    {
        try
        {
            return File.Exists(input) && !MayNameFiles(input)
                ? [input]
                : [input, .. Material.Load(input, options).Files];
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
