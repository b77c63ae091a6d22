using Lustra.Measured;
using Lustra.Reflectance.Finishes;
using Lustra.SphereSets;

namespace Lustra.Materials;

/// <summary>A material on its way into a table or a set, and what is lost on the way.</summary>
/// <param name="material">The source.</param>
/// <param name="averageAzimuth">Whether an anisotropic source may be averaged.</param>
/// <param name="averageOption">The option that allows it.</param>
internal sealed class Conversion(Material material, bool averageAzimuth, OptionName averageOption)
{
    public Material Material => material;

    public int Threads { get; init; }

    public ProgressScope Progress { get; init; }

    /// <summary>Where the result will lie, if it is a file.</summary>
    public string? Folder { get; init; }

    public bool IsSpectral { get; init; }

    public List<LustraWarning> Warnings { get; } = [];

    private string Label => Wording.Excerpt(material.Label);

    /// <summary>
    /// The BRDF as an isotropic table can hold it. Messages call the table <paramref name="format"/>.
    /// </summary>
    public Brdf Isotropic(string format) =>
        material.Brdf.IsIsotropic || averageAzimuth
            ? Uniform(format).AverageOverAzimuth()
            : throw new LustraException(
                Code.NeedsIsotropy,
                Label,
                $"the material is anisotropic, and {format} holds only isotropic ones. "
                    + $"Add {averageOption} to average it over azimuth."
            );

    /// <summary>The BRDF as any table of directions can hold it: with no maps and no perfect mirror.</summary>
    public Brdf Uniform(string format)
    {
        Warnings.AddRange(LossesOf(material, format));
        return material.Brdf.BlurMirror();
    }

    /// <summary>What <see cref="Uniform"/> has to replace.</summary>
    public static List<LustraWarning> LossesOf(Material material, string format)
    {
        Phrase problem = $"{format} is the same everywhere, so each map is replaced by its mean.";
        LustraWarning[] maps = material.HasMaps ? [Loss(material, Code.MapsAveraged, problem)] : [];
        return [.. maps, .. SparkleLossOf(material, format), .. MirrorLossOf(material, format)];
    }

    public static LustraWarning[] SparkleLossOf(Material material, string format)
    {
        Phrase problem = $"{format} has no flakes, so the sparkle is replaced by its mean, the material without it.";
        return Finished.Sparkles(material.Brdf) ? [Loss(material, Code.SparkleAveraged, problem)] : [];
    }

    public static LustraWarning[] MirrorLossOf(Material material, string format)
    {
        Phrase problem = $"{format} cannot hold a perfect mirror, so it is blurred by a quarter of a degree.";
        return material.Brdf.HasMirror ? [Loss(material, Code.MirrorBlurred, problem)] : [];
    }

    public static LustraWarning Loss(Material material, Code code, Phrase problem) =>
        new(code, problem) { Place = Wording.Excerpt(material.Label) };

    public TensorWriter AsRgl()
    {
        const string Format = "an RGL file";
        Brdf source = averageAzimuth ? Isotropic(Format) : Uniform(Format);
        if (IsSpectral)
        {
            Warn(
                Code.SpectraMadeUp,
                "Lustra holds colours, so the spectra are smooth curves that match them under daylight. Under "
                    + "other lamps they may differ from the real sample's."
            );
        }

        if (!source.IsIsotropic && Peaks.RetroRadius(source) is not null)
        {
            Warn(
                Code.PeakBlurred,
                $"the views of an anisotropic RGL file lie too far apart to follow its peak toward the light. "
                    + $"With {averageOption} the peak is kept, and the grain is not."
            );
        }

        return new RglWriter(source, Threads).Tabulate($"{material.Name}, by Lustra", IsSpectral, Threads, Progress);
    }

    /// <summary>The material itself if it is a set, and otherwise its default bake.</summary>
    public SphereSet AsSet() =>
        material.Brdf as SphereSet is { } set && (set.IsIsotropic || !averageAzimuth)
            ? set
            : Bake(new() { Threads = Threads }).Set;

    /// <summary>Also gives the BRDF that the set was fitted to.</summary>
    public (SphereSet Set, Brdf Source) Bake(BakeOptions options)
    {
        Brdf source =
            options.Layout == SphereSetLayout.Classic ? Isotropic("a classic set")
            : averageAzimuth ? Isotropic("a sphere set")
            : Uniform("a sphere set");
        SphereSet set = SetBaker.Bake(
            source,
            options.Origin.Length > 0 ? options : options with { Origin = material.Label },
            Progress
        );
        if (set.IsIsotropic && !source.IsIsotropic)
        {
            Warnings.Add(
                options.MaxBytes < BakeOptions.LeastAnisotropicBytes
                    ? Loss(
                        material,
                        Code.AnisotropyAveraged,
                        $"under {BakeOption.MaxBytes.Is(BakeOptions.LeastAnisotropicBytes)} there is no room for "
                            + $"a grain, so the material is averaged over azimuth."
                    )
                    : LustraWarning.Decision(
                        Code.AnisotropyAveraged,
                        $"an isotropic set scores as well as an anisotropic one, so the material is averaged "
                            + $"over azimuth. Baking with {BakeOption.Layout.Is(SphereSetLayout.Anisotropic)} keeps "
                            + $"its grain."
                    ).About(Label)
            );
        }

        return (set, source);
    }

    private void Warn(Code code, Phrase problem) => Warnings.Add(Loss(material, code, problem));
}
