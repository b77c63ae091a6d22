using Lustra.Capture.Flat.Methods;
using Lustra.Capture.Flat.Pictures;
using Lustra.Capture.Flat.Rigs;
using Lustra.Capture.Flat.Solver;

namespace Lustra.Capture.Flat;

/// <summary>Makes the maps of a material from photographs of a flat sample.</summary>
public static class FlatCapture
{
    /// <summary>Detects the capture method, reads and checks the photographs, and solves for the maps.</summary>
    /// <param name="folder">The photographs of one sample, or the path of a single flash photograph.</param>
    /// <param name="options">What is known of them; null to work it all out.</param>
    /// <param name="progress">Receives the fraction that is done, from 0 to 1.</param>
    /// <param name="cancellationToken">Cancels the capture.</param>
    /// <exception cref="LustraException">
    /// A file is unusable, the photographs suit no way of shooting, or too few of them are sound.
    /// </exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static FlatResult Run(
        string folder,
        FlatOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(folder);
        options ??= new();
        options.Validate();
        var whole = new ProgressScope(progress, cancellationToken);
        var files = new FlatFolder(
            folder,
            options
        );
        FlatMethod method = files.Method;
        NoteUnused(files, method);
        Shoot all = Read(files, method, whole.Part(0, 0.2)).Normalized() with { IsMetal = options.IsMetal };
        int size = options.Size ?? all.Shots[0].Width;
        string[] spared = LeftOut(files, all);
        Shoot wanted = all.Where(shot => !spared.Contains(shot.Path)),
            sound = PhotoChecks.Sound(files, wanted);
        Solved solved = Solve(files, all, sound, size, whole.Part(0.2, 0.8));

        // Detecting a flash that did not fire needs the solved maps, so solve again if any photograph is rejected.
        if (solved.Rig is FlashRig)
        {
            Prediction Of(Shot shot) => solved.Predictions.First(one => one.Name == shot.Name);

            (string, Prediction)[] pairs = [.. sound.Shots.Select(shot => (shot.Path, Of(shot)))];
            PhotoChecks.CheckFlashes(files, pairs, solved.Maps.Picture(0));
            Shoot lit = PhotoChecks.WithoutFaults(files, sound, wanted.Shots.Length);
            solved = lit == sound ? solved : Solve(files, all, lit, size, whole.Silent());
        }

        var (shoot, solver, _, grid, rig, predictions) = solved;
        all = all.Where(shot => !files.Faults.Has(shot.Path));
        int[] leftOut = [.. Enumerable.Range(0, all.Shots.Length).Where(i => spared.Contains(all.Shots[i].Path))];
        Validation? trial = leftOut.Length > 0
            ? LeavingOut(all with { Rig = rig }, leftOut, solved)
            : Validation.Of(shoot, size, options.Threads, whole.Part(0.85, 1));
        Prediction[] heldOut = trial?.ByMaps(options.Threads) ?? [];
        float? width = all.Width ?? options.Width;
        if (rig is FlashRig flashes && flashes.Zoom.Leeway > Unknown.Known.Leeway)
        {
            width /= flashes.Magnification;
            files.Note(
                Code.WidthGuessed,
                $"The picture's width is found from its highlights, as {width:G3} in the "
                    + $"unit of {PositionsMethod.FileName}. {FlatOption.Width} overrules that."
            );
        }

        var (tiled, share) = options.Tiles ? Seamless.Of(grid.Rasters) : (grid.Rasters, Vector2.One);
        Vector2 shape = new(1, (float)grid.Height / grid.Width);
        float? meters = SampleSize.MetersOf(files, width, rig);
        whole.Finish();
        return new()
        {
            Maps = new(new(tiled))
            {
                Meters = meters * shape * share,
                Tiles = options.Tiles,
                Threads = options.Threads,
                HeldOut = heldOut.MinBy(one => Math.Abs(one.Psnr - Prediction.PsnrOf(heldOut))),
            },
            Method = method,
            Width = width * share.X,
            Photographs =
            [
                .. predictions.Select(
                    (one, i) => (one.Name, rig.CameraOf(i) * (width ?? 1), one.Psnr, leftOut.Contains(i))
                ),
            ],
            Encoding = files.Encoding,
            Scale = Undetermined.ScaleOf(shoot, solver.Findings),
            Undetermined = [.. Undetermined.Of(shoot, solver.Findings)],
            TextureScore = trial is null ? null : Prediction.PsnrOf(trial.ByTexture(options.Threads)),
            Warnings = [.. files.Warnings],
            Advice = [.. FlatAdvice.Next(shoot, solver.Rig, grid)],
            Name = Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder))),
            Options = options,
            Predictions = predictions,
            HeldOut = heldOut,
            HeldOutWords = trial?.Words ?? "",
        };
    }

    // Fits the maps to `shoot`, and re-renders every photograph of `all` that has no fault.
    private static Solved Solve(FlatFolder files, Shoot all, Shoot shoot, int size, ProgressScope progress)
    {
        FlatOptions options = files.Options;
        all = all.Where(shot => !files.Faults.Has(shot.Path));
        if (options.Albedo is { } albedo)
        {
            shoot = shoot.WithAlbedo(albedo, options.Threads, progress.Silent());
        }

        MapSolver solver = shoot.Solve(options.Threads, progress);
        int height = Math.Max((int)Math.Round((double)solver.Grid.Height * size / solver.Grid.Width), 1);
        TexelGrid sized = solver.Grid.Resized(size, height);
        var maps = new FlatMaps(options.Albedo is { } mean ? sized.WithMeanColor(mean) : sized);
        TexelGrid grid = maps.ToGrid();
        Rig rig = all.Shots.Length > shoot.Shots.Length ? all.Rig.Calibrated(solver.Rig) : solver.Rig;
        Shot[] shots = all.NoWiderThan(size).Shots;
        TexelGrid likeShots = grid.Resized(shots[0].Width, shots[0].Height);
        return new(shoot, solver, maps, grid, rig, Validation.Predict(likeShots, rig, shots, options.Threads));
    }

    // The photographs that the user left out are scored from the maps themselves.
    private static Validation LeavingOut(Shoot all, int[] leftOut, Solved solved)
    {
        Shoot unseen = all.Only(leftOut).NoWiderThan(solved.Grid.Width);
        return new(
            (solved.Shoot with { Rig = solved.Solver.Rig }).NoWiderThan(solved.Grid.Width),
            unseen,
            solved.Grid.Resized(unseen.Shots[0].Width, unseen.Shots[0].Height),
            Wording.List(unseen.Shots.Select(shot => shot.Name), most: 8)
        );
    }

    private static Shoot Read(FlatFolder files, FlatMethod method, ProgressScope progress) =>
        method switch
        {
            FlatMethod.TwoShot => TwoShotMethod.Read(files, progress),
            FlatMethod.Positions => PositionsMethod.Read(files, progress),
            FlatMethod.Markers => MarkersMethod.Read(files, progress),
            FlatMethod.Lamp => LampMethod.Read(files, progress),
            FlatMethod.Screen => ScreenMethod.Read(files, progress),
            _ => throw new ArgumentOutOfRangeException(nameof(method)),
        };

    private static void NoteUnused(FlatFolder files, FlatMethod method)
    {
        FlatOptions options = files.Options;
        bool usesLens = method is FlatMethod.TwoShot or FlatMethod.Markers;
        (OptionName Name, bool IsUnused)[] given =
        [
            (FlatOption.FocalLength, options.FocalLength is not null && !usesLens),
            (FlatOption.Lights, options.Lights is not null && method != FlatMethod.Lamp),
            (FlatOption.Chrome, options.Chrome is not null && method != FlatMethod.Lamp),
        ];
        foreach (var (name, _) in given.Where(option => option.IsUnused))
        {
            files.Note(Code.OptionUnused, $"{name} makes no difference with {FlatOption.Method.Is(method)}.");
        }
    }

    // The paths of the photographs that the user holds out of the fit, except those already rejected as faulty.
    private static string[] LeftOut(FlatFolder files, Shoot shoot)
    {
        string Find(string name) =>
            Array.Find(shoot.Shots, shot => FlatFolder.Names(name, shot.Name))?.Path
            ?? throw files.Error(
                Code.BadOption,
                $"{FlatOption.LeftOut} names '{Wording.Excerpt(name)}', which is not among the photographs in "
                    + $"use. Is it {Wording.Nearest(name, shoot.Shots.Select(shot => shot.Name))}?"
            );

        bool IsSound(string name) => !files.Faults.Names.Any(file => FlatFolder.Names(name, file));

        string[] found = [.. files.Options.LeftOut.Where(IsSound).Select(Find).Distinct()];
        return found.Length == 0 || shoot.Shots.Length - found.Length >= 2
            ? found
            : throw files.Error(Code.BadOption, $"{FlatOption.LeftOut} leaves fewer than two photographs. Name fewer.");
    }

    // Rig and Predictions also cover the held-out photographs.
    private sealed record Solved(
        Shoot Shoot,
        MapSolver Solver,
        FlatMaps Maps,
        TexelGrid Grid,
        Rig Rig,
        Prediction[] Predictions
    );
}
