using System.Text.Json.Nodes;
using Lustra.Analysis;
using Lustra.Export.Maps;
using Lustra.Export.Ramps;
using Lustra.Materials;
using Lustra.Reflectance.Finishes;

namespace Lustra.Export.Blender;

/// <summary>A document that describes the material's nodes, its maps, and a script that holds both.</summary>
internal static class BlenderExport
{
    public static ExportResult Create(ExportJob job)
    {
        // The outermost finish goes to the node group's inputs, and what lies under it is fitted.
        var finished = job.Material.Brdf as Finished;
        ExportJob bare = finished is null ? job : job.For(new(finished.Base, job.Material.Label), job.Progress);
        MappedSurface? surface = bare.Material.HasMaps ? bare.Mapped(support: FinishSupport.None) : null,
            overlay = MappedSurface.FromFinish(job.Material, threads: job.Threads);
        Brdf[] sources = [.. (surface?.Layers ?? [bare.Material.Brdf]).Select(job.Fitted)];
        BlenderFit[] fits =
        [
            .. sources.Select((source, i) => BlenderFit.Of(source, job.Threads, job.Progress.Step(i, sources.Length))),
        ];

        job.Warnings.AddRange([.. bare.Warnings.Concat(overlay?.Warnings ?? []).Except(job.Warnings)]);
        job.Warnings.AddRange(Conversion.MirrorLossOf(bare.Material, "the fitted material"));
        job.KeepsSparkle = fits.Length > 0 && !Finished.Sparkles(bare.Material.Brdf);
        if (fits.Length == 0)
        {
            job.WarnOfLostGrain(surface!.Anisotropy, "Blender");
        }

        if (surface?.Anisotropy > 0 || fits.Any(fit => !fit.Cycles.Own.IsIsotropic))
        {
            job.Warn(Code.AnisotropyDropped, "the grain shows in Cycles alone, as EEVEE draws every highlight round.");
        }

        // No one picture stands for a finish that changes over the surface.
        Finisher? finish = finished?.Settings,
            scored = fits.Length > 0 && overlay?.Textures.Count == 0 ? finish : null;
        string summary =
            fits.Length > 0
                ? string.Join("; ", fits.Zip(sources, (fit, source) => Describe(fit, source, scored, job.Threads)))
                : $"Principled BSDF, {surface!.Summary}";
        summary += scored == finish ? "" : ", before its finish";

        SurfaceMap[] textures = [.. surface?.Textures ?? [], .. overlay?.Textures ?? []];
        textures = job.Sample?.Height is { } heights ? [.. textures, heights] : textures;
        JsonObject document = BlenderDocument.Of(job.Material.Name, fits, surface, finish, textures);
        BlenderDocument.Place(document, job);
        ExportFile[] maps = Array.ConvertAll(textures, map => map.ToFineFile());
        string? sample = job.Sample?.Describe(
            "The node UV Size holds what a unit of u and of v spans, as measured on the objects that get it.\n"
                + "Subdivide a mesh to see the displacement."
        );
        return new(
            Template.Fill("blender.md", ("SUMMARY", summary), ("SAMPLE", sample ?? "")),
            [
                BlenderScript.Of(document, maps),
                new("material.json", document.ToJsonString()),
                .. maps,
                BlenderExtension.Pack(),
            ]
        )
        {
            Summary = summary,
        };
    }

    private static string Describe(BlenderFit fit, Brdf source, Finisher? finish, int threads)
    {
        Brdf truth = finish is null ? source : Finished.Of(source, finish);
        RampedBrdf Drawn(EngineFit lobes) =>
            finish is null ? lobes.Own : new FinishedLobes(fit, lobes, finish).ToRamps();

        double cycles = ExportScore.Measure(truth, Grain.Turn(Drawn(fit.Cycles), fit.Turn), threads),
            eevee = EeveeScore.Measure(truth, Drawn(fit.Eevee), threads);
        return $"diffuse + {fit.Cycles.Own.Lobes.Length} glossy, {ExportScore.Describe(source, cycles)}"
            + (
                HeldBack.SparseCoverageOf(source) is null
                    ? FormattableString.Invariant($" in Cycles and {eevee:F2} in EEVEE")
                    : ""
            );
    }
}
