namespace Lustra.Geometry.Readers.Gltf;

/// <summary>
/// Reads stretches of a large file again when they are needed. An export then holds no geometry while it bakes, which
/// is when it takes the most memory.
/// </summary>
internal sealed class Rereader
{
    private const int LeastBytes = 8 << 20;

    private readonly string path;
    private readonly (long Length, DateTime Written) stamp;

    private Rereader(string path) => (this.path, stamp) = (path, StampOf(path));

    /// <summary>
    /// Null if the file is small, or if the disk does not hold these very bytes, as for a pipe or gzip.
    /// </summary>
    public static Rereader? For(InputFile file) =>
        file.Bytes.Length >= LeastBytes
        && file.Disk == Disk.Whole
        && !FileNames.IsZipped(file.Path)
        && FileNames.HasContent(file.Path)
        && StampOf(file.Path).Length == file.Bytes.Length
            ? new(Path.GetFullPath(file.Path))
            : null;

    public byte[] Read(int offset, int count)
    {
        try
        {
            using FileStream file = File.OpenRead(path);
            byte[] bytes = GC.AllocateUninitializedArray<byte>(count);
            file.Position = offset;
            file.ReadExactly(bytes);
            return StampOf(path) == stamp ? bytes : throw new IOException();
        }
        catch (Exception e) when (OutputFile.IsFileSystemError(e))
        {
            throw new LustraException(Code.Unreadable, path, "it has changed since it was opened. Open it again.", e);
        }
    }

    private static (long Length, DateTime Written) StampOf(string path) =>
        new FileInfo(FileIdentity.Target(path)) is var file ? (file.Length, file.LastWriteTimeUtc) : default;
}
