namespace Lustra.Capture;

/// <summary>Opens photographs one at a time, and notes how they were read.</summary>
internal sealed class PhotoNotes(bool? isLinear)
{
    private readonly List<(string Name, LustraWarning Warning)> doubts = [];
    private readonly SortedSet<string> encodings = new(StringComparer.Ordinal);
    private (string Path, int Width, int Height)? firstSeen;

    /// <summary>The decoder's warnings, each given once with the files that it applies to.</summary>
    public IEnumerable<LustraWarning> Warnings =>
        from doubt in doubts.Distinct()
        group doubt.Name by doubt.Warning into files
        select files.Key.About(Wording.List(files, most: 3));

    /// <summary>How the pixel values were decoded, in words.</summary>
    public string Encoding => string.Join(", or ", encodings);

    /// <param name="path">The file.</param>
    /// <param name="use">Must copy what it needs, since the photograph is disposed afterward.</param>
    /// <param name="isNoted">False for a file whose colour does not matter, such as a mask.</param>
    public T Use<T>(string path, Func<Photograph, T> use, bool isNoted = true)
    {
        var (result, pixels) = Decode(path, use, isNoted);
        Garbage.Sweep(8L * pixels);
        return result;
    }

    public void RequireOneSize(string path, Photograph photo)
    {
        var (first, width, height) = firstSeen ??= (path, photo.Width, photo.Height);
        if ((photo.Width, photo.Height) != (width, height))
        {
            throw new LustraException(
                Code.BadPhotographs,
                path,
                $"it is {photo.Width} x {photo.Height}, but {Path.GetFileName(first)} is {width} x "
                    + $"{height}. Export all at one size, or move the odd one away."
            );
        }
    }

    [MethodImpl(NoInlining)]
    private (T Result, int Pixels) Decode<T>(string path, Func<Photograph, T> use, bool isNoted)
    {
        using var photo = new Photograph(Disk.Whole.ReadNamed(path), isLinear);
        if (isNoted)
        {
            doubts.AddRange(photo.Warnings.Select(warning => (Path.GetFileName(path), warning)));
            encodings.Add(photo.Encoding);
        }

        return (use(photo), photo.Width * photo.Height);
    }
}
