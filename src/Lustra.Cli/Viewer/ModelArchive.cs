using System.Text.Json.Nodes;

namespace Lustra.Cli.Viewer;

/// <summary>A model's JSON with the maps and materials that it refers to, as a relocatable set of files.</summary>
internal static class ModelArchive
{
    /// <summary>The files by their relative paths. The first is the JSON, and is alone if it names no other.</summary>
    public static (string Name, ReadOnlyMemory<byte> Bytes)[] FilesOf(Material material, string stem)
    {
        using var stream = new MemoryStream();
        material.Save(stream, MaterialFormat.Json);

        // Rebuilding from the JSON lists only the files that it refers to, without the one that it was loaded from.
        JsonObject model = JsonNode.Parse(stream.ToArray())!.AsObject();
        string[] named =
        [
            .. Material
                .FromJson(model, material.Name, new() { Folder = material.Folder, AllowedFiles = material.Files })
                .Files.Order(StringComparer.Ordinal),
        ];
        if (named.Length == 0)
        {
            return [($"{stem}.json", stream.ToArray())];
        }

        string root = CommonFolder(named);
        string InArchive(string path) => $"files/{Path.GetRelativePath(root, path).Replace('\\', '/')}";

        foreach (JsonNode text in TextsOf(model).ToArray())
        {
            string path = Path.GetFullPath(Path.Combine(material.Folder ?? "", $"{text}".Replace('\\', '/')));
            if (Array.Find(named, file => Path.GetRelativePath(file, path) == ".") is { } found)
            {
                text.ReplaceWith((JsonNode)InArchive(found));
            }
        }

        return
        [
            ($"{stem}.json", System.Text.Encoding.UTF8.GetBytes(model.ToJsonString(Terminal.JsonStyle) + "\n")),
            .. from path in named
            where File.Exists(path)
            select (InArchive(path), (ReadOnlyMemory<byte>)File.ReadAllBytes(path)),
        ];
    }

    // The deepest common ancestor. Referenced materials may refer to further files, so relative paths must survive.
    private static string CommonFolder(string[] paths)
    {
        DirectoryInfo folder = Directory.GetParent(paths[0])!;
        bool Holds(string path) =>
            Path.GetRelativePath(folder.FullName, path).Split(Path.DirectorySeparatorChar)[0] != "..";

        while (!paths.All(Holds) && folder.Parent is { } parent)
        {
            folder = parent;
        }

        return folder.FullName;
    }

    private static IEnumerable<JsonNode> TextsOf(JsonNode? node) =>
        node switch
        {
            JsonObject fields => fields.SelectMany(field => TextsOf(field.Value)),
            JsonArray items => items.SelectMany(TextsOf),
            JsonValue value when value.TryGetValue(out string? text) && text.Length > 0 && !text.Contains('\0') =>
            [
                value,
            ],
            _ => [],
        };
}
