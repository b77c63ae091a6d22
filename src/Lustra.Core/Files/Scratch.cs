using System.Diagnostics;
using System.Globalization;

namespace Lustra.Files;

/// <summary>
/// A temporary file or folder. Its name tells which process made it, so that what a killed run left can be cleared away
/// while that of a live one is spared. Locks could not tell, as a cluster's file system may not share them.
/// </summary>
/// <param name="folder">Where it lies.</param>
/// <param name="ending">That of its name.</param>
public sealed class Scratch(string folder, string ending = ".tmp") : IDisposable
{
    private const string Prefix = ".lustra-",
        ClaimEnding = ".claim";

    // Names the machine and its PID namespace, since a container may share the host's name but not its PIDs.
    private static readonly string Machine = (Environment.MachineName + new FileInfo("/proc/self/ns/pid").LinkTarget)
        .Aggregate(0UL, (hash, c) => (hash ^ c) * 0x100000001B3)
        .ToString("x", CultureInfo.InvariantCulture);

    /// <summary>Nothing is there until the caller makes it.</summary>
    public string Path { get; } =
        System.IO.Path.Combine(folder, $"{Prefix}{Machine}-{Environment.ProcessId}-{Guid.NewGuid():N}{ending}");

    /// <summary>A new folder among the system's temporary files, which only this user can enter.</summary>
    public static Scratch PrivateFolder()
    {
        Sweep(System.IO.Path.GetTempPath());
        var scratch = new Scratch(System.IO.Path.GetTempPath());
        Directory.CreateTempSubdirectory().MoveTo(scratch.Path);
        return scratch;
    }

    /// <summary>The file whose lock reserves a name in the current folder.</summary>
    public static string ClaimOn(string name) => Prefix + name + ClaimEnding;

    /// <summary>Removes what dead processes left in a folder, as far as it may.</summary>
    public static void Sweep(string folder) => Attempt(() =>
        {
            foreach (FileSystemInfo entry in new DirectoryInfo(folder).GetFileSystemInfos($"{Prefix}*"))
            {
                Attempt(() => RemoveIfAbandoned(entry));
            }
        });

    /// <summary>A part of a diagnostic, with the path that the user knows in place of this temporary one.</summary>
    public object Shown(object part, string path) =>
        part is string text ? text.Replace(Path, path, StringComparison.Ordinal) : part;

    /// <summary>Removes it.</summary>
    public void Dispose() => Attempt(() => Remove(Path));

    private static void RemoveIfAbandoned(FileSystemInfo entry)
    {
        TimeSpan age = DateTime.UtcNow - entry.LastWriteTimeUtc;
        if (entry.Name.EndsWith(ClaimEnding, StringComparison.Ordinal))
        {
            // Opening fails while another process holds the claim. A claim under a second old may not be locked yet.
            if (age > TimeSpan.FromSeconds(1) && entry is FileInfo { Length: 0 })
            {
                File.OpenHandle(entry.FullName, share: FileShare.None, options: FileOptions.DeleteOnClose).Dispose();
            }
        }
        else if (
            entry.Name[Prefix.Length..].Split('.')[0].Split('-') is [var machine, .. var process, var id]
            && Guid.TryParseExact(id, "N", out _)
            && (
                machine == Machine && process is [var text] && int.TryParse(text, out int number)
                    ? !IsRunning(number)
                    : age > TimeSpan.FromHours(1)
            )
        )
        {
            Remove(entry.FullName);
        }
    }

    private static bool IsRunning(int number)
    {
        try
        {
            Process.GetProcessById(number).Dispose();
            return true;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }

    private static void Remove(string path)
    {
        if (Directory.Exists(path))
        {
            Directory.Delete(path, recursive: true);
        }
        else
        {
            File.Delete(path);
        }
    }

    // Tidying up is no reason to fail: the next run tries again.
    private static void Attempt(Action tidy)
    {
        try
        {
            tidy();
        }
        catch (Exception e) when (OutputFile.IsFileSystemError(e)) { }
    }
}
