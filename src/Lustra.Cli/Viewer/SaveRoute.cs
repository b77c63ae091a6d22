using System.IO.Compression;
using Lustra.Materials;
using Microsoft.AspNetCore.Http;

namespace Lustra.Cli.Viewer;

/// <summary>Downloads: a set, material JSON, or an export as a zip.</summary>
internal sealed class SaveRoute(Subjects subjects, int threads)
{
    public IResult Save(Question question) =>
        Results.Bytes(
            question.Target switch
            {
                "set" => subjects.GetSet(question.Subject).ToBytes(),
                "json" => MaterialJson.ToBytes(subjects.Get(question.Subject), folder: null),
                _ when Enum.TryParse(question.Target, ignoreCase: true, out ExportTarget target) && Enum.IsDefined(target) => Zip(
                    question.Subject,
                    target
                ),
                _ => throw new LustraException("There is no such thing to save. Reload the page."),
            }
        );

    private byte[] Zip(Subject subject, ExportTarget target)
    {
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("lustra-");
        try
        {
            new Exporter(subjects.Get(subject), () => subjects.GetSet(subject), threads).Create(target).Write(scratch.FullName);
            using var zip = new MemoryStream();
            ZipFile.CreateFromDirectory(scratch.FullName, zip);
            return zip.ToArray();
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }
}
