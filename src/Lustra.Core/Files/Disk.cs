namespace Lustra.Files;

/// <summary>
/// The files that a material or a mesh may refer to. One that was loaded from memory may refer to none.
/// </summary>
internal sealed class Disk(HashSet<string>? allowed)
{
    public static readonly Disk Whole = new(null),
        None = new([]);

    public static Disk Only(IEnumerable<string> paths) => new([.. paths.Select(path => Path.GetFullPath(path))]);

    /// <summary>
    /// Where a name in a file points. A network share is refused, as merely asking after it sends the user's
    /// credentials.
    /// </summary>
    public static string Resolve(string folder, string name) =>
        name is ['/' or '\\', '/' or '\\', ..] || name.Contains("://", StringComparison.Ordinal)
            ? throw new LustraException(
                Code.Unreadable,
                $"'{Wording.Excerpt(name)}' is a network address, which a file may not name. "
                    + $"Copy what it points to beside the file."
            )
            : Path.Combine(folder, name.Replace('\\', '/'));

    public bool HasFile(string path) => Allows(path) && File.Exists(path);

    public bool HasFolder(string path) => Allows(path) && Directory.Exists(path);

    /// <summary>Only a plain file: a device or a pipe that a file names could hold the command up for ever.</summary>
    public InputFile ReadNamed(string path)
    {
        if (!Allows(path))
        {
            throw new LustraException(
                Code.Unreadable,
                $"'{Wording.Excerpt(path)}' was not opened, as what comes from memory or a browser may name no other "
                    + $"file. Open the material by its path instead."
            );
        }

        return File.Exists(path) && !FileNames.HasContent(path)
            ? throw new LustraException(Code.Damaged, path, $"the file is empty. Copy or download it again.")
            : InputFile.Read(path).Within(this);
    }

    private bool Allows(string path) =>
        allowed is null || (path.Length > 0 && !path.Contains('\0') && allowed.Contains(Path.GetFullPath(path)));
}
