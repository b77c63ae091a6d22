namespace Lustra.Capture;

/// <summary>Opens photographs one or a few at a time, and notes how they were read.</summary>
internal sealed class PhotoNotes(bool? isLinear)
{
    // The most memory for the photographs that are open at once, and about what decoding takes for a pixel.
    private const long MostBytes = 1_000_000_000,
        PixelBytes = 20;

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
        Decoded<T> decoded = Decode(path, use);
        Garbage.Sweep(8L * decoded.Pixels);
        return isNoted ? Noted(path, decoded) : decoded.Result;
    }

    /// <summary>
    /// Opens the first photograph alone, and the rest on several threads as far as memory allows. Notes and the first
    /// error come in the order of the files.
    /// </summary>
    /// <param name="paths">The files.</param>
    /// <param name="useBytes">The memory that <paramref name="use"/> needs while it runs.</param>
    /// <param name="threads">The most to open at once; 0 means one per core.</param>
    /// <param name="progress">Reports the fraction that is done.</param>
    /// <param name="use">As for <see cref="Use"/>, with the file's index.</param>
    public T[] UseAll<T>(
        string[] paths,
        long useBytes,
        int threads,
        ProgressScope progress,
        Func<int, Photograph, T> use
    )
    {
        List<T> results = [];
        for (int most = 1, largest = 1; results.Count < paths.Length;)
        {
            int start = results.Count;
            progress.Report((double)start / paths.Length);
            var batch = Workers.Map(Math.Min(most, paths.Length - start), threads, i =>
            {
                try
                {
                    return (Decoded: Decode(paths[start + i], photo => use(start + i, photo)), Error: null);
                }
                catch (LustraException e)
                {
                    return (Decoded: default(Decoded<T>), Error: (LustraException?)e);
                }
            });
            results.AddRange(batch.Select((one, i) => Noted(paths[start + i], one.Decoded ?? throw one.Error!)));
            largest = Math.Max(largest, batch.Max(one => one.Decoded!.Pixels));
            long bytes = (PixelBytes * largest) + useBytes;
            most = (int)Math.Clamp(MostBytes / bytes, 1, threads == 0 ? Environment.ProcessorCount : threads);
            Garbage.Sweep((8L * largest) + useBytes);
        }

        return [.. results];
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
    private Decoded<T> Decode<T>(string path, Func<Photograph, T> use)
    {
        using var photo = new Photograph(Disk.Whole.ReadNamed(path), isLinear);
        return new(use(photo), photo.Width * photo.Height, photo.Warnings, photo.Encoding);
    }

    private T Noted<T>(string path, Decoded<T> decoded)
    {
        doubts.AddRange(decoded.Warnings.Select(warning => (Path.GetFileName(path), warning)));
        encodings.Add(decoded.Encoding);
        return decoded.Result;
    }

    private sealed record Decoded<T>(T Result, int Pixels, IReadOnlyList<LustraWarning> Warnings, string Encoding);
}
