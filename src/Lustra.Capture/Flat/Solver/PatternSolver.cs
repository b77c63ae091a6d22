using Lustra.Capture.Flat.Pictures;
using Lustra.Capture.Flat.Rigs;

namespace Lustra.Capture.Flat.Solver;

/// <summary>
/// Solves two shots whose finish or normals follow the pattern, after Aittala, Weyrich and Lehtinen 2015. The classes
/// are the like points of the photograph without flash.
/// </summary>
internal static class PatternSolver
{
    // With a loose prior each pixel would explain the highlight by its own colour, so at first the prior is tight.
    private static readonly float[] Tight = MapSolver.Deviations(0.2f, 0.01f, 0.01f);

    /// <summary>The flash is refined on the small shots, so that it does not depend on the size of the maps.</summary>
    public static MapSolver Solve(
        TwoShotRig rig,
        FlashFit fit,
        Shot[] shots,
        Shot[] small,
        int threads,
        ProgressScope progress
    )
    {
        (MapSolver, PixelClasses, SharedFit) Calibrated(TwoShotRig start, Shot[] pair, ProgressScope part)
        {
            var fresh = new MapSolver(start, pair, threads);
            var like = new PixelClasses(
                PixelFeatures.OfPattern(Guide(pair)),
                most: Math.Clamp(pair[0].Width * pair[0].Height / 1024, 4, 256),
                drawn: 65536,
                isTypical: i => pair[1][i].IsFinite
            );
            return (fresh, like, fresh.Calibrate(like, Tight, isFirst: true, part));
        }

        // The flash is first refined as if for paint, from which the classes of an all-metal sample seldom recover.
        rig = fit.IsMetal ? rig with { IsMetal = true } : rig;
        var (solver, classes, shared) = Calibrated(rig, small, progress.Part(0, 0.2));
        (rig, ScaleSource scale) = ((TwoShotRig)solver.Rig, solver.Findings.Scale);
        rig = rig.WithFlash([.. rig.Unknowns[..TwoShotRig.FlashUnknowns].Select(one => one.Value)]);
        if (small[0] != shots[0])
        {
            (solver, classes, shared) = Calibrated(rig, shots, progress.Part(0.2, 0.4));
        }

        // The material repeats, so any low-frequency residual comes from uneven light, and is divided out.
        solver.FitPixels(classes, shared.Priors, progress.Part(0.4, 0.5));
        Image expected = solver.Grid.Render(solver.Rig, threads)[0];
        solver.Shots = [EvenLight.Matched(shots[0], expected), shots[1]];
        shared = solver.Calibrate(classes, Tight, isFirst: false, progress.Part(0.5, 0.6));
        shared.LearnSpread(rounds: 6, MapSolver.Deviations(0.05f, 0.05f, 0.04f));
        solver.Adopt(shared, shared.Rescale());
        solver.Shots = [WithoutHotSpot(solver.Shots[0], fit), shots[1]];
        solver.FitSurface(classes, shared.Priors, rounds: 2, progress.Part(0.6, 1));
        EvenOut(solver.Grid);
        solver.Findings = new()
        {
            Scale = solver.Findings.Scale == ScaleSource.Metal ? ScaleSource.Metal : scale,
            OpenMetallic = fit.MayBeMetal ? 1 : 0,
        };
        return solver;
    }

    // A sharp highlight shows far more of a pixel than the flash does elsewhere, which would leave a patch. So the
    // pixels there take what their classes have learnt.
    private static Shot WithoutHotSpot(Shot flash, FlashFit fit)
    {
        Vector2 spot = fit.Spot;
        float lobe = fit.Roughness * fit.Roughness * fit.Rig.Camera.Z,
            radius = fit.Roughness > 0.4f ? 0 : MathF.Min(0.04f + (1.5f * lobe), FlashColors.WidestSpot);
        return flash.Times(i =>
            new(Vector2.Distance(TexelGrid.PlaceOf(i, flash.Width, flash.Height), spot) < radius ? float.NaN : 1)
        );
    }

    // The square roots of the colours without flash. Where that is missing, the flash's picture stands in, evened out.
    private static Raster[] Guide(Shot[] shots)
    {
        Raster[] flash = EvenLight.Channels(shots[0]),
            room = EvenLight.Channels(shots[1]);
        Raster Channel(int c)
        {
            Raster standIn = EvenLight.Standardized(flash[c].Map(MathF.Sqrt)),
                own = room[c].Map(MathF.Sqrt);
            float mean = own.Mean(),
                variance = own.Values.Average(v => (v - mean) * (v - mean)),
                contrast = MathF.Sqrt(variance / (standIn.Values.Average(v => v * v) + 1e-9f));
            return Raster.Of(own.Width, own.Height, i =>
                shots[1][i].IsFinite ? own.Values[i] : mean + (contrast * standIn.Values[i])
            );
        }

        return [Channel(0), Channel(1), Channel(2)];
    }

    // Removes low frequencies, which no map of a repeating material has.
    private static void EvenOut(TexelGrid grid)
    {
        foreach (int i in Enumerable.Range(0, Texel.Count).Where(i => i != Texel.Metallic))
        {
            Raster raster = grid.Rasters[i];
            float mean = i < Texel.SlopeX ? raster.Mean() : 0;
            raster =
                i < Texel.Metallic
                    ? raster.Zip(EvenLight.Correction(raster.Map(root => root * root)), (v, by) => v * MathF.Sqrt(by))
                    : raster.Zip(EvenLight.Trend(raster), (value, trend) => value - trend + mean);
            grid.Rasters[i] = raster.Bounded(i);
        }
    }
}
