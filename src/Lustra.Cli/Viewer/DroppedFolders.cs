using System.Text.Json;
using System.Text.Json.Nodes;
using Lustra.Products;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace Lustra.Cli.Viewer;

/// <summary>
/// Copies of the folders that were dropped on the page, in a temporary folder of the user's own. A material reads its
/// maps again at each edit, and a product its geometry when it is needed, so they stay until the viewer ends.
/// </summary>
internal sealed class DroppedFolders : IDisposable
{
    private const int MaxFiles = 256,
        MaxDepth = 4;

    private static readonly string[] ModelKeys = ["model", "lobes", "material"];

    private readonly Lazy<Scratch> root = new(Scratch.PrivateFolder);

    /// <summary>A diagnostic with the paths below a folder as they were dropped.</summary>
    public static Diagnostic Without(string folder, Diagnostic diagnostic) =>
        diagnostic.Replace(part => part is string text ? Without(folder, text) : part);

    /// <summary>
    /// Loads the one top-level JSON material or else the maps. No outside file can be read. Also returns the unused
    /// files that no warning names.
    /// </summary>
    public Task<(Material Material, string[] LeftOut)> OpenMaterial(string name, HttpRequest request) =>
        Open(request, home => Within(home, name, maxDepth: 1), LoadMaterial);

    /// <summary>Loads the model of this name. A model's files lie in its folder, which holds only the drop.</summary>
    public Task<Asset> OpenModel(string name, HttpRequest request, AssetStore assets) =>
        Open(request, home => home, (folder, files) =>
        {
            string path = Within(folder, name, maxDepth: 1);
            return files.Contains(path)
                ? assets.Upload(name, new OpenedModel(Product.Load(path)) { DropFolder = folder })
                : throw new LustraException($"'{UserText.Excerpt(name)}' is not among the files that were dropped.");
        });

    public void Dispose() => Remove(root.IsValueCreated ? root.Value.Path : "");

    private static string Without(string folder, string text) =>
        text.Replace(folder + Path.DirectorySeparatorChar, "", StringComparison.Ordinal);

    private static (Material, string[]) LoadMaterial(string folder, string[] files)
    {
        string[] models = Array.FindAll(files, path =>
            FileNames.Extension(path) == ".json" && Path.GetDirectoryName(path) == folder
        );
        LoadOptions options = new() { Folder = Path.GetDirectoryName(folder), AllowedFiles = [folder, .. files] };
        Predicate<string> isMaterial =
            MaterialFormat.LooksLikeMaterial(folder) ? NamesAModel : MaterialFormat.LooksLikeMaterial;
        var material = Material.Load(Array.FindAll(models, isMaterial) is [var model] ? model : folder, options);
        HashSet<string> named =
        [
            .. material
                .Warnings.SelectMany(warning => warning.Arguments)
                .SelectMany(part => part as IEnumerable<string> ?? [$"{part}"]),
        ];
        IEnumerable<string> leftOut =
            from path in files.Except(material.Files)
            let relative = Path.GetRelativePath(folder, path).Replace(Path.DirectorySeparatorChar, '/')
            where !named.Contains(relative)
            select relative;
        return (material, [.. leftOut]);
    }

    // JSON beside maps is often a texture site's metadata. Invalid JSON counts, so that the loader reports it.
    private static bool NamesAModel(string path)
    {
        try
        {
            return JsonNode.Parse(File.ReadAllText(path)) is JsonObject fields
                && Array.Exists(ModelKeys, key => EditedModel.KeyOf(fields, key) is not null);
        }
        catch (Exception e) when (e is JsonException or ArgumentException)
        {
            return true;
        }
    }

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
                        $"A dropped folder may hold {MaxFiles} files. Name a larger one on the command line."
                    )
            );
            Directory.CreateDirectory(Path.GetDirectoryName(files[^1])!);
            await using var file = new FileStream(files[^1], FileMode.CreateNew);
            await section.Body.CopyToAsync(file, request.HttpContext.RequestAborted);
        }

        return [.. files];
    }

    // Joins a relative path safely. Requiring that normalising changes nothing rejects ".." and Windows device names.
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
                $"'{UserText.Excerpt(relative)}' cannot be dropped under that name. Name its folder on the command "
                    + $"line."
            );
    }

    // Saves a multipart form, whose parts are named by escaped relative paths, in a new home or a folder of that.
    private async Task<T> Open<T>(HttpRequest request, Func<string, string> folderIn, Func<string, string[], T> load)
    {
        string home = Path.Combine(root.Value.Path, Guid.NewGuid().ToString("N")),
            folder = folderIn(home);
        try
        {
            return load(folder, await Receive(request, folder));
        }
        catch (Exception e) when (e is LustraException or InvalidDataException || e.IsOfTheFileSystem())
        {
            Remove(home);
            throw e is LustraException refusal
                ? new LustraException(Without(home, refusal.Diagnostic), e)
                : new LustraException(Without(home, e.Message), e);
        }
    }
}
