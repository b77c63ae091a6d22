using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Lustra.Files;

// What Lustra remembers of the files that it wrote under names of its own choice: JSON with their digests, in a hidden
// folder beside them. A file is Lustra's to replace only while its content has such a digest.
public sealed partial class OutputGuard
{
    /// <summary>The hidden folder, beside the outputs, that holds the records of which files Lustra wrote.</summary>
    public static string RecordFolder => ".lustra";

    /// <summary>The SHA-256 by which a record knows some bytes.</summary>
    public static string Digest(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    /// <summary>That of a file. Null for what cannot be read twice, such as a pipe.</summary>
    public static string? DigestOfFile(string path)
    {
        try
        {
            using FileStream? file = FileNames.HasContent(path) ? File.OpenRead(path) : null;
            return file is null ? null : Convert.ToHexStringLower(SHA256.HashData(file));
        }
        catch (Exception e) when (OutputFile.IsFileSystemError(e))
        {
            return null;
        }
    }

    /// <summary>Whether writing there would replace something. A link that leads nowhere holds nothing yet.</summary>
    public static bool IsOccupied(string path) => Path.Exists(FileIdentity.Target(path));

    /// <summary>What <paramref name="pick"/> takes from a record, or the default if that is lost or damaged.</summary>
    public static T? ReadRecord<T>(string path, Func<JsonObject, T?> pick)
    {
        try
        {
            return FileNames.HasContent(path) && JsonNode.Parse(File.ReadAllBytes(path)) is JsonObject record
                ? pick(record)
                : default;
        }
        catch (Exception e)
            when (e is JsonException or InvalidOperationException or FormatException || OutputFile.IsFileSystemError(e))
        {
            return default;
        }
    }

    /// <summary>Makes the folder if need be, and leaves the record to be committed.</summary>
    internal static OutputFile StageRecord(string path, JsonObject record)
    {
        OutputFile.CreateFolder(Path.GetDirectoryName(path)!);
        var file = new OutputFile(path, followsLink: false);
        try
        {
            file.Stage(stream => stream.Write(Encoding.UTF8.GetBytes(JsonText.Format(record))));
            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>Writes a record, and makes its folder if need be.</summary>
    public static void WriteRecord(string path, JsonObject record)
    {
        using OutputFile file = StageRecord(path, record);
        file.Commit();
    }

    /// <summary>Says that a file is the user's, with any others, and which option replaces it all the same.</summary>
    public static LustraException Refusal(string path, bool wasEdited, object option, params string[] others)
    {
        ArgumentNullException.ThrowIfNull(others);
        string cause = wasEdited ? "it was edited since Lustra wrote it" : "Lustra has no record of writing it",
            also = others.Length == 0 ? "" : $", as {(others.Length == 1 ? "is" : "are")} {Wording.List(others, 40)}",
            them = others.Length == 0 ? "it" : "them";
        return new(
            Code.FileProtected,
            path,
            $"{cause}, so it is kept{also}. Move {them}, choose another folder, or replace {them} with {option}."
        );
    }
}
