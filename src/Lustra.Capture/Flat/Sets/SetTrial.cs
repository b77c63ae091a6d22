using Lustra.Capture.Flat.Methods;
using Lustra.Capture.Flat.Solver;
using Lustra.Materials.Maps;

namespace Lustra.Capture.Flat.Sets;

/// <summary>How sets that were fitted beside a trial's maps predict what the trial did not see.</summary>
/// <param name="Scores">Theirs, and their gain over the trial's maps.</param>
/// <param name="Count">How many they were.</param>
/// <param name="IsDivided">Whether they were more than the fewest.</param>
internal sealed record SetTrial(MeasuredSets Scores, int Count, bool IsDivided)
{
    // Fewer pixels than this do not sample a highlight.
    private const int LeastPixels = 32 * 32;

    // Maps that predict this well are within a level or two of 8 bits, which is noise.
    private const double Noise = 45;

    // What one set may lose, and still be worth having as the material of a uniform sample.
    private const double MostLoss = 0.5;

    // What more regions must gain over the fewest.
    private const double LeastEdge = 0.05;

    /// <summary>Null where sets have nothing to add, or the photographs had no single lamps.</summary>
    public static SetTrial? Of(Validation trial, double byMaps, int threads, ProgressScope progress)
    {
        var (seen, unseen, grid, _) = trial;
        if (Lighting.CountOf(seen.Rig) == 0 || grid.Width * grid.Height < LeastPixels || byMaps > Noise)
        {
            return null;
        }

        var search = new RegionSearch(seen, grid);
        SetTrial Try(Regions regions)
        {
            Brdf material = search.Fit(regions, threads).ReadBack(grid, threads);
            double psnr = Prediction.PsnrOf(trial.By(rig => SetMaterial.Render(material, grid, rig, threads), threads));
            return new(new(psnr, Math.Round(psnr - byMaps, 2)), regions.Count, regions != search.Fewest);
        }

        // Where a highlight is not GGX, the maps' roughness follows the lights, and so may a split. Only photographs
        // that the maps did not see can tell that from a second material.
        SetTrial fewest = Try(search.Fewest);
        Regions divided = search.Divide(threads, progress);
        return divided != search.Fewest && Try(divided) is var more && more.Scores.Psnr > fewest.Scores.Psnr + LeastEdge
            ? more
            : fewest;
    }

    /// <summary>The sets of the whole capture, fitted in the same way; null if the trial found them no use.</summary>
    public SetMaterial? Keep(Shoot shoot, TexelGrid grid, int threads, ProgressScope progress)
    {
        if (!Scores.Gains && !(Count == 1 && Scores.Gain > -MostLoss))
        {
            return null;
        }

        var search = new RegionSearch(shoot, grid);
        return search.Fit(IsDivided ? search.Divide(threads, progress) : search.Fewest, threads);
    }
}
