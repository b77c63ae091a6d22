using Lustra.Capture.Flat.Pictures;
using Lustra.Capture.Flat.Rigs;

namespace Lustra.Capture.Flat.Solver;

/// <summary>
/// Drives the solver for one flash photograph of a material that repeats, after Aittala, Weyrich and Lehtinen 2015.
/// The classes come from the photograph without flash, or from the flash's own with its light evened out.
/// </summary>
internal static class RepeatingSolver
{
    /// <summary>The shots are the one with flash and, if there is one, the one without.</summary>
    public static MapSolver Solve(TwoShotRig rig, Shot[] shots, int threads, ProgressScope progress)
    {
        bool hasGuide = shots.Length == 2;
        shots = hasGuide ? [shots[0], Evened(shots[1])] : shots;
        var solver = new MapSolver(rig, shots, threads);
        int pixels = solver.Grid.Width * solver.Grid.Height;
        Raster[] guide = Guide(shots);

        // With one photograph, detail whose direction follows that of the flash is taken for shaded bumps, and any
        // other for colour.
        bool isRelief =
            !hasGuide
            && EvenLight.Radiality(PhaseCorrelation.Detail(shots[0].Lightness()), rig.Camera.AsVector2()) > 0.12f;
        var classes = new PixelClasses(
            isRelief ? PixelFeatures.OfPaint(guide) : PixelFeatures.OfPattern(guide),
            most: isRelief ? 8 : Math.Clamp(pixels / 1024, 4, 256),
            drawn: 65536,
            isTypical: i => shots[^1][i].IsFinite,
            tolerance: isRelief ? 0.05f : 0
        );

        // With a loose prior each pixel would explain the highlight by its own colour, so at first the prior is tight.
        float[] tight = MapSolver.Deviations(hasGuide ? 0.2f : 0.01f, 0.01f, 0.01f, 0.01f);
        SharedFit shared = solver.Calibrate(classes, tight, isFirst: true, progress.Part(0, 0.4));

        // The material repeats, so any low-frequency residual comes from uneven light, and is divided out.
        solver.FitPixels(classes, shared.Priors, progress.Part(0.4, 0.5));
        Image expected = solver.Grid.Render(solver.Rig, threads)[0];
        solver.Shots = [EvenLight.Matched(shots[0], expected), .. shots[1..]];
        shared = solver.Calibrate(classes, tight, isFirst: false, progress.Part(0.5, 0.6));
        if (isRelief)
        {
            foreach (ref TexelPrior prior in shared.Priors.AsSpan())
            {
                ResolveFacets(ref prior);
            }
        }
        else
        {
            shared.LearnSpread(rounds: 6, MapSolver.Deviations(0.05f, 0.01f, 0.05f, 0.04f));
        }

        solver.FitSurface(classes, shared.Priors, rounds: 2, progress.Part(0.6, 1));
        EvenOut(solver.Grid);
        for (int i = Texel.SlopeX; isRelief && i < Texel.Count; i++)
        {
            // Glints show only the slopes that face the flash, which would bias the surface into a cone under it.
            Raster slope = solver.Grid.Rasters[i];
            solver.Grid.Rasters[i] = slope.Zip(slope.Blurred(slope.Width / 100f), (own, mean) => own - mean);
        }

        return solver;
    }

    // The class's roughness comes from both its bumps and its finish. This moves the bumps' part into the variance of
    // each pixel's slopes.
    private static void ResolveFacets(ref TexelPrior prior)
    {
        float roughness = prior.Mean[Texel.Roughness][0];
        prior.Mean[Texel.Roughness] *= 0.8f;

        // Most of what the class took for noise was glints, which the slopes must now explain.
        prior.NoisePrecision *= 30;
        float slope = Math.Clamp(0.7f * roughness * roughness, 0.05f, 0.3f);
        prior.SetCovariance(TexelMatrix.OfDeviations(MapSolver.Deviations(0.01f, 0.005f, 0.01f, slope)));
    }

    // The square roots of the colours without flash. Where that is missing, the flash's picture stands in, evened out.
    private static Raster[] Guide(Shot[] shots)
    {
        Raster[] flash = EvenLight.Channels(shots[0]),
            room = shots.Length == 1 ? flash : EvenLight.Channels(shots[1]);
        Raster Channel(int c)
        {
            Raster standIn = EvenLight.Standardized(flash[c].Map(MathF.Sqrt)),
                own = room[c].Map(MathF.Sqrt);
            float mean = own.Mean(),
                variance = own.Values.Average(v => (v - mean) * (v - mean)),
                contrast = shots.Length == 1 ? 1 : MathF.Sqrt(variance / (standIn.Values.Average(v => v * v) + 1e-9f));
            return Raster.Of(own.Width, own.Height, i =>
                shots.Length == 2 && shots[1][i].IsFinite ? own.Values[i] : mean + (contrast * standIn.Values[i])
            );
        }

        return [Channel(0), Channel(1), Channel(2)];
    }

    private static Shot Evened(Shot shot)
    {
        Raster[] factors = Array.ConvertAll(EvenLight.Channels(shot), EvenLight.Correction);
        return shot.Times(i => new(factors[0].Values[i], factors[1].Values[i], factors[2].Values[i]));
    }

    // Removes low frequencies, which no map of a repeating material has.
    private static void EvenOut(TexelGrid grid)
    {
        for (int i = 0; i < Texel.Count; i++)
        {
            Raster raster = grid.Rasters[i];
            float mean = i < Texel.SlopeX ? raster.Mean() : 0;
            raster =
                i < Texel.Metallic
                    ? raster.Zip(EvenLight.Correction(raster.Map(root => root * root)), (v, by) => v * MathF.Sqrt(by))
                    : raster.Zip(EvenLight.Trend(raster), (value, trend) => value - trend + mean);
            var (least, most) = (Texel.Least[i], Texel.Most[i]);
            grid.Rasters[i] = raster.Map(value => Math.Clamp(value, least, most));
        }
    }
}
