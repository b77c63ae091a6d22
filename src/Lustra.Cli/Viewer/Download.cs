using System.IO.Compression;
using System.Text;
using Lustra.Export;
using Microsoft.AspNetCore.Http;

namespace Lustra.Cli.Viewer;

/// <summary>A file for the user to keep, with warnings about what it lost.</summary>
internal sealed record Download(string Name, ReadOnlyMemory<byte> Bytes, Note[] Losses)
{
    /// <summary>An export as a zip, with any loss in <c>warnings.txt</c> too.</summary>
    public static Download OfExport(string name, ExportResult result, Note[] losses)
    {
        List<(string, ReadOnlyMemory<byte>)> files = [.. result.Files.Select(file => (file.Name, file.Bytes))];
        if (losses.Any(loss => !loss.IsDecision))
        {
            files.Add(("warnings.txt", Encoding.UTF8.GetBytes(string.Join<Note>('\n', losses) + "\n")));
        }

        return new(name, Zip(files), losses);
    }

    public static byte[] Zip(IEnumerable<(string Name, ReadOnlyMemory<byte> Bytes)> files)
    {
        using var stream = new MemoryStream();
        using (var zip = new ZipArchive(stream, ZipArchiveMode.Create))
        {
            foreach (var (name, bytes) in files)
            {
                using Stream entry = zip.CreateEntry(name).Open();
                entry.Write(bytes.Span);
            }
        }

        return stream.ToArray();
    }

    public IResult ToResult() =>
        new MultipartResult(new() { ["name"] = Name, ["notes"] = Note.ToJson(Losses) }).With("file", Bytes);
}
