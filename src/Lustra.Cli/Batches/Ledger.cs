using System.Text.Json.Nodes;
using Lustra.Cli.Options;
using Lustra.Files;
using Lustra.Materials;
using Lustra.Runtime;

namespace Lustra.Cli.Batches;

/// <summary>
/// Remembers what each output of a folder was made from and what it held, and so which files there are Lustra's own.
/// There is a note for each, so that shards never write one file, and notes hold no times, so that a copied folder
/// stays finished.
/// </summary>
/// <param name="Folder">That of the outputs.</param>
/// <param name="Settings">Whatever shapes every output besides its own sources.</param>
internal sealed record Ledger(string Folder, string Settings)
{
    public string NotesFolder { get; init; } = Path.Combine(Folder, OutputGuard.RecordFolder);

    /// <summary>Whether files that are not Lustra's own may be replaced too.</summary>
    public bool Overwrites { get; init; }

    /// <summary>The last outcome, if the recipe, the sources and the output are all as they were then.</summary>
    public Outcome? Finished(BatchItem item) =>
        Read(item, note =>
            (string?)note["recipe"] == Recipe(item)
            && (string?)note["output"] == Sources.DigestAt(item.Output)
            && note["sources"] is JsonObject sources
            && sources.All(source =>
                (string?)source.Value is { } digest
                && digest == Sources.DigestAt(Path.GetFullPath(source.Key, Path.GetFullPath(Folder)))
            )
        );

    /// <summary>The last outcome with this recipe, without a look at the files' content.</summary>
    public Outcome? Recorded(BatchItem item) =>
        Read(item, note => (string?)note["recipe"] == Recipe(item) && File.Exists(item.Output));

    /// <summary>The last outcome with any recipe.</summary>
    public Outcome? Last(BatchItem item) => Read(item, _ => File.Exists(item.Output));

    public bool HasNote(BatchItem item) => File.Exists(NotePath(item));

    /// <summary>Has an output made and notes it, unless a file of the user's is in its place.</summary>
    /// <param name="item">What to make.</param>
    /// <param name="work">
    /// Writes the path that it is given, and adds what it read. Null means that it was cut short.
    /// </param>
    public Outcome? Make(BatchItem item, Func<string, Sources, Outcome?> work)
    {
        var (noted, isWhole) = OutputGuard.ReadRecord(NotePath(item), note =>
            ((string?)note["output"], (string?)note["recipe"] is not null)
        );
        string? found = Sources.DigestAt(item.Output);
        bool isOwn = found is not null && found == noted,
            isFree = isOwn || Overwrites || !OutputGuard.IsOccupied(item.Output);
        if (!isFree && isWhole)
        {
            throw OutputGuard.Refusal(item.Output, wasEdited: true, Flags.OverwriteName);
        }

        // If the run dies between the output and its note, the old note must not make the new file seem edited.
        if (isFree && isWhole)
        {
            OutputGuard.WriteRecord(NotePath(item), new() { ["output"] = noted });
        }

        var sources = new Sources();
        Outcome? outcome = isFree ? work(item.Output, sources) : Reproduce(item, found, path => work(path, sources));
        if (outcome is not null || isFree)
        {
            Record(item, sources, outcome);
        }

        return outcome;
    }

    // A file without a note is Lustra's own if it is just what would be written, as when the notes were deleted.
    private static Outcome? Reproduce(BatchItem item, string? digest, Func<string, Outcome?> work)
    {
        using var draft = new Scratch(
            Path.GetDirectoryName(item.Output)!,
            FileNames.Extension(item.Output) + (FileNames.IsZipped(item.Output) ? ".gz" : "")
        );
        Outcome? outcome;
        try
        {
            outcome = work(draft.Path);
        }
        catch (LustraException e)
        {
            throw new LustraException(e.Diagnostic.Replace(part => draft.Shown(part, item.Output)), e);
        }

        return outcome is null || (digest is not null && digest == Sources.DigestAt(draft.Path))
            ? outcome
            : throw OutputGuard.Refusal(item.Output, wasEdited: false, Flags.OverwriteName);
    }

    private void Record(BatchItem item, Sources sources, Outcome? outcome) =>
        OutputGuard.WriteRecord(
            NotePath(item),
            new()
            {
                ["recipe"] = outcome is null ? null : Recipe(item),
                ["sources"] = new JsonObject(
                    sources.Digests.Select(source => KeyValuePair.Create(Relative(source.Key), (JsonNode?)source.Value))
                ),
                ["output"] = Sources.DigestAt(item.Output),
                ["summary"] = outcome?.Summary,
                ["psnr"] = outcome?.Score,
                ["turnedPsnr"] = outcome?.TurnedScore,
            }
        );

    private string NotePath(BatchItem item) => Path.Combine(NotesFolder, Path.GetFileName(item.Output) + ".json");

    private string Relative(string path) =>
        Path.GetRelativePath(Path.GetFullPath(Folder), path).Replace(Path.DirectorySeparatorChar, '/');

    // Another build of the library may give other results.
    private string Recipe(BatchItem item) =>
        Sources.Digest([
            $"{typeof(Material).Module.ModuleVersionId} {typeof(StoredSet).Module.ModuleVersionId}",
            Settings,
            Path.Exists(item.Input) ? Relative(item.Input) : item.Input,
        ]);

    private Outcome? Read(BatchItem item, Func<JsonObject, bool> holds) =>
        OutputGuard.ReadRecord<Outcome>(NotePath(item), note =>
            holds(note) ? new((string?)note["summary"] ?? "", (double?)note["psnr"], (double?)note["turnedPsnr"]) : null
        );
}
