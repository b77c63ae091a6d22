using Lustra.Capture.Flat.Methods;
using Lustra.Capture.Flat.Pictures;
using Lustra.Capture.Flat.Rigs;
using Lustra.Capture.Flat.Solver;

namespace Lustra.Capture.Flat;

/// <summary>Hold-out validation: scores a capture by a second, low-resolution solve on part of the data.</summary>
internal static class Validation
{
    private const int Width = 256;

    /// <summary>Re-renders each of the rig's photographs from the maps.</summary>
    public static Prediction[] Predict(TexelGrid grid, Rig rig, Shot[] shots, int threads)
    {
        // A few at a time, as all the renderings together would take more memory than the solve.
        int together = rig is TwoShotRig ? rig.Count : Math.Clamp(5_000_000 / (grid.Width * grid.Height), 1, rig.Count);
        int previewSide = shots.Length > 24 ? 160 : 320;
        Prediction[] PredictSome(int[] some)
        {
            Image[] renderings = grid.Render(some.Length == rig.Count ? rig : rig.Only(some), threads);
            return Workers.Map(some.Length, threads, i =>
                new Prediction(shots[some[i]], renderings[i], previewSide)
                {
                    Light = rig.LightOf(some[i]),
                    Camera = rig.CameraOf(some[i]),
                }
            );
        }

        return [.. Enumerable.Range(0, shots.Length).Chunk(together).SelectMany(PredictSome)];
    }

    /// <summary>The held-out predictions and a description of them; empty with too few photographs.</summary>
    public static (Prediction[] HeldOut, string Words) Run(Shoot shoot, int threads, ProgressScope progress)
    {
        int count = shoot.Shots.Length,
            least = shoot.Rig switch
            {
                TwoShotRig => 2,
                LampRig => 4,
                _ => 3,
            };
        if (count < least)
        {
            return ([], "");
        }

        shoot = shoot.NoWiderThan(Width);
        string size = $"at {shoot.Shots[0].Width} pixels";
        if (shoot.Rig is TwoShotRig)
        {
            return (WithoutPatches(shoot, threads, progress), $"a sixth of {shoot.Shots[0].Name}, in patches, {size}");
        }

        int[] all = [.. Enumerable.Range(0, count)],
            hidden = [.. all.Where(HoldOut.IsHeldOut).DefaultIfEmpty(count - 1)];
        MapSolver trial = shoot.Only([.. all.Except(hidden)]).Solve(threads, progress);
        Shoot unseen = shoot.Only(hidden);
        return (
            Predict(new FlatMaps(trial.Grid).ToGrid(), unseen.Rig.Calibrated(trial.Rig), unseen.Shots, threads),
            $"{Wording.List(unseen.Shots.Select(shot => shot.Name), most: 8)}, {size}"
        );
    }

    // The only flash photograph cannot be held out, so hold out patches of it. The no-flash one still covers them.
    private static Prediction[] WithoutPatches(Shoot shoot, int threads, ProgressScope progress)
    {
        Shot flash = shoot.Shots[0];
        int side = Math.Max(flash.Width / 16, 1);
        Shot Hiding(bool patches) =>
            flash.Times(i =>
                new(HoldOut.IsHeldOut((i % flash.Width / side) + (i / flash.Width / side)) == patches ? float.NaN : 1)
            );

        MapSolver trial = (shoot with { Shots = [Hiding(patches: true), shoot.Shots[1]] }).Solve(threads, progress);
        Image rendering = new FlatMaps(trial.Grid).ToGrid().Render(trial.Rig, threads)[0];
        return
        [
            new(Hiding(patches: false), rendering) { Light = trial.Rig.LightOf(0), Camera = trial.Rig.CameraOf(0) },
        ];
    }
}
