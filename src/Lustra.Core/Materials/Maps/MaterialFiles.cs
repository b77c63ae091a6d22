namespace Lustra.Materials.Maps;

/// <summary>
/// The files that one material may read. A zip counts as a folder, so <c>oak.zip/oak_diff.png</c> is a path.
/// </summary>
internal sealed class MaterialFiles(Disk disk)
{
    private readonly Dictionary<string, ZipPack?> zips = [];

    /// <summary>The full path of every file and folder on the disk that was read.</summary>
    public HashSet<string> Opened { get; } = [];

    public bool HasFile(string path) => disk.HasFile(path) || (InZip(path) is var (zip, name) && zip.Has(name));

    public bool HasFolder(string path) =>
        InZip(path) is var (zip, name) ? Below(zip, name).Any() : disk.HasFolder(path);

    public bool IsZipped(string path) => InZip(path) is not null;

    public bool LeavesZip(string folder, string path) => IsZipped(folder) && !IsZipped(path);

    public long LengthOf(string path) =>
        InZip(path) is var (zip, name) ? zip.LengthOf(name) : new FileInfo(path).Length;

    /// <summary>The names of the files in a folder, or else of its folders, without the hidden ones.</summary>
    public string[] NamesIn(string folder, bool areFolders = false)
    {
        IEnumerable<string> names =
            InZip(folder) is var (zip, name)
                ? from parts in Below(zip, name)
                  where parts.Length > 1 == areFolders
                  select parts[0]
            : !Directory.Exists(folder) ? []
            : from entry in new DirectoryInfo(folder).EnumerateFileSystemInfos("*", new EnumerationOptions())
              where entry is DirectoryInfo == areFolders
              select entry.Name;
        return [.. names.Where(found => !found.StartsWith('.')).Distinct().InNaturalOrder()];
    }

    /// <summary>Lets paths lead into a zip that has been read.</summary>
    public void Mount(string path, InputFile zip) => zips[Path.GetFullPath(path)] = new(zip);

    public InputFile Open(string path, bool mayBePipe = false)
    {
        if (InZip(path) is var (zip, name) && name.Length > 0)
        {
            return zip.Has(name)
                ? InputFile.Open(path, zip.Read(name)).Within(disk)
                : throw new LustraException(Code.NotFound, path, $"the zip has no such file. Check the path.");
        }

        InputFile file = mayBePipe ? InputFile.Read(path) : disk.ReadNamed(path);
        Opened.Add(Path.GetFullPath(path));
        return file;
    }

    private static IEnumerable<string[]> Below(ZipPack zip, string folder) =>
        from name in zip.Names
        where folder.Length == 0 || name.StartsWith($"{folder}/", StringComparison.Ordinal)
        select name[folder.Length..].TrimStart('/').Split('/', 2);

    // The zip that a path leads into, and the rest of the path.
    private (ZipPack Zip, string Name)? InZip(string path)
    {
        if (path.Length == 0 || path.Contains('\0'))
        {
            return null;
        }

        string full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        for (string? outer = full; outer is not null; outer = Path.GetDirectoryName(outer))
        {
            if (outer != full && !zips.ContainsKey(outer) && disk.HasFile(outer))
            {
                InputFile file = disk.ReadNamed(outer);
                zips[outer] = ZipPack.Recognizes(file) ? new(file) : null;
                Opened.Add(outer);
            }

            if (zips.GetValueOrDefault(outer) is { } zip)
            {
                return (zip, full[outer.Length..].Replace('\\', '/').TrimStart('/'));
            }
        }

        return null;
    }
}
