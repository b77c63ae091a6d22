using System.IO.Compression;
using Lustra.Runtime.Files;

namespace Lustra.Files;

/// <summary>A file read whole and unzipped, with the name that its error messages carry.</summary>
internal sealed class InputFile(string path, byte[] bytes)
{
    public const int MaxBytes = Gzip.MaxBytes;

    public string Path { get; } = path;

    public byte[] Bytes { get; } = bytes;

    /// <summary>The lower-case extension, looking through a final <c>.gz</c>.</summary>
    public string Extension => FileNames.Extension(Path);

    /// <summary>Which other files this one may refer to.</summary>
    public Disk Disk { get; private init; } = Disk.Whole;

    public static InputFile Read(string path) => Open(path, ReadBytes(path));

    /// <summary>Reads a stream to its end and leaves it open. What it holds may name no other file.</summary>
    public static InputFile Read(Stream stream, string name)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(name);
        return Open(name, ReadToEnd(name, stream)).Within(Disk.None);
    }

    /// <summary>Only the start, which is enough to tell the format. Empty if that cannot be read.</summary>
    public static InputFile Peek(string path)
    {
        try
        {
            using Stream file = FileNames.HasContent(path) ? File.OpenRead(path) : Stream.Null;
            using Stream content = FileNames.IsZipped(path) ? new GZipStream(file, CompressionMode.Decompress) : file;
            byte[] start = new byte[1 << 14];
            return new(path, start[..content.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)]);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or InvalidDataException)
        {
            return new(path, []);
        }
    }

    /// <summary>Takes bytes that are already in memory as a file.</summary>
    public static InputFile Open(string path, byte[] bytes)
    {
        var file = new InputFile(path, Gzip.Recognizes(bytes) ? Unzip(path, bytes) : bytes);
        file.RefusePlaceholders();
        return file;
    }

    public InputFile Within(Disk disk) => new(Path, Bytes) { Disk = disk };

    /// <summary>For what outlives the reading, and needs only to name the file.</summary>
    public InputFile WithoutBytes() => new(Path, []) { Disk = Disk };

    public bool StartsWith(ReadOnlySpan<byte> signature) => Bytes.AsSpan().StartsWith(signature);

    public LustraException Error(Phrase problem) => Error(Code.BadContent, problem);

    public LustraException Error(Code code, Phrase problem, Exception? cause = null) => new(code, Path, problem, cause);

    public LustraException ErrorInLine(int line, Phrase problem) =>
        new(new Diagnostic(Code.BadContent, Path, problem) { Line = line });

    /// <summary>For a fault that the runtime's readers found.</summary>
    public LustraException Error(InvalidDataException fault) =>
        Error(Enum.Parse<Code>($"{Fault.KindOf(fault)}"), fault.Message, fault);

    public LustraException Truncated(string place) => Error(Fault.Truncated(Bytes.Length, place));

    public LustraException Damaged(Phrase problem, Exception? cause = null) =>
        Error(Code.Damaged, $"{problem}. {Fault.DamagedAdvice}", cause);

    /// <summary>For a sound file that needs what Lustra lacks.</summary>
    public LustraException Unsupported(string feature, string fix, Exception? cause = null) =>
        Error(Code.Unsupported, $"{feature} is unsupported. {fix}", cause);

    /// <summary>Runs another library's parser, which may throw anything at a damaged file.</summary>
    public T Parse<T>(string format, Func<T> parser)
    {
        try
        {
            return parser();
        }
        catch (Exception e) when (e is not LustraException)
        {
            throw Damaged($"it is not valid {format} ({Wording.Excerpt(e.Message, 160).TrimEnd('.')})", e);
        }
    }

    /// <summary>The bytes as they are, with no look at what they hold.</summary>
    public static byte[] ReadBytes(string path)
    {
        if (Directory.Exists(path))
        {
            throw new LustraException(Code.NotFound, path, $"this is a folder. Name a file in it.");
        }

        try
        {
            using var stream = File.OpenRead(path);
            return ReadToEnd(path, stream);
        }
        catch (Exception e) when (e is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new LustraException(Code.NotFound, path, $"no such file. Check the path.", e);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            string reason = e.Message.TrimEnd('.');
            throw new LustraException(Code.Unreadable, path, $"cannot be read ({reason}). Check its permissions.", e);
        }
    }

    private static byte[] ReadToEnd(string path, Stream stream)
    {
        long length = stream.CanSeek ? stream.Length - stream.Position : 0;
        if (length <= 0)
        {
            return ReadPipe(path, stream);
        }

        byte[] content = length <= MaxBytes ? GC.AllocateUninitializedArray<byte>((int)length) : throw TooLarge(path);
        stream.ReadExactly(content);
        return content;
    }

    private static byte[] ReadPipe(string path, Stream stream)
    {
        using var content = new MemoryStream();
        byte[] block = new byte[1 << 16];
        for (int count; (count = stream.Read(block)) > 0;)
        {
            content.Write(block, 0, content.Length + count <= MaxBytes ? count : throw TooLarge(path));
        }

        return content.ToArray();
    }

    private static LustraException TooLarge(string path) =>
        new(Code.TooLarge, path, $"the file is larger than the limit of 1 GiB. Use a smaller one.");

    private static byte[] Unzip(string path, byte[] bytes)
    {
        try
        {
            return Gzip.Unpack(bytes);
        }
        catch (InvalidDataException e)
        {
            throw new InputFile(path, bytes).Error(e);
        }
    }

    private void RefusePlaceholders()
    {
        if (Bytes.Length == 0)
        {
            throw Error(Code.Damaged, "the file is empty. Copy or download it again.");
        }

        string start = TextDecoding.Decode(Bytes, 512).TrimStart();
        if (start.StartsWith("version https://git-lfs", StringComparison.Ordinal))
        {
            throw Error(
                Code.UnknownFormat,
                "this is a Git LFS pointer, not the data. Run 'git lfs pull' in its repository."
            );
        }

        bool Has(string tag) => start.Contains(tag, StringComparison.OrdinalIgnoreCase);
        if (start.StartsWith('<') && (Has("<!doctype html") || Has("<html")))
        {
            throw Error(
                Code.UnknownFormat,
                "this is an HTML page, not the data. Download the raw file instead of the page that links to it."
            );
        }
    }
}
