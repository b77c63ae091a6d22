using System.IO.Compression;

namespace Lustra.Files;

/// <summary>
/// Writes beside the target and renames into place, so that a failure leaves the old file whole. The target keeps its
/// mode and owner, and a link stays a link: the file that it leads to is replaced.
/// </summary>
internal sealed class OutputFile : IDisposable
{
    private readonly string path,
        target;
    private readonly Scratch scratch;

    /// <summary>Nothing changes at <paramref name="path"/> before <see cref="Commit"/>.</summary>
    /// <param name="path">The file to write.</param>
    /// <param name="followsLink">False for Lustra's own records, where no user would have put a link.</param>
    public OutputFile(string path, bool followsLink = true)
    {
        if (!IsName(path) || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw new LustraException(Code.Unwritable, $"'{path}' is not a file name. Name a file to write.");
        }

        (this.path, target) = (path, followsLink ? FileIdentity.Target(path) : Path.GetFullPath(path));
        string folder = Path.GetDirectoryName(target)!;
        if (!Directory.Exists(folder))
        {
            string named = new FileInfo(path).LinkTarget is null ? Path.GetDirectoryName(path)! : folder;
            throw Unwritable(path, $"the folder '{named}' does not exist. Create it or choose another path.");
        }

        if (File.Exists(target) && new FileInfo(target).IsReadOnly)
        {
            throw Unwritable(path, "the file is read-only. Make it writable or choose another path.");
        }

        Scratch.Sweep(folder);
        scratch = new(folder);
    }

    /// <summary>Fails now if <paramref name="path"/> cannot be written, so that no work is done for nothing.</summary>
    public static void CheckWritable(string path)
    {
        if (!IsDevice(path))
        {
            using var file = new OutputFile(path);
            file.Stage(_ => { });
        }
    }

    /// <summary>Writes the file, zipped if its name ends in <c>.gz</c>.</summary>
    public static void Write(string path, Action<Stream> write)
    {
        if (IsDevice(path))
        {
            Explained(path, path, () =>
            {
                using var device = new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite);
                Fill(device, path, write);
            });
            return;
        }

        using var file = new OutputFile(path);
        file.Stage(write);
        file.Commit();
    }

    public static void Write(string path, byte[] bytes) => Write(path, stream => stream.Write(bytes));

    public static void CreateFolder(string path)
    {
        try
        {
            Directory.CreateDirectory(path);
        }
        catch (Exception e) when (IsFileSystemError(e))
        {
            throw Unwritable(path, $"cannot be made as a folder ({e.Message.TrimEnd('.')}). Choose another path.", e);
        }
    }

    public static LustraException Unwritable(string path, Phrase problem, Exception? cause = null) =>
        new(Code.Unwritable, path, problem, cause);

    /// <summary>Whether the text can be a path at all.</summary>
    public static bool IsName(string path) => !string.IsNullOrWhiteSpace(path) && !path.Contains('\0');

    public static bool IsFileSystemError(Exception e) =>
        e is IOException or UnauthorizedAccessException or ArgumentException;

    /// <summary>Puts the whole content on the disk, under a temporary name.</summary>
    public void Stage(Action<Stream> write) => Explained(path, scratch.Path, () =>
        {
            using FileStream file = new(scratch.Path, FileMode.CreateNew, FileAccess.Write, FileShare.None, 1 << 16);

            // The mode is copied before any content is written, so that a private file is never readable by others. It
            // is set only if it differs, as that call fails on disks without modes.
            if (!OperatingSystem.IsWindows() && new FileInfo(target) is { Exists: true, LinkTarget: null } old)
            {
                FileIdentity.CopyOwner(target, scratch.Path);
                if (old.UnixFileMode != File.GetUnixFileMode(file.SafeFileHandle))
                {
                    File.SetUnixFileMode(file.SafeFileHandle, old.UnixFileMode);
                }
            }

            Fill(file, path, write);
            file.Flush(flushToDisk: true);
        });

    public void Commit() => Explained(path, scratch.Path, () => File.Move(scratch.Path, target, overwrite: true));

    public void Dispose() => scratch.Dispose();

    private static bool IsDevice(string path) => IsName(path) && FileIdentity.IsDevice(path);

    private static void Fill(Stream file, string path, Action<Stream> write)
    {
        using GZipStream? zipped = FileNames.IsZipped(path)
            ? new(file, CompressionLevel.Optimal, leaveOpen: true)
            : null;
        write(zipped ?? file);
    }

    private static void Explained(string path, string written, Action write)
    {
        try
        {
            write();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            string reason = e.Message.Replace(written, path, StringComparison.Ordinal).TrimEnd('.');
            throw Unwritable(path, $"cannot be written ({reason}). Check the permissions and the free space.", e);
        }
    }
}
