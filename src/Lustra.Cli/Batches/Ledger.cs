using System.Text.Json;
using System.Text.Json.Nodes;
using Lustra.Files;
using Lustra.Materials;
using Lustra.Runtime;

namespace Lustra.Cli.Batches;

/// <summary>
/// Remembers what each output of a folder was made from. There is a note for each, so that shards never write one file,
/// and notes hold no times, so that a copied folder stays finished. A note that is lost or unreadable only costs the
/// work again.
/// </summary>
internal sealed class Ledger(string folder, string settings)
{
    public string NotesFolder { get; } = Path.Combine(folder, ".lustra");

    public string NotePath(string output) => Path.Combine(NotesFolder, Path.GetFileName(output) + ".json");

    /// <summary>The last outcome, if the recipe, the sources and the output are all as they were then.</summary>
    public Outcome? Finished(BatchItem item) =>
        Read(item, note =>
            (string?)note["output"] == Sources.DigestAt(item.Output)
            && note["sources"] is JsonObject sources
            && sources.All(source =>
                (string?)source.Value is { } digest
                && digest == Sources.DigestAt(Path.GetFullPath(source.Key, Path.GetFullPath(folder)))
            )
        );

    /// <summary>The last outcome with this recipe, without a look at the files' content.</summary>
    public Outcome? Recorded(BatchItem item) => Read(item, _ => File.Exists(item.Output));

    public void Record(BatchItem item, Sources sources, Outcome outcome)
    {
        JsonObject note = new()
        {
            ["recipe"] = Recipe(item),
            ["sources"] = new JsonObject(
                sources.Digests.Select(source => KeyValuePair.Create(Relative(source.Key), (JsonNode?)source.Value))
            ),
            ["output"] = Sources.DigestAt(item.Output),
            ["summary"] = outcome.Summary,
            ["psnr"] = outcome.Score,
            ["turnedPsnr"] = outcome.TurnedScore,
        };
        OutputFile.Write(NotePath(item.Output), System.Text.Encoding.UTF8.GetBytes(JsonText.Format(note)));
    }

    private string Relative(string path) =>
        Path.GetRelativePath(Path.GetFullPath(folder), path).Replace(Path.DirectorySeparatorChar, '/');

    // Another build of the library may give other results.
    private string Recipe(BatchItem item) =>
        Sources.Digest([
            $"{typeof(Material).Module.ModuleVersionId} {typeof(StoredSet).Module.ModuleVersionId}",
            settings,
            Path.Exists(item.Input) ? Relative(item.Input) : item.Input,
        ]);

    private Outcome? Read(BatchItem item, Func<JsonObject, bool> holds)
    {
        try
        {
            return
                PlainFile.HasContent(NotePath(item.Output))
                && JsonNode.Parse(File.ReadAllBytes(NotePath(item.Output))) is JsonObject note
                && (string?)note["recipe"] == Recipe(item)
                && holds(note)
                ? new((string?)note["summary"] ?? "", (double?)note["psnr"], (double?)note["turnedPsnr"])
                : null;
        }
        catch (Exception e)
            when (e is JsonException or InvalidOperationException or FormatException || OutputFile.IsFileSystemError(e))
        {
            return null;
        }
    }
}
