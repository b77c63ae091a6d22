using Lustra.Cli.Batches;

namespace Lustra.Cli.Options;

/// <summary>
/// Where a command writes: the path that <c>-o</c> names, or else a new name in the current folder. Such a name is
/// never one that exists, nor one that another Lustra is about to write.
/// </summary>
internal sealed class Destination : IDisposable
{
    private const int MaxStemLength = 60;

    private readonly FileStream? claim;

    /// <summary>
    /// Without a named path, <paramref name="stem"/> gets a number if it needs one, and then the ending.
    /// </summary>
    public Destination(string? named, string stem, string ending)
    {
        (Path, IsDefault) = (named ?? "", named is null);
        stem = string.Concat(UserText.Excerpt(stem, MaxStemLength).Select(c => IsBarred(c) ? '_' : c))
            .Trim('.', ' ');
        stem = stem.Length > 0 ? stem : "output";
        for (int number = 1; IsDefault && claim is null; number++)
        {
            Path = number == 1 ? stem + ending : $"{stem}-{number}{ending}";
            claim = TryClaim(Path.TrimEnd('/'));
        }
    }

    public string Path { get; }

    public bool IsDefault { get; }

    /// <summary>Named after a material, a folder or a picture.</summary>
    public static Destination After(string? named, string input, string ending, string suffix = "") =>
        new(named, named is null ? BatchItem.Stem(input) + suffix : "", ending);

    /// <summary>For a command that prints nothing when it is told where to write.</summary>
    public void Tell(Terminal terminal)
    {
        if (IsDefault)
        {
            terminal.Print(Path);
        }
    }

    public void Dispose() => claim?.Dispose();

    private static bool IsBarred(char c) => char.IsControl(c) || "<>:\"/\\|?*".Contains(c);

    private static FileStream? TryClaim(string name)
    {
        // A broken link is a name in use too.
        bool IsTaken() => System.IO.Path.Exists(name) || new FileInfo(name).LinkTarget is not null;

        string marker = Scratch.ClaimOn(name);
        if (IsTaken())
        {
            return null;
        }

        try
        {
            // The marker counts only while it is locked, so one that a killed run left does no harm.
            var claim = new FileStream(
                marker,
                FileMode.OpenOrCreate,
                FileAccess.Write,
                FileShare.None,
                0,
                FileOptions.DeleteOnClose
            );
            if (!IsTaken())
            {
                return claim;
            }

            claim.Dispose();
            return null;
        }
        catch (IOException) when (File.Exists(marker) || IsTaken())
        {
            return null;
        }
        catch (Exception e) when (e.IsOfTheFileSystem())
        {
            throw new LustraException(
                $"{name}: cannot be written in the current folder. Name another path with -o.",
                e
            );
        }
    }
}
