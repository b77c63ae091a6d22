using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Lustra.Export;
using Microsoft.AspNetCore.Http;

namespace Lustra.Cli.Viewer;

/// <summary>
/// Downloads the material of a request as a set, as JSON or as a zipped export. The response also holds the file's
/// name, and warnings about what the conversion lost.
/// </summary>
internal sealed partial class SaveRoute(MaterialCache cache, int threads)
{
    private static readonly Note BaseAsSet = new(
        "The material's file does not give it without the options or files that it was opened with, so the finish's "
            + "base is saved as a sphere set.",
        IsDecision: false
    );

    public IResult Save(MaterialRequest request)
    {
        MaterialRef subject = request.Subject;
        string stem = Unsafe().Replace(cache.Get(subject with { Fit = null, Layout = null }).Name, "_");
        stem = Unsafe().Replace(subject.Fit is null ? stem : $"{stem}-{subject.Fit}", "_");
        Download download = request.Target switch
        {
            "set" => Set(cache.AsSet(subject), stem),
            "json" => Json(subject, stem),
            _ when ExportTarget.Find(request.Target) is { } target => Export(subject, stem, target),
            _ => throw new LustraException("There is no such thing to save. Reload the page."),
        };
        return download.ToResult();
    }

    [GeneratedRegex(@"[^\p{L}\p{N}_-]+")]
    private static partial Regex Unsafe();

    private Download Set(MaterialRef subject, string stem) =>
        new($"{stem}.ktx2", cache.GetSet(subject).ToBytes(), cache.LossesOf(subject));

    private Download Json(MaterialRef subject, string stem)
    {
        Material? material = cache.Get(subject);
        if (subject is { Finish: { } finish, Fit: null, Layout: null } && material.ToJson() is null)
        {
            material = FinishedModel.AsTree(cache.Opened(subject), cache.Get(subject with { Finish = null }), finish);
        }

        return material is null ? FinishOverFile(subject, stem)
            : ModelArchive.FilesOf(material, stem) is var files && files is [var only]
                ? new(only.Name, only.Bytes, cache.LossesOf(subject))
            : new($"{stem}.zip", Download.Zip(files), cache.LossesOf(subject));
    }

    private Download FinishOverFile(MaterialRef subject, string stem)
    {
        OpenedMaterial opened = cache.Opened(subject);
        string[] parts = opened.Base.Label.Split('.', StringSplitOptions.RemoveEmptyEntries);
        byte[]? own = parts.Length > 0 ? BaseFile.Of(opened, threads) : null;
        Download file = own is null
            ? Set(cache.AsSet(subject with { Finish = null }), "base")
            : new(string.Join('.', parts.Select(part => Unsafe().Replace(part, "_"))), own, []);
        string path = $"files/{file.Name}";
        JsonObject tree = FinishTree.Join(new() { ["material"] = path }, subject.Finish!);
        tree.Insert(0, "version", 1);
        byte[] json = Encoding.UTF8.GetBytes(tree.ToJsonString(Terminal.JsonStyle) + "\n");
        Note[] losses = own is null ? [BaseAsSet, .. file.Losses] : [];
        return new($"{stem}.zip", Download.Zip([($"{stem}.json", json), (path, file.Bytes)]), losses);
    }

    private Download Export(MaterialRef subject, string stem, ExportTarget target)
    {
        ExportResult result = Exporter.Export(cache.Get(subject), target, new() { Threads = threads });
        Note[] losses = [.. cache.LossesOf(subject).Union(Note.Of(result.Warnings))];
        return Download.OfExport($"{stem}-{target}.zip", result, losses);
    }
}
