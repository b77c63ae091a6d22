namespace Lustra.Cli.Batches;

/// <summary>
/// Turns folders and patterns into files, in the same order on every system. Windows' shells leave patterns to the
/// program.
/// </summary>
/// <param name="target">The folder of the outputs, which are never taken for inputs; empty if there are none.</param>
/// <param name="extension">
/// The outputs' extension. If it is an image format, the search is for images, and otherwise for materials.
/// </param>
internal sealed class InputSearch(string target, string extension)
{
    private static readonly EnumerationOptions Options = new() { MatchCasing = MatchCasing.CaseInsensitive };

    private readonly bool wantsImages = ImageFormat.FromPath(extension) is { CanWrite: true };

    /// <summary>Matches that were skipped because they are in the output folder with its extension.</summary>
    public List<string> PassedOver { get; } = [];

    /// <summary>Whether the input is a pattern or a folder to search, and not a single material.</summary>
    public bool IsMany(string input) =>
        Directory.Exists(input) ? !IsOneMaterial(input) && !IsBuiltIn(input) : IsPattern(input);

    public IEnumerable<string> Expand(string input) =>
        !IsMany(input) ? [input]
        : Find(input) is [_, ..] found ? found
        : throw new LustraException(
            PassedOver.Count > 0
                ? $"{input}: all that is there could be taken for results, being {extension} files in the output "
                    + "folder. Write to another folder."
                : $"{input}: no {(wantsImages ? "images" : "materials")} were found there. "
                    + "Check the path, or name the files."
        );

    /// <summary>What a folder holds or a pattern matches; perhaps nothing.</summary>
    public string[] Find(string input)
    {
        string root = Path.GetPathRoot(input) ?? "";
        string[] parts = input[root.Length..]
            .Split(
                [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar],
                StringSplitOptions.RemoveEmptyEntries
            );
        IEnumerable<string> matches = Directory.Exists(input)
            ? [input]
            : parts.Aggregate((IEnumerable<string>)[root], (folders, part) =>
                folders.SelectMany(folder => Match(folder, part))
            );

        // "*.dat" asks for those files whatever they hold, but "*" only for those that can be used.
        bool namesExtension = !Directory.Exists(input) && Path.GetExtension(input) is ['.', _, ..] and not ".*";
        ILookup<bool, string> byIsOutput = matches
            .SelectMany(path => namesExtension && File.Exists(path) ? [path] : Usable(path))
            .Where(path => !LiesIn(path, Path.Combine(target, Gallery.PicturesFolder)))
            .InNaturalOrder()
            .ToLookup(path => path.EndsWith(extension, StringComparison.OrdinalIgnoreCase) && LiesIn(path, target));
        PassedOver.AddRange(byIsOutput[true]);
        return [.. byIsOutput[false]];
    }

    private static bool IsBuiltIn(string name) =>
        Model.Presets.Any(preset => UserText.Matches(preset.Name, name)) || Model.Find(name) is not null;

    // An inline model may hold wildcards too, but has a colon later than a drive letter's.
    private static bool IsPattern(string input) =>
        input.AsSpan().ContainsAny('*', '?') && !File.Exists(input) && input.LastIndexOf(':') <= 1;

    private static IEnumerable<string> Entries(string folder, string pattern) =>
        Directory.Exists(Path.Combine(".", folder))
            ? Directory
                .EnumerateFileSystemEntries(Path.Combine(".", folder), pattern, Options)
                .Select(path => Path.GetFileName(path))
                .Where(name => name[0] != '.')
                .Select(name => Path.Combine(folder, name))
            : [];

    // Symbolic links to folders are not followed, since they may form a cycle.
    private static bool IsPlainFolder(string path) => new DirectoryInfo(path) is { Exists: true, LinkTarget: null };

    private static IEnumerable<string> Match(string folder, string part) =>
        part == "**" ? [folder, .. Entries(folder, "*").Where(IsPlainFolder).SelectMany(inner => Match(inner, part))]
        : part.AsSpan().ContainsAny('*', '?') ? Entries(folder, part)
        : Path.Exists(Path.Combine(folder, part)) ? [Path.Combine(folder, part)]
        : [];

    private bool IsOneMaterial(string folder) =>
        !wantsImages && MaterialFormat.LooksLikeMaterial(Path.Combine(".", folder));

    private IEnumerable<string> Usable(string path) =>
        Directory.Exists(Path.Combine(".", path))
            ? IsOneMaterial(path)
                ? [path]
                : Entries(path, "*").Where(entry => !Directory.Exists(entry) || IsPlainFolder(entry)).SelectMany(Usable)
            : (wantsImages ? ImageFormat.FromPath(path) is not null : MaterialFormat.LooksLikeMaterial(path))
                ? [path]
                : [];

    private bool LiesIn(string path, string folder) =>
        target.Length > 0 && FileNames.AreSame(Path.GetDirectoryName(Path.GetFullPath(path)) ?? "", folder);
}
