using Lustra.Capture.Flat.Methods;
using Lustra.Capture.Flat.Solver;

namespace Lustra.Capture.Flat.Sets;

/// <summary>Divides a sample into regions, and fits them to its photographs.</summary>
internal sealed class RegionSearch
{
    private const int ExposureRounds = 3,
        Steps = 4;

    // Metal and non-metal are kept apart if each covers this share of the sample.
    private const float LeastShare = 0.005f;

    // A split must leave no more than this share of the loss.
    private const double SplitGain = 0.96;

    private readonly Texel[] texels;
    private readonly RegionSample[] samples;

    public RegionSearch(Shoot shoot, TexelGrid grid)
    {
        var drawn = new RegionSamples(shoot, grid);
        (texels, samples) = (drawn.Texels, drawn.All);
        bool isMixed = grid.Rasters[Texel.Metallic].Mean() is > LeastShare and < 1 - LeastShare;
        Fewest = new(isMixed ? [new(0, Trait.Metallic, 0, 1)] : []);
        for (int round = 0; shoot.Rig.HasOwnFactors && round < ExposureRounds; round++)
        {
            samples = new RegionFit(Fewest, texels, samples, steps: 1).Reexposed();
        }
    }

    /// <summary>One region, or else metal and the rest.</summary>
    public Regions Fewest { get; }

    /// <summary>From those, takes the split that helps most for as long as one does.</summary>
    public Regions Divide(int threads, ProgressScope progress)
    {
        int packets = texels.Length / 2;
        RegionSample[] some = Array.FindAll(samples, sample => sample.Packet < packets);
        RegionFit Draft(Regions regions) => new(regions, texels[..packets], some, steps: 1);

        RegionFit best = Draft(Fewest);
        while (best.Regions.Count < Regions.Most)
        {
            progress.Report((double)best.Regions.Count / Regions.Most);
            Regions[] choices =
            [
                .. from region in Enumerable.Range(0, best.Regions.Count)
                from trait in (Trait[])[Trait.Roughness, Trait.Lightness, Trait.Warmth]
                let split = best.SplitOf(region, trait)
                where split is not null
                select best.Regions.With(split.Value),
            ];
            RegionFit? next = Workers.Map(choices.Length, threads, i => Draft(choices[i])).MinBy(fit => fit.Loss);
            if (next is null || !(next.Loss < SplitGain * best.Loss))
            {
                break;
            }

            best = next;
        }

        return best.Regions;
    }

    public SetMaterial Fit(Regions regions, int threads) => new(new(regions, texels, samples, Steps), threads);
}
