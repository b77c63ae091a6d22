using Lustra.Capture.Flat.Methods;
using Lustra.Capture.Flat.Pictures;
using Lustra.Capture.Flat.Rigs;
using Lustra.Capture.Flat.Solver;

namespace Lustra.Capture.Flat;

/// <summary>The maps of a capture, and every sound photograph as they render it.</summary>
/// <param name="Shoot">What the maps were fitted to.</param>
/// <param name="Solver">What found them.</param>
/// <param name="Grid">The maps, as they are saved.</param>
/// <param name="Shown">All sound photographs with their solved rig, at the size of the predictions.</param>
/// <param name="ShownGrid">The maps at that size.</param>
/// <param name="Predictions">One for each of those photographs.</param>
internal sealed record Solved(
    Shoot Shoot,
    MapSolver Solver,
    TexelGrid Grid,
    Shoot Shown,
    TexelGrid ShownGrid,
    Prediction[] Predictions
)
{
    // Wider predictions would take more time and memory than the solve.
    private const int WidestPrediction = 1024;

    /// <summary>The photographs that were fitted, with the solver's rig, at the size of the predictions.</summary>
    public Shoot Seen =>
        Shoot with
        {
            Shots = Array.ConvertAll(Shoot.Shots, shot => Shown.Shots.First(small => small.Path == shot.Path)),
            Rig = Solver.Rig,
        };

    /// <summary>Fits the maps to the photographs that are wanted and sound.</summary>
    public static Solved Of(FlatFolder files, Shoot all, Shoot wanted, int size, ProgressScope progress)
    {
        Shoot sound = PhotoChecks.Sound(files, wanted);
        Solved solved = Solve(files, all, sound, size, progress);
        if (solved.Shown.Rig is not FlashRig)
        {
            return solved;
        }

        // Detecting a flash that did not fire needs the solved maps, so solve again if any photograph is rejected.
        Prediction PredictionOf(Shot shot) => solved.Predictions.First(one => one.Name == shot.Name);

        (string, Prediction)[] pairs = [.. sound.Shots.Select(shot => (shot.Path, PredictionOf(shot)))];
        PhotoChecks.CheckFlashes(files, pairs, new FlatMaps(solved.ShownGrid).Picture(0));
        Shoot lit = PhotoChecks.WithoutFaults(files, sound, wanted.Shots.Length);
        return lit == sound ? solved : Solve(files, all, lit, size, progress.Silent());
    }

    /// <summary>The photographs that the user left out are scored from the maps themselves.</summary>
    /// <param name="leftOut">Their indices in <see cref="Shown"/>.</param>
    public Validation LeavingOut(int[] leftOut)
    {
        Shoot unseen = Shown.Only(leftOut);
        return new(Seen, unseen, ShownGrid, Wording.List(unseen.Shots.Select(shot => shot.Name), most: 8));
    }

    private static Solved Solve(FlatFolder files, Shoot all, Shoot shoot, int size, ProgressScope progress)
    {
        FlatOptions options = files.Options;
        all = all.Where(shot => !files.Faults.Has(shot.Path));
        if (options.Albedo is { } albedo)
        {
            shoot = shoot.WithAlbedo(albedo, options.Threads, progress.Silent());
        }

        shoot = size <= StackSolver.WorkingWidth ? shoot.NoWiderThan(StackSolver.WorkingWidth) : shoot;
        MapSolver solver = shoot.Solve(options.Threads, progress);
        int height = Math.Max((int)Math.Round((double)solver.Grid.Height * size / solver.Grid.Width), 1);
        TexelGrid sized = solver.Grid.Resized(size, height),
            grid = new FlatMaps(options.Albedo is { } mean ? sized.WithMeanColor(mean) : sized).ToGrid();
        Rig rig = all.Shots.Length > shoot.Shots.Length ? all.Rig.Calibrated(solver.Rig) : solver.Rig;
        Shoot shown = all.NoWiderThan(Math.Min(size, WidestPrediction)) with { Rig = rig };
        TexelGrid small = grid.Resized(shown.Shots[0].Width, shown.Shots[0].Height);
        return new(shoot, solver, grid, shown, small, Validation.Predict(small, rig, shown.Shots, options.Threads));
    }
}
