using Lustra.Capture.Flat.Pictures;
using Lustra.Capture.Flat.Rigs;

namespace Lustra.Capture.Flat.Solver;

/// <summary>
/// Solves one flash photograph of a material that repeats. The flash and the material's mean are fitted first, and the
/// sample is taken to have one finish unless a photograph without flash shows more.
/// </summary>
internal static class RepeatingSolver
{
    /// <summary>The shots are the one with flash and, if there is one, the one without.</summary>
    public static MapSolver Solve(TwoShotRig rig, Shot[] shots, int threads, ProgressScope progress)
    {
        bool isAlone = shots.Length == 1;
        shots = isAlone ? shots : [shots[0], Evened(shots[1])];
        Shot[] small = Array.ConvertAll(shots, shot => shot.NoWiderThan(FlashFit.Width));
        Raster[]? pattern = isAlone ? null : Array.ConvertAll(EvenLight.Channels(small[1]), OverMean);
        FlashFit fit = FlashProblem.Solve(rig, small[0], pattern, threads);
        progress.Report(0.1);
        FlashColors overview = new(fit, small[0]);
        RoomColors? room = isAlone ? null : new(overview, small[1]);
        if (room?.HasOneFinish(fit.Roughness) == false)
        {
            return PatternSolver.Solve(rig.Loosened(fit.Rig), fit, shots, small, threads, progress.Part(0.1, 1));
        }

        OneFinish finish = new(fit, overview, small[0] == shots[0] ? overview : new(fit, shots[0]), threads);
        progress.Report(0.4);
        Raster[] maps = room is null ? finish.Alone() : finish.With(room, shots[1]);
        TexelGrid grid = new([.. maps.Select(TexelRasters.Bounded)]);
        progress.Report(1);
        return new(isAlone ? fit.Rig : fit.Rig.WithRoom(WhiteOf(small[1], grid, fit)), shots, grid, threads)
        {
            Findings = new()
            {
                Scale =
                    fit.IsMetal ? ScaleSource.Metal
                    : fit.Roughness < 0.6f && overview.Core == 0 ? ScaleSource.Highlight
                    : ScaleSource.Exposure,
                OpenMetallic = fit.MayBeMetal ? 1 : 0,
            },
        };
    }

    private static Raster OverMean(Raster raster)
    {
        float mean = raster.Mean();
        return raster.Map(value => (value + 1e-4f) / (mean + 1e-4f));
    }

    // What a white sample would give in the room's light.
    private static Rgb WhiteOf(Shot room, TexelGrid grid, FlashFit fit)
    {
        Rgb albedo = grid.MeanColor + new Rgb(fit.IsMetal ? 1e-4f : FlashFit.Gloss);
        float[] means = Array.ConvertAll(EvenLight.Channels(room), channel => channel.Mean());
        return new(means[0] / albedo.R, means[1] / albedo.G, means[2] / albedo.B);
    }

    private static Shot Evened(Shot shot)
    {
        Raster[] factors = Array.ConvertAll(EvenLight.Channels(shot), EvenLight.Correction);
        return shot.Times(i => new(factors[0].Values[i], factors[1].Values[i], factors[2].Values[i]));
    }
}
