using Lustra.Files;
using Lustra.Materials;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace Lustra.Cli.Viewer;

/// <summary>
/// Copies of the folders that were dropped on the page, in a temporary folder of the user's own. A material reads its
/// maps again at each edit, so they stay until the viewer ends.
/// </summary>
internal sealed class DroppedFolders : IDisposable
{
    private const int MaxFiles = 256,
        MaxDepth = 4;

    private readonly Lazy<string> root = new(() => Directory.CreateTempSubdirectory("lustra-viewer-").FullName);

    /// <summary>
    /// Reads a form with a part for each file, named by its escaped path. The material is the one JSON file at the top,
    /// or else the maps. It can name nothing outside the folder.
    /// </summary>
    public async Task<Material> Open(string name, HttpRequest request)
    {
        string home = Path.Combine(root.Value, Guid.NewGuid().ToString("N")),
            folder = Within(home, name, maxDepth: 1);
        try
        {
            string[] files = await Receive(request, folder);
            string[] models = Array.FindAll(files, path =>
                FileNames.Extension(path) == ".json" && Path.GetDirectoryName(path) == folder
            );
            LoadOptions options = new() { Folder = home, AllowedFiles = [folder, .. files] };
            return Material.Load(
                models is [var model] && MaterialFormat.LooksLikeMaterial(model) ? model : folder,
                options
            );
        }
        catch (Exception e) when (e is LustraException or InvalidDataException || OutputFile.IsFileSystemError(e))
        {
            Remove(home);
            throw new LustraException(
                e.Message.Replace(home + Path.DirectorySeparatorChar, "", StringComparison.Ordinal),
                e
            );
        }
    }

    public void Dispose() => Remove(root.IsValueCreated ? root.Value : "");

    private static void Remove(string folder)
    {
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static async Task<string[]> Receive(HttpRequest request, string folder)
    {
        string boundary = HeaderUtilities
            .RemoveQuotes(request.GetTypedHeaders().ContentType?.Boundary ?? "")
            .ToString();
        var reader = new MultipartReader(boundary, request.Body);
        List<string> files = [];
        while (await reader.ReadNextSectionAsync(request.HttpContext.RequestAborted) is { } section)
        {
            string name = HeaderUtilities.RemoveQuotes(section.GetContentDispositionHeader()?.Name ?? "").ToString();
            files.Add(
                files.Count < MaxFiles
                    ? Within(folder, Uri.UnescapeDataString(name), MaxDepth)
                    : throw new LustraException(
                        $"A dropped folder may hold {MaxFiles} images. Name a larger one on the command line."
                    )
            );
            Directory.CreateDirectory(Path.GetDirectoryName(files[^1])!);
            await using var file = new FileStream(files[^1], FileMode.CreateNew);
            await section.Body.CopyToAsync(file, request.HttpContext.RequestAborted);
        }

        return [.. files];
    }

    // The full path must be the plain one: that refuses "..", and the names of Windows' devices.
    private static string Within(string folder, string relative, int maxDepth)
    {
        string[] parts = relative.Split('/');
        string path = Path.Join([folder, .. parts]);
        bool isPlain = Array.TrueForAll(parts, part =>
            part.Length > 0 && !part.Any(c => c is '\\' or ':' || char.IsControl(c))
        );
        return isPlain && parts.Length <= maxDepth && Path.GetFullPath(path) == path
            ? path
            : throw new LustraException(
                $"'{Wording.Excerpt(relative)}' cannot be dropped under that name. Name its folder on the command line."
            );
    }
}
