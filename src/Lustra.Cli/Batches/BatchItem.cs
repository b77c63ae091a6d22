namespace Lustra.Cli.Batches;

internal sealed record BatchItem(string Input, string Output)
{
    /// <summary>
    /// Names each input's output by its stem. Where stems clash, the extension, the parent folder or a digest is added.
    /// </summary>
    public static BatchItem[] Name(IEnumerable<string> inputs, string folder, string extension)
    {
        string[] distinct = [.. inputs.DistinctBy(input => Path.Exists(input) ? FullPath(input) : input)];

        // A file system may ignore case, so stems that differ only in that clash too.
        HashSet<string> taken = new(distinct.Select(Stem), StringComparer.OrdinalIgnoreCase);
        Dictionary<string, string> names = [];
        foreach (
            string[] rivals in distinct.GroupBy(Stem, StringComparer.OrdinalIgnoreCase).Select(group => group.ToArray())
        )
        {
            Func<string, string>[] namers = [WithExtension, WithFolder, WithDigest];
            Func<string, string> name =
                rivals.Length == 1
                    ? Stem
                    : Array.Find(namers, namer =>
                        rivals.Select(namer).Where(text => !taken.Contains(text)).Distinct(taken.Comparer).Count()
                        == rivals.Length
                    )
                        ?? throw new LustraException(
                            $"'{rivals[0]}' and '{rivals[1]}' would be written to one file. Rename one."
                        );
            Array.ForEach(rivals, input => taken.Add(names[input] = name(input)));
        }

        return Array.ConvertAll(distinct, input => new BatchItem(
            input,
            Path.Combine(folder, names[input] + extension)
        ));
    }

    private static string FullPath(string input) => Path.TrimEndingDirectorySeparator(Path.GetFullPath(input));

    /// <summary>
    /// The name of a file or a folder without its extension, or of an inline model without its parameters.
    /// </summary>
    public static string Stem(string input) =>
        Directory.Exists(input)
            ? new DirectoryInfo(input).Name
            : FileNames.Stem(File.Exists(input) || Path.IsPathRooted(input) ? input : input.Split(':', '+')[0]);

    private static string WithExtension(string input) =>
        File.Exists(input) ? Path.GetFileName(input).Replace('.', '-') : Stem(input);

    private static string WithFolder(string input) =>
        Path.Exists(input) ? $"{Path.GetFileName(Path.GetDirectoryName(FullPath(input)))}-{Stem(input)}" : Stem(input);

    private static string WithDigest(string input) =>
        $"{Stem(input)}-{Sources.Digest([input.Replace('\\', '/')])[..8]}";
}
