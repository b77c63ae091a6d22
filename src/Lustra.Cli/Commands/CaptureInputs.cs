namespace Lustra.Cli.Commands;

/// <summary>The files that a capture may read, found without opening a photograph.</summary>
internal static class CaptureInputs
{
    /// <summary>
    /// Those of the folder but for earlier reports and sets, a list of lights from elsewhere, and what the lists name.
    /// </summary>
    public static OutputGuard ReadsShoot(this OutputGuard guard, string? folder, string? list)
    {
        if (!Directory.Exists(folder))
        {
            return guard;
        }

        string[] files =
        [
            .. Directory
                .EnumerateFiles(folder, "*", new EnumerationOptions())
                .Where(path => FileNames.Extension(path) is not (".html" or ".htm" or ".ktx2")),
        ];
        return files
            .Where(path => FileNames.Extension(path) is ".lp" or ".txt" or ".csv")
            .Concat(list is null ? [] : [list])
            .Aggregate(guard.Reads(files), (all, path) => all.ReadsList(path, folder));
    }
}
