using Lustra.Analysis;

namespace Lustra.Fitting;

/// <summary>
/// Upper bounds on the directional albedo of a fit. An image loss alone does not conserve energy: the tone curve hides
/// the energy of a peak, and few samples lie near the horizon, where a lobe that is too strong gains most.
/// </summary>
internal sealed class AlbedoLimits
{
    // The ratio of two channels may be this factor above the largest at any measured incidence. Equal channels are
    // always allowed, since gloss is white.
    private const float ColorSlack = 1.1f;

    // A margin on the limits between channels. Without it the channels of a grey would push each other down.
    private const float RatioMargin = 1.005f;

    // Keeps the ratio of two dark channels from mattering.
    private const float Dark = 0.01f;

    private readonly Rgb[] ceilings;

    // For each channel, the most that it may be as a multiple of each other one; null if every angle was measured.
    private readonly Rgb[]? ratios;

    public AlbedoLimits(Brdf source, int threads)
    {
        int[] angles = BrdfCheck.EnergyAngles;
        Rgb[] albedos = BrdfCheck.Reflected(source, isReciprocal: false, threads);

        // A fit may gain as much energy as its source does. But a measurement's gain near the horizon is stray light,
        // so only its trusted angles count.
        bool isFailing = BrdfCheck.Energy(source, albedos).Status == CheckStatus.Fail;
        Rgb trusted = albedos.Where((_, i) => angles[i] <= BrdfCheck.LastTrustedAngle).Aggregate(Larger);
        ceilings = Array.ConvertAll(albedos, albedo =>
            Larger(
                new(1),
                !isFailing ? default
                : source.IsMeasured ? trusted
                : albedo
            )
        );
        if (source.Readings.Length > 0)
        {
            Rgb[] seen =
            [
                .. source
                    .Readings.Select(reading => Cut.Polar(reading.Light))
                    .DistinctBy(MathF.Round)
                    .Select(incidence => albedos.Zip(angles).MinBy(at => MathF.Abs(at.Second - incidence)).First),
            ];
            Rgb RatiosOf(int channel) =>
                seen.Select(albedo => albedo.Map(other => ColorSlack * (albedo[channel] + Dark) / (other + Dark)))
                    .Aggregate(new Rgb(1), Larger);
            ratios = [RatiosOf(0), RatiosOf(1), RatiosOf(2)];
        }
    }

    /// <summary>By the index of an angle in <see cref="BrdfCheck.EnergyAngles"/>: 1, unless the source gains.</summary>
    public Rgb Ceiling(int angle) => ceilings[angle];

    /// <summary>The same, but lower in any channel where this albedo is more saturated than the readings are.</summary>
    public Rgb Ceiling(int angle, Rgb albedo)
    {
        float ByOther(int channel, int step) =>
            (RatioMargin * ratios[channel][(channel + step) % 3] * (albedo[(channel + step) % 3] + Dark)) - Dark;
        float Limit(int channel) =>
            MathF.Min(ceilings[angle][channel], MathF.Min(ByOther(channel, 1), ByOther(channel, 2)));

        return ratios is null ? ceilings[angle] : new(Limit(0), Limit(1), Limit(2));
    }

    private static Rgb Larger(Rgb a, Rgb b) => b.IsFinite ? Rgb.From(Vector4.Max(a.ToVector4(), b.ToVector4())) : a;
}
