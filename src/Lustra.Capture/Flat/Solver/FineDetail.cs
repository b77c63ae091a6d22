using Lustra.Capture.Flat.Pictures;

namespace Lustra.Capture.Flat.Solver;

/// <summary>
/// Carries a solve to larger photographs. They add detail, and change nothing that the solve could see.
/// </summary>
internal static class FineDetail
{
    /// <summary>Each pixel is fitted about the coarse maps, with the covariance of the class that it lies in.</summary>
    public static MapSolver Add(
        MapSolver coarse,
        PixelClasses classes,
        TexelPrior[] priors,
        Shot[] shots,
        int threads,
        ProgressScope progress
    )
    {
        var (width, height) = (shots[0].Width, shots[0].Height);
        TexelGrid small = coarse.Grid;
        var fine = new MapSolver(coarse.Rig, shots, small.Resized(width, height), threads);
        Raster metal = MetalMask.Sharpened(fine.Grid.Rasters[Texel.Metallic]);
        TexelPrior PriorOf(WideInt pixels)
        {
            WideInt under = default;
            for (int lane = 0; lane < Lanes; lane++)
            {
                var (y, x) = Math.DivRem(pixels[lane], width);
                Lane(ref under, lane) = (y * small.Height / height * small.Width) + (x * small.Width / width);
            }

            Wide metallic = Gather(metal.Values, pixels);
            TexelPrior prior = classes.Blend(under, priors, metallic);
            prior.Mean = fine.Grid.Read(pixels);
            prior.SetMetallic(metallic);
            return prior;
        }

        fine.FitPixels(PriorOf, progress, triesMean: false);
        Anchor(fine.Grid, small);
        return fine;
    }

    // Makes the colour and the roughness shrink to the coarse ones again.
    private static void Anchor(TexelGrid fine, TexelGrid coarse)
    {
        TexelGrid shrunk = fine.Resized(coarse.Width, coarse.Height);
        foreach (int i in (int[])[0, 1, 2, Texel.Roughness])
        {
            Raster miss = coarse.Rasters[i].Zip(shrunk.Rasters[i], (wanted, found) => wanted - found);
            Raster correction = TexelGrid.Resized(miss, fine.Width, fine.Height);
            fine.Rasters[i] = fine.Rasters[i].Zip(correction, (value, by) => value + by).Bounded(i);
        }
    }
}
