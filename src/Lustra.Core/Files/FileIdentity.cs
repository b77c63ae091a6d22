using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Lustra.Files;

/// <summary>Tells when two paths lead to one file, through symbolic links, hard links or another letter case.</summary>
internal static class FileIdentity
{
    // Linux's own limit on a chain of symbolic links.
    private const int MaxLinks = 40;

    // The kind of file is in the top four bits of a POSIX mode.
    private const int Folder = 4,
        Regular = 8;

    /// <summary>Equal for two paths only if they lead to one file or folder, or to one place for a new one.</summary>
    public static string Of(string path) =>
        Status(path) is { Number: not 0 } file ? $"{file.Device}:{file.Number}"
        : OperatingSystem.IsLinux() ? Target(path)
        : Target(path).ToUpperInvariant();

    /// <summary>Whether it is a device or a pipe, which is written into and never replaced.</summary>
    /// <remarks>So is a stream of this process, though the shell may have sent it to a file.</remarks>
    public static bool IsDevice(string path) =>
        path is "/dev/stdout" or "/dev/stderr"
        || path.StartsWith("/dev/fd/", StringComparison.Ordinal)
        || Status(path) is { Kind: not (Folder or Regular) };

    /// <summary>Gives a new file the group and the owner of an old one, as far as this user may.</summary>
    [UnsupportedOSPlatform("windows")]
    public static void CopyOwner(string from, string to)
    {
        const uint Unchanged = uint.MaxValue;
        if (Status(from) is { } old)
        {
            _ = Chown(Encode(to), Unchanged, old.Group);
            _ = Chown(Encode(to), old.Owner, Unchanged);
        }
    }

    /// <summary>The full path with every link in it followed. It need not exist.</summary>
    /// <remarks><see cref="File.ResolveLinkTarget"/> misreads the <c>..</c> of a link in a linked folder.</remarks>
    public static string Target(string path)
    {
        int links = 0;
        string Follow(string folder, string rest)
        {
            string root = Path.GetPathRoot(rest) ?? "";
            return rest[root.Length..]
                .Split([Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar])
                .Aggregate(root.Length > 0 ? root : folder, Step);
        }

        string Step(string folder, string name) =>
            name is "" or "." ? folder
            : name is ".." ? Path.GetDirectoryName(folder) ?? folder
            : new FileInfo(Path.Join(folder, name)).LinkTarget is not { } target ? Path.Join(folder, name)
            : ++links <= MaxLinks ? Follow(folder, target)
            : throw OutputFile.Unwritable(path, "its links lead in a circle. Fix them, or choose another path.");

        return Follow("", Path.GetFullPath(path));
    }

    private static byte[] Encode(string path) => Encoding.UTF8.GetBytes(Path.GetFullPath(path) + '\0');

    // .NET has no call for a file's number. The offsets are those of each system's struct.
    private static (ulong Device, ulong Number, int Kind, uint Owner, uint Group)? Status(string path)
    {
        byte[] status = new byte[256];
        ulong Field(int offset, int bytes) =>
            BitConverter.ToUInt64(status, offset) & (ulong.MaxValue >> (64 - (8 * bytes)));

        if (OperatingSystem.IsLinux())
        {
            // Unlike stat, statx has one layout on every processor.
            const int CurrentFolder = -100,
                BasicFields = 0x7FF;
            return Statx(CurrentFolder, Encode(path), 0, BasicFields, status) == 0
                ? (Field(136, 8), Field(32, 8), (int)Field(28, 2) >> 12, (uint)Field(20, 4), (uint)Field(24, 4))
                : null;
        }

        if (OperatingSystem.IsMacOS())
        {
            return Stat64(Encode(path), status) == 0
                ? (Field(0, 4), Field(8, 8), (int)Field(4, 2) >> 12, (uint)Field(16, 4), (uint)Field(20, 4))
                : null;
        }

        try
        {
            using SafeFileHandle file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
            return OperatingSystem.IsWindows() && GetFileInformationByHandle(file, status) != 0
                ? (Field(28, 4), Field(44, 8), Regular, 0, 0)
                : null;
        }
        catch (Exception e) when (OutputFile.IsFileSystemError(e))
        {
            return null;
        }
    }

    [DllImport("libc", EntryPoint = "statx")]
    private static extern int Statx(int folder, byte[] path, int flags, int mask, [Out] byte[] status);

    [DllImport("libc", EntryPoint = "stat64")]
    private static extern int Stat64(byte[] path, [Out] byte[] status);

    [DllImport("libc", EntryPoint = "chown")]
    private static extern int Chown(byte[] path, uint owner, uint group);

    [DllImport("kernel32")]
    private static extern int GetFileInformationByHandle(SafeFileHandle file, [Out] byte[] information);
}
