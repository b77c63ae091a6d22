using System.Text;

namespace Lustra.Cli.Batches;

/// <summary>The files that went into an output, each with a digest of its content as it was read.</summary>
internal sealed class Sources
{
    public SortedDictionary<string, string?> Digests { get; } = new(StringComparer.Ordinal);

    public static string Digest(IEnumerable<string> words) =>
        OutputGuard.Digest(Encoding.UTF8.GetBytes(string.Join('\0', words)));

    /// <summary>Hashes a file's bytes or a folder's file names. Null for a pipe or an unreadable path.</summary>
    public static string? DigestAt(string path)
    {
        try
        {
            return Directory.Exists(path)
                ? Digest(
                    Directory.EnumerateFiles(path).Select(file => Path.GetFileName(file)).Order(StringComparer.Ordinal)
                )
                : OutputGuard.DigestOfFile(path);
        }
        catch (Exception e) when (e.IsOfTheFileSystem())
        {
            return null;
        }
    }

    public void Add(Material material)
    {
        foreach (string path in material.Files)
        {
            Add(path);
        }
    }

    public void Add(string path) => Digests[Path.GetFullPath(path)] = DigestAt(path);
}
