using Lustra.Materials;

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
        var job = new ExportJob(material, options, new(progress, cancellationToken));
        job.Progress.Report(0);
        ExportResult result = target.Create(job);
        if (material.Brdf.Bssrdf is not null && target != ExportTarget.Matcap)
        {
            job.Warn(
                Code.SubsurfaceDropped,
                $"the target {target} cannot carry light under the surface, so it leaves where it enters."
            );
        }

        // Once for the whole, and not for each layer that was baked.
        if (!job.KeepsSparkle)
        {
            job.Warnings.RemoveAll(warning => warning.Kind == Code.SparkleAveraged);
            job.Warnings.AddRange(Conversion.SparkleLossOf(material, $"this export for {target}"));
        }

        string?[] others = [options.Mesh?.SourcePath, options.Environment?.SourcePath];
        (result.Warnings, result.Source) = (job.Warnings, ([.. material.Files, .. others.OfType<string>()], options));
        job.Progress.Report(1);
        return result;
    }
}
