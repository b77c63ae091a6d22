using Lustra.Export.Maps;
using Lustra.Export.Products;
using Lustra.Materials;
using Lustra.Products;

namespace Lustra.Export;

/// <summary>Makes what an engine needs to show a material.</summary>
public static class Exporter
{
    /// <summary>Makes the files in memory. <see cref="ExportResult.Save"/> puts them into a folder.</summary>
    /// <exception cref="LustraException">The target cannot hold the material, or has no use for an option.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static ExportResult Export(
        Material material,
        ExportTarget target,
        ExportOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(material);
        ArgumentNullException.ThrowIfNull(target);
        options ??= new();
        options.Validate(target);
        List<LustraWarning> choice = [];
        material = SampleSets.InPlaceOf(material, target, options, choice) ?? material;
        var job = new ExportJob(material, options, new(progress, cancellationToken));
        job.Progress.Report(0);
        ExportResult result = target.Create(job);
        job.WarnOfLostLight(target);
        string?[] others = [options.Mesh?.SourcePath, options.Environment?.SourcePath];
        result.Warnings = [.. choice, .. SampleSets.Told(material, job.Warnings).Distinct()];
        result.Source = (
            [.. material.Files.Concat(others.OfType<string>()).SelectMany(NamedFiles.WithThoseOfGltf)],
            options
        );
        job.Progress.Report(1);
        return result;
    }

    /// <summary>
    /// Makes one GLB: the product's own file, with its assigned materials and variants. For three.js and Babylon.js it
    /// comes with a page on which to choose among them, and for Godot with the add-on that imports it.
    /// </summary>
    /// <exception cref="LustraException">
    /// The target takes no product or has no use for an option, or a file of the model is missing or damaged.
    /// </exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    [OverloadResolutionPriority(-1)]
    public static ExportResult Export(
        Product product,
        ExportTarget target,
        ExportOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(product);
        ArgumentNullException.ThrowIfNull(target);
        options ??= new();
        options.Validate(target, isProduct: true);
        var whole = new ProgressScope(progress, cancellationToken);
        whole.Report(0);
        ExportResult result = ProductExport.Create(product, target, options, whole);
        result.Source = (product.Files, options);
        whole.Report(1);
        return result;
    }
}
