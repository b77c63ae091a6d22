using System.Text.Json.Nodes;
using Lustra.Runtime;

namespace Lustra.Cli.Batches;

/// <summary>
/// Records the digests of each output and its sources, to skip finished work and to tell Lustra's files from the
/// user's. Each output has its own note (a JSON file), so that shards never write the same file. Notes hold no
/// timestamps, so that a copied folder still counts as finished.
/// </summary>
/// <param name="Folder">The output folder.</param>
/// <param name="Settings">Whatever affects every output besides its own sources.</param>
internal sealed record Ledger(string Folder, string Settings)
{
    // Another build of a library that batches use may give other results.
    private static readonly string Build = string.Join(
        ' ',
        from type in (Type[])[typeof(StoredSet), typeof(Material), typeof(Rendering.Renderer), typeof(Reports.Plot)]
        select type.Module.ModuleVersionId
    );

    public string NotesFolder { get; init; } = Path.Combine(Folder, OutputGuard.RecordFolder);

    /// <summary>Whether files that are not Lustra's own may be replaced too.</summary>
    public bool Overwrites { get; init; }

    /// <summary>The recorded outcome, if the recipe, the sources and the output are all unchanged.</summary>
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

    /// <summary>Makes an output and records it. Throws if that would overwrite a file of the user's.</summary>
    /// <param name="item">What to make.</param>
    /// <param name="work">
    /// Writes to the given path, and adds the files that it read. It returns null if it was interrupted.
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

        // Mark the note incomplete first, so that a crash after writing does not make the new output seem edited.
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

    // A file whose note is missing is still Lustra's if redoing the work into a scratch file gives the same bytes.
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

    private string Recipe(BatchItem item) =>
        Sources.Digest([
            Build,
            Settings,
            Path.Exists(item.Input) ? Relative(item.Input) : item.Input,
        ]);

    private Outcome? Read(BatchItem item, Func<JsonObject, bool> holds) =>
        OutputGuard.ReadRecord<Outcome>(NotePath(item), note =>
            holds(note) ? new((string?)note["summary"] ?? "", (double?)note["psnr"], (double?)note["turnedPsnr"]) : null
        );
}
