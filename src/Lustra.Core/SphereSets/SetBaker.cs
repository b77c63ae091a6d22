using Lustra.Training;

namespace Lustra.SphereSets;

/// <summary>
/// Chooses the layout that a material gets, and bakes its texels and its table for environment light.
/// </summary>
internal static class SetBaker
{
    // An isotropic set serves if it is within this many dB of the anisotropic one, or so good that no one could tell.
    private const double Margin = 0.5,
        Flawless = 55;

    // Azimuths of the average. These few are enough for a material that is nearly isotropic.
    private const int TurnsPerQuadrant = 2;

    public static SphereSet Bake(Brdf source, BakeOptions options, ProgressScope progress)
    {
        ArgumentNullException.ThrowIfNull(source);
        options.Validate();
        options = options with { Origin = SetWriter.Shorten(options.Origin) };
        source = options.AverageAzimuth ? source.BlurMirror().AverageOverAzimuth() : source.BlurMirror();
        if (options.Layout == SphereSetLayout.Classic)
        {
            source = Isotropic(
                source,
                "a classic set",
                $"Choose another layout, or set {BakeOption.AverageAzimuth}"
            );
        }

        SphereSet set =
            source.IsIsotropic || options.Layout == SphereSetLayout.Anisotropic ? InLayout(source, options, progress)
            : options.MaxBytes >= BakeOptions.LeastAnisotropicBytes ? InBetterLayout(source, options, progress)
            : InLayout(source.AverageOverAzimuth(), options, progress);
        progress.Report(1);
        return set;
    }

    public static Brdf Isotropic(Brdf source, string holder, Phrase fix)
    {
        ArgumentNullException.ThrowIfNull(source);
        return source.IsIsotropic
            ? source.BlurMirror()
            : throw new LustraException(
                Code.NeedsIsotropy,
                $"The material is anisotropic, which {holder} cannot hold. {fix}."
            );
    }

    private static SphereSet InLayout(Brdf source, BakeOptions options, ProgressScope progress) =>
        SetLayout.Of(options.Layout).Bake(source, options, progress);

    // Chooses between the aligned and the anisotropic layout. The score of the material's average over azimuths bounds
    // that of any isotropic set, so most materials are baked only once.
    private static SphereSet InBetterLayout(Brdf source, BakeOptions options, ProgressScope progress)
    {
        TrainingPacket[] samples = TrainingSet.SampleTurned(source, 50_000, seed: 5, options.Threads);
        Brdf mean = new AzimuthAverage(source, TurnsPerQuadrant);
        double bound = TrainingSet.Score(mean, samples);
        SphereSet? isotropic = bound >= Flawless ? InLayout(mean, options, progress.Part(0, 0.3)) : null;
        if (isotropic is not null && TrainingSet.Score(isotropic, samples) >= Flawless)
        {
            return isotropic;
        }

        SphereSet anisotropic = InLayout(
            source,
            options with { Layout = SphereSetLayout.Anisotropic },
            progress.Part(isotropic is null ? 0 : 0.3, 1)
        );
        double wanted = TrainingSet.Score(anisotropic, samples) - Margin;
        isotropic ??= bound >= wanted ? InLayout(mean, options, progress.Silent()) : null;
        return isotropic is not null && TrainingSet.Score(isotropic, samples) >= wanted ? isotropic : anisotropic;
    }
}
