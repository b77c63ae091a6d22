namespace Lustra.Capture;

/// <summary>Which of a folder's files are photographs, and why the others are not.</summary>
internal sealed class PhotoChoice
{
    // Extensions of lists, notes and sidecar files, which are skipped without a message.
    private static readonly string[] Companions =
        ".txt .lp .csv .tsv .md .json .xml .xmp .pp3 .html .ini .db .log .ktx2".Split(' ');

    /// <param name="files">All that the folder holds.</param>
    /// <param name="listed">The photographs, if a list names them.</param>
    public PhotoChoice(string[] files, string[]? listed)
    {
        string[] images = [.. files.Where(path => ImageFormat.FromPath(path) is not null)];
        Mask = Array.Find(images, IsMask);

        // A camera may save each shot twice, as raw and as JPEG.
        ILookup<string, string> shots = images
            .OrderBy(path => ImageFormat.FromPath(path)!.Helper is not null)
            .ToLookup(FileNames.Stem);
        HashSet<string> named = [.. listed?.Where(File.Exists).Select(path => Path.GetFullPath(path)) ?? []];
        string? Reason(string path) =>
            named.Contains(Path.GetFullPath(path)) || path == Mask ? null
            : ImageFormat.FromPath(path) is not { } format ? "not in a format that Lustra reads"
            : IsMask(path) ? "a second mask"
            : listed is not null ? "not on the list"
            : format.Helper is not null && shots[FileNames.Stem(path)].First() != path
                ? "the same shot is there in another format"
            : format.Helper is { IsAvailable: false } helper ? $"{helper.Kind} {helper.Need}"
            : null;

        ILookup<string?, string> byReason = files
            .Where(path => !Companions.Contains(FileNames.Extension(path)) && !IsNote(path))
            .ToLookup(Reason);
        Photographs = listed ?? [.. byReason[null].Where(path => path != Mask)];
        var unused = byReason.Where(same => same.Key is not null);
        string[] reasons =
        [
            .. unused.Select(same => $"{Wording.List(same.Select(path => Path.GetFileName(path)), 24)} ({same.Key})"),
        ];
        Skipped = reasons.Length > 0 ? $"Skipped: {string.Join("; ", reasons)}." : null;

        // Warn only if a skipped image has no usable copy in another format. Otherwise a note is enough.
        HashSet<string> used = [.. Photographs.Select(FileNames.Stem)];
        bool IsLost(string path) => ImageFile.IsAnyImage(path) && !IsMask(path) && !used.Contains(FileNames.Stem(path));
        bool isLoss = listed is null && unused.Any(same => same.Any(IsLost));
        Warnings =
            Skipped is null ? []
            : isLoss ? [new(Code.FilesSkipped, Skipped)]
            : [LustraWarning.Decision(Code.FilesSkipped, Skipped)];
    }

    public string[] Photographs { get; }

    public string? Mask { get; }

    /// <summary>A sentence that names the files and says why; null if there are none.</summary>
    public string? Skipped { get; }

    /// <summary><see cref="Skipped"/> as a warning or a note; empty if nothing was skipped.</summary>
    public LustraWarning[] Warnings { get; }

    private static bool IsNote(string path) => Path.GetFileName(path) is "LICENSE" or "README";

    private static bool IsMask(string path) =>
        FileNames.Stem(path).Split('.', '_', '-', ' ').Contains("mask", StringComparer.OrdinalIgnoreCase);
}
