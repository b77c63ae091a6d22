using System.IO.Compression;
using System.Text;
using Lustra.Cli.Options;
using Lustra.Export;
using Lustra.Materials;
using Microsoft.AspNetCore.Http;

namespace Lustra.Cli.Viewer;

/// <summary>Downloads: a set, material JSON, or an export as a zip.</summary>
internal sealed class SaveRoute(MaterialCache cache, int threads)
{
    public IResult Save(MaterialRequest request)
    {
        using var file = new MemoryStream();
        switch (request.Target)
        {
            case "set":
                cache.GetSet(request.Subject).Save(file);
                break;
            case "json":
                cache.Get(request.Subject).Save(file, MaterialFormat.Json);
                break;
            default:
                Zip(
                    file,
                    request.Subject,
                    ExportTarget.Find(request.Target)
                        ?? throw new LustraException("There is no such thing to save. Reload the page.")
                );
                break;
        }

        return Results.Bytes(file.ToArray());
    }

    private void Zip(Stream stream, MaterialRef subject, ExportTarget target)
    {
        Material material = cache.Get(subject);
        material = target.UsesSphereSet ? new(cache.GetSet(subject), material.Name) : material;
        using var zip = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        void Add(string name, ReadOnlySpan<byte> bytes)
        {
            using Stream entry = zip.CreateEntry(name).Open();
            entry.Write(bytes);
        }

        ExportResult result = Exporter.Export(material, target, new() { Threads = threads });
        foreach (ExportFile file in result.Files)
        {
            Add(file.Name, file.Bytes.Span);
        }

        if (result.Warnings.Count > 0)
        {
            Add("warnings.txt", Encoding.UTF8.GetBytes(FlagNames.Translate(string.Join('\n', result.Warnings)) + "\n"));
        }
    }
}
