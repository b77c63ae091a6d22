using Lustra.Export.Maps;
using Lustra.Materials;

namespace Lustra.Export;

/// <summary>What a target is given, and where it leaves its warnings.</summary>
internal sealed class ExportJob(Material material, ExportOptions options, ProgressScope progress)
{
    private readonly Conversion conversion = new(material, options.AverageAzimuth, ExportOption.AverageAzimuth)
    {
        Threads = options.Threads,
        Progress = progress.Part(0, 0.8),
    };

    public Material Material => material;

    public ExportOptions Options => options;

    public ProgressScope Progress => progress;

    public int Threads => options.Threads;

    public EnvironmentDetail Detail => options.Detail ?? EnvironmentDetail.High;

    /// <summary>Null unless the material's maps are of a captured sample.</summary>
    public SampleMaps? Sample { get; } =
        material.Source.Sample is { } sample ? new(sample, options.UvScale, options.Threads) : null;

    /// <summary>
    /// What multiplies every map's repeat along u and v. It gives a sample its real size where a unit of texture
    /// coordinates is a metre.
    /// </summary>
    public Vector2 Scale => Vector2.One / Sample?.Meters ?? new(options.UvScale ?? 1);

    public List<LustraWarning> Warnings => conversion.Warnings;

    /// <summary>The material itself if it is a set, and otherwise its default bake.</summary>
    public SphereSet AsSet() => conversion.AsSet();

    /// <summary>What a target that fits its own model aims at.</summary>
    public Brdf Fitted(Brdf brdf) =>
        options.AverageAzimuth ? brdf.BlurMirror().AverageOverAzimuth() : brdf.BlurMirror();

    /// <summary>A set's table for environment light, with a warning if it must be fitted or is too coarse.</summary>
    public EnvironmentTable TableOf(SphereSet set)
    {
        Warnings.AddRange(TableWarnings.OfUse(set, Detail));
        return set.TableOrFit(Threads, progress.Silent());
    }

    /// <summary>Whether the material is a few that are the same everywhere, under a mask or a normal map.</summary>
    public bool IsLayered =>
        FinishSplit.Bare(material.Brdf) is { HasMaps: true } bare
        && MappedSurface.LayersOf(bare, BlendLayer.Most) is not null;

    /// <summary>A target sets this if its files draw the sparkle of the material's finish.</summary>
    public bool KeepsSparkle { get; set; }

    /// <summary>The material's maps for an engine, with what they lose among the warnings.</summary>
    public MappedSurface Mapped(int mostLayers = BlendLayer.Most, FinishSupport support = FinishSupport.Coat)
    {
        bool keepsGrain = !options.AverageAzimuth;
        MappedSurface surface = new(
            material,
            mostLayers,
            support,
            keepsGrain,
            MappedSurface.MaxSide,
            Threads,
            progress.Token
        );
        KeepsSparkle |= surface.Finish?.Sparkle.Mean > 0;
        Warnings.AddRange(surface.Warnings);
        return surface;
    }

    public ExportJob For(Material other, ProgressScope part) => new(other, options, part);

    /// <summary>Runs a job for each layer, counted from 1, and takes over its warnings.</summary>
    public T[] ForEachLayer<T>(MappedSurface surface, Func<ExportJob, int, T> run)
    {
        T Run(Brdf layer, int i)
        {
            ExportJob part = For(
                new(layer, $"layer {i + 1} of {material.Label}"),
                progress.Step(i, surface.Layers.Count)
            );
            T result = run(part, i + 1);
            Warnings.AddRange(part.Warnings.Except(Warnings).ToArray());
            return result;
        }

        return [.. surface.Layers.Select(Run)];
    }

    public void Warn(Code code, Phrase problem) => Warnings.Add(Conversion.Loss(material, code, problem));

    /// <summary>Last of all, and once for the whole, not for each layer that was baked.</summary>
    public void WarnOfLostLight(ExportTarget target)
    {
        if (material.Brdf.Bssrdf is not null && target != ExportTarget.Matcap)
        {
            Warn(
                Code.SubsurfaceDropped,
                $"the target {target} cannot carry light under the surface, so it leaves where it enters."
            );
        }

        if (!KeepsSparkle)
        {
            Warnings.RemoveAll(warning => warning.Kind == Code.SparkleAveraged);
            Warnings.AddRange(Conversion.SparkleLossOf(material, $"this export for {target}"));
        }
    }

    /// <summary>For a fit of an engine's own material that came out with this strength of anisotropy.</summary>
    public void WarnOfLostGrain(float strength, string format)
    {
        if (strength == 0 && !options.AverageAzimuth && !material.Brdf.IsIsotropic)
        {
            Warn(
                Code.AnisotropyDropped,
                $"{format} can stretch a highlight only into an ellipse, which is no closer here than a round one, so "
                    + $"the grain is lost."
            );
        }
    }
}
