using System.Text.Json;

namespace Lustra.Files;

/// <summary>The files that belong to an input because it names them, whether Lustra reads them or not.</summary>
internal static class NamedFiles
{
    private const int MaxListBytes = 1 << 20,
        GlbJsonOffset = 20;

    /// <summary>The path, and for a glTF also its buffers and images. A pipe is left unread.</summary>
    public static string[] WithThoseOfGltf(string path)
    {
        try
        {
            return
                FileNames.Extension(path) is ".gltf" or ".glb" && FileNames.HasContent(path)
                ? [path, .. PathsIn(Path.GetDirectoryName(path) ?? "", Uris(path).Select(Uri.UnescapeDataString))]
                : [path];
        }
        catch (Exception e)
            when (e is JsonException or InvalidOperationException or InvalidDataException
                || OutputFile.IsFileSystemError(e)
            )
        {
            // A damaged glTF names no files here. The mesh reader reports the damage later.
            return [path];
        }
    }

    /// <summary>The paths that the rows of a list may name: a cell, or what comes before a light's direction.</summary>
    public static IEnumerable<string> InList(string path, string folder)
    {
        try
        {
            bool isList = FileNames.HasContent(path) && new FileInfo(path).Length <= MaxListBytes;
            IEnumerable<string> names =
                from line in isList ? File.ReadAllLines(path) : []
                let words = line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries)
                from cell in line.Split(',', ';', '\t').Append(line).Append(string.Join(' ', words.SkipLast(3)))
                select cell.Trim().Trim('"');
            return PathsIn(folder, names);
        }
        catch (Exception e) when (OutputFile.IsFileSystemError(e))
        {
            return [];
        }
    }

    // On Windows, even testing a path on a network share sends the user's credentials to that server.
    private static IEnumerable<string> PathsIn(string folder, IEnumerable<string> names) =>
        from name in names
        where name is not ['/' or '\\', '/' or '\\', ..] && !name.StartsWith("data:", StringComparison.Ordinal)
        select Path.Combine(folder, name.Replace('\\', '/'));

    private static string[] Uris(string path)
    {
        using FileStream file = File.OpenRead(path);
        byte[] head = new byte[GlbJsonOffset];
        bool isBinary = file.ReadAtLeast(head, head.Length, false) == head.Length && head.AsSpan().StartsWith("glTF"u8);
        long length = isBinary ? Math.Min(BitConverter.ToUInt32(head, 12), file.Length - head.Length) : file.Length;
        byte[] text = new byte[length <= 1 << 30 ? length : 0];
        file.Position = isBinary ? head.Length : 0;
        file.ReadExactly(text);
        using var json = JsonDocument.Parse(TextDecoding.Decode(text));
        return
        [
            .. json
                .RootElement.EnumerateObject()
                .Where(member => member.Name is "buffers" or "images")
                .SelectMany(member => member.Value.EnumerateArray())
                .SelectMany(entry => entry.EnumerateObject())
                .Where(member => member.Name == "uri")
                .Select(member => member.Value.GetString() ?? ""),
        ];
    }
}
