using System.Text.Json;
using System.Text.Json.Nodes;
using Lustra.Materials.Binding;

namespace Lustra.Materials;

/// <summary>
/// A model as a tree of JSON, with the full path of each file that the tree names, and where its relative paths start.
/// </summary>
internal sealed record ModelTree(JsonObject Root, Dictionary<JsonNode, string> Files, string Folder)
{
    /// <summary>Why the tree is not the whole material, and so cannot be written; null if it is.</summary>
    public string? Obstacle { get; init; }
}

/// <summary>Material files: one model, with a version and a few words about it.</summary>
internal static class MaterialJson
{
    public const int Version = 1;

    /// <summary>The fields of a file that are not the model's.</summary>
    public static readonly string[] HeaderKeys = ["$schema", "version", "name", "description", "credit", "fit"];

    private const int MaxBytes = 1 << 20;

    private static readonly JsonDocumentOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        AllowDuplicateProperties = false,
    };

    public static bool Recognizes(InputFile file) =>
        TextDecoding.Decode(file.Bytes, 4096).TrimStart()
            is ['{', ..]
                or ['/', '/' or '*', ..];

    public static JsonObject Parse(InputFile file)
    {
        if (file.Bytes.Length > MaxBytes)
        {
            throw file.Error(
                Code.TooLarge,
                "it passes the limit of 1 MiB for a material in JSON. Check that this is one."
            );
        }

        JsonObject root = ParseObject(file);
        Field version = new Field(root, file.Path)["version"];
        if (version.Node is not null)
        {
            StoredDefaults.SpellOut(root, isFromFile: true);
        }

        return version.Node is null || version.Number("a version number") == Version
            ? root
            : throw file.Error(
                Code.LaterVersion,
                $"the material has format version {version.Node}, and this release reads version {Version}. "
                    + $"Update Lustra."
            );
    }

    /// <summary>The file, for the given folder. Without one its paths stay as they were written.</summary>
    public static byte[] ToBytes(Material material, string? folder)
    {
        if (material.Source.Model is not { Obstacle: null } tree)
        {
            Phrase cause = material.Source.Model?.Obstacle is { } obstacle
                ? (Phrase)$"{obstacle}, which JSON cannot hold"
                : "only models and presets can be written as JSON";
            throw new LustraException(Code.Unsupported, material.Label, $"{cause}. Convert it to .ktx2 or .binary.");
        }

        JsonNode? Copy(JsonNode? node) =>
            node switch
            {
                JsonObject fields => new JsonObject(
                    fields.Select(field => KeyValuePair.Create(field.Key, Copy(field.Value)))
                ),
                JsonArray items => new JsonArray([.. items.Select(Copy)]),
                not null when folder is not null && tree.Files.TryGetValue(node, out string? file) =>
                    Path.GetRelativePath(folder, file).Replace(Path.DirectorySeparatorChar, '/'),
                _ => node?.DeepClone(),
            };

        static bool IsVersion(string key) => key.Equals("version", StringComparison.OrdinalIgnoreCase);
        JsonObject root = new() { ["version"] = Version };
        foreach (var (key, value) in tree.Root.Where(field => !IsVersion(field.Key)))
        {
            root[key] = Copy(value);
        }

        StoredDefaults.SpellOut(root, isFromFile: false);
        return System.Text.Encoding.UTF8.GetBytes(JsonText.Format(root) + "\n");
    }

    private static JsonObject ParseObject(InputFile file)
    {
        try
        {
            JsonObject root =
                JsonNode.Parse(TextDecoding.Decode(file.Bytes), documentOptions: Lenient) as JsonObject
                ?? throw file.Error("the JSON is not an object. Write the material between braces.");

            // Strings are decoded on first use, so a broken escape is flushed out here.
            _ = root.ToJsonString();
            return root;
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException or ArgumentException)
        {
            string place = e is JsonException { LineNumber: { } line } at
                ? $" at line {line + 1}, column {at.BytePositionInLine + 1}"
                : "";
            throw file.Error(
                Code.Damaged,
                $"the JSON is not valid{place}: "
                    + $"{Wording.Excerpt(e.Message.Split(" LineNumber")[0], 160)} Fix it there.",
                e
            );
        }
    }
}
