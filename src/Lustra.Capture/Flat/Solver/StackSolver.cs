using Lustra.Capture.Flat.Pictures;
using Lustra.Capture.Flat.Rigs;

namespace Lustra.Capture.Flat.Solver;

/// <summary>Drives the solver for photographs that see every pixel under several lights.</summary>
internal static class StackSolver
{
    /// <summary>
    /// Everything but the finest detail is solved at this width, whatever that of the maps, so that maps of all sizes
    /// agree.
    /// </summary>
    public const int WorkingWidth = 512;

    public static MapSolver Solve(Rig rig, Shot[] shots, int threads, ProgressScope progress)
    {
        double coarseShare = shots[0].Width > WorkingWidth ? 0.5 : 1;
        var solver = new MapSolver(rig, Array.ConvertAll(shots, shot => shot.NoWiderThan(WorkingWidth)), threads);
        var (classes, shared) = SolveCoarse(solver, threads, progress.Part(0, coarseShare));
        Findings findings = solver.Findings with
        {
            OpenRoughness = shared.OpenShare(Texel.Roughness),
            OpenSlopes = MathF.Max(shared.OpenShare(Texel.SlopeX), shared.OpenShare(Texel.SlopeY)),
        };
        bool isRaised = RaiseClippedMetal(solver, classes, shared);
        if (shots[0].Width > WorkingWidth)
        {
            solver = FineDetail.Add(solver, classes, shared.Priors, shots, threads, progress.Part(coarseShare, 1));
        }

        solver.Findings = findings with { IsMetalRaised = isRaised };
        return solver;
    }

    private static (PixelClasses, SharedFit) SolveCoarse(MapSolver solver, int threads, ProgressScope progress)
    {
        static float[] Loose(float slope) => MapSolver.Deviations(0.3f, 0.1f, slope);

        float[] usual = MapSolver.Deviations(0.1f, 0.1f, 0.05f);
        int drawn = Math.Clamp(300_000 / (solver.Rig.Count * solver.Rig.Effort), 2048, 32768);

        // The first classes are by colour alone. The second use a first fit, which tells gloss from matte of one
        // colour, and how steep the relief is. Slopes that are freer than they need be would hide the exposures.
        var classes = new PixelClasses(PixelFeatures.OfColor(solver.Grid), most: 12, drawn / 4);
        SharedFit shared = solver.Calibrate(classes, Loose(MetalTest.FreeSlope), isFirst: true, progress.Part(0, 0.1));
        shared.LearnSpread(rounds: 2, usual);
        solver.FitPixels(classes, shared.Priors, progress.Part(0.1, 0.3));
        classes = new(PixelFeatures.OfFit(solver.Grid, threads), Math.Min(32, drawn / 256), drawn, tolerance: 0.02f)
        {
            Overlap = 4,
        };
        float slope = solver.Grid.Rasters[Texel.SlopeX..].Average(slopes => slopes.Map(MathF.Abs).Mean());
        shared = solver.Calibrate(
            classes,
            Loose(Math.Clamp(1.25f * slope, 0.02f, 0.15f)),
            isFirst: false,
            progress.Part(0.3, 0.45)
        );
        float factor = shared.BrightenMetal();
        shared.LearnSpread(rounds: 5, usual);
        solver.Adopt(shared, factor * shared.Rescale());
        solver.FitSurface(classes, shared.Priors, rounds: 1, progress.Part(0.45, 1));
        return (classes, shared);
    }

    // Most of a metal's light is in its highlight. Where that is clipped, a dark and rough metal fits the rest a little
    // better than the true one, whose lobe has longer tails than GGX. So it is raised, and its roughness fitted again.
    private static bool RaiseClippedMetal(MapSolver solver, PixelClasses classes, SharedFit shared)
    {
        float[] metallic = solver.Grid.Rasters[Texel.Metallic].Values;
        int Count(Func<int, bool> isCounted) =>
            Enumerable.Range(0, metallic.Length).Count(i => metallic[i] == 1 && isCounted(i));

        if (
            shared.Brightness.ForMetal < 1.2f
            || Count(i => solver.Shots.Any(shot => shot[i].Min < 0)) < Count(_ => true) / 3
        )
        {
            return false;
        }

        float factor = shared.RaiseMetal();
        solver.FitPixels(
            pixels =>
            {
                Texel texel = solver.Grid.Read(pixels);
                Mask isMetal = texel[Texel.Metallic] > 0.5f;
                TexelPrior prior = classes.Blend(pixels, shared.Priors, Where(isMetal, Wide.One));
                prior.SetMetallic(texel[Texel.Metallic]);
                TexelPrior held = prior.HoldingColorOf(texel.Times(factor));
                Texel.Take(isMetal, held.Mean, prior.Mean);
                Texel.Take(isMetal, held.Precision, prior.Precision);
                return prior;
            },
            default
        );
        return true;
    }
}
