namespace Lustra.Files;

/// <summary>File names, looking through a final <c>.gz</c>.</summary>
internal static class FileNames
{
    public static bool IsZipped(string path) => path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);

    public static string Extension(string path) => Path.GetExtension(Unzipped(path)).ToLowerInvariant();

    public static string Stem(string path) => Path.GetFileNameWithoutExtension(Unzipped(path));

    private static string Unzipped(string path) => IsZipped(path) ? path[..^3] : path;
}
