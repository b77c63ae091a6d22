namespace Lustra.Geometry.Readers;

/// <summary>The files that a model names. None may lie outside its folder, whether by its name or by a link.</summary>
internal sealed class ModelFolder(InputFile file)
{
    private const long MaxTotalBytes = 2000L << 20;

    private static readonly EnumerationOptions AnyCase = new() { MatchCasing = MatchCasing.CaseInsensitive };

    private readonly Dictionary<string, byte[]> contents = [];
    private readonly InputFile model = file.WithoutBytes();
    private long totalBytes = file.Bytes.Length;

    private string Home => Path.GetDirectoryName(Path.GetFullPath(model.Path))!;

    /// <summary>The full path of a file that has content; otherwise null.</summary>
    public string? Find(string name)
    {
        if (model.Disk != Disk.Whole || name.Contains('\0'))
        {
            return null;
        }

        // Exporters leave paths of the artist's machine behind, so the bare name is tried too.
        string relative = name.Replace('\\', '/'),
            bare = relative[(relative.LastIndexOf('/') + 1)..];
        string[] tried =
            IsAddress(relative) ? []
            : Leaves(relative) ? [bare, $"textures/{bare}"]
            : [relative];
        return tried.Select(InAnyCase).FirstOrDefault(path => path is not null && IsWithin(path));
    }

    /// <summary>Why <see cref="Find"/> finds nothing. The role is a word such as "buffer".</summary>
    public LustraException Missing(string role, string name)
    {
        string subject = $"its {role} '{Wording.Excerpt(name, 120)}'",
            relative = name.Replace('\\', '/');
        return model.Disk != Disk.Whole
                ? model.Error(
                    Code.Unreadable,
                    $"{subject} lies in another file, which a stream or an upload may not name. Export it as one .glb."
                )
            : IsAddress(relative)
                ? model.Error(
                    Code.Unreadable,
                    $"{subject} is a network address, which a file may not name. Copy what it points to beside it."
                )
            : !name.Contains('\0') && (Leaves(relative) || InAnyCase(relative) is not null)
                ? model.Error(Code.Unreadable, $"{subject} leads out of the model's folder. Copy that file beside it.")
            : model.Error(Code.NotFound, $"{subject} is not beside it, or is empty. Copy the files together.");
    }

    public byte[] Read(string role, string name)
    {
        string path = Find(name) ?? throw Missing(role, name);
        lock (contents)
        {
            if (!contents.ContainsKey(path) && (totalBytes += new FileInfo(path).Length) > MaxTotalBytes)
            {
                throw model.Error(Code.TooLarge, $"with its files it passes the limit of {MaxTotalBytes >> 20} MiB.");
            }

            return contents.GetValueOrDefault(path) ?? (contents[path] = InputFile.ReadBytes(path));
        }
    }

    private static bool IsAddress(string name) =>
        name.StartsWith("//", StringComparison.Ordinal)
        || (name.Contains("://", StringComparison.Ordinal) && !name.StartsWith("file:///", StringComparison.Ordinal));

    private static bool IsInside(string path, string folder) =>
        Path.GetRelativePath(folder, path) is var way
        && !Path.IsPathRooted(way)
        && way.Split(Path.DirectorySeparatorChar)[0] != "..";

    private bool Leaves(string name) =>
        name is ['/', ..] or [_, ':', ..] || name.StartsWith("file:", StringComparison.Ordinal)
        || !IsInside(Path.GetFullPath(name, Home), Home);

    // A link may lead to where the model's own file really lies, as in a cache that links every file.
    private bool IsWithin(string path) =>
        FileIdentity.Target(path) is var real
        && (
            IsInside(real, FileIdentity.Target(Home))
            || IsInside(real, Path.GetDirectoryName(FileIdentity.Target(model.Path))!)
        );

    // Models that were made on Windows spell their files' names in any case.
    private string? InAnyCase(string name)
    {
        string? path = Home;
        foreach (string step in Path.GetRelativePath(Home, Path.GetFullPath(name, Home)).Split('/', '\\'))
        {
            path =
                !Directory.Exists(path) || step is "." or ".." ? null
                : Path.Exists(Path.Combine(path, step)) || step.AsSpan().ContainsAny('*', '?')
                    ? Path.Combine(path, step)
                : Directory.GetFileSystemEntries(path, step, AnyCase) is [var only] ? only
                : null;
        }

        return path is not null && FileNames.HasContent(path) ? path : null;
    }
}
