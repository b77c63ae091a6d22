using Lustra.Capture.Flat.Methods;
using Lustra.Capture.Flat.Pictures;
using Lustra.Capture.Flat.Rigs;
using Lustra.Capture.Flat.Sets;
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
        var files = new FlatFolder(folder, options);
        FlatMethod method = files.Method;
        NoteUnused(files, method);
        Shoot all = Read(files, method, whole.Part(0, 0.2)).Normalized() with { IsMetal = options.IsMetal };
        int size = options.Size ?? all.Shots[0].Width;
        string[] spared = LeftOut(files, all);
        Shoot wanted = all.Where(shot => !spared.Contains(shot.Path));
        Solved solved = Solved.Of(files, all, wanted, size, whole.Part(0.2, 0.8));
        var (shoot, solver, grid, (shots, rig, _, _), _, predictions) = solved;

        int threads = options.Threads;
        int[] leftOut = [.. Enumerable.Range(0, shots.Length).Where(i => spared.Contains(shots[i].Path))];
        Validation? trial = leftOut.Length > 0
            ? solved.LeavingOut(leftOut)
            : Validation.Of(shoot, size, threads, whole.Part(0.8, 0.92));
        Prediction[] heldOut = trial?.ByMaps(threads) ?? [];
        SetTrial? tried = trial is null
            ? null
            : SetTrial.Of(trial, Prediction.PsnrOf(heldOut), threads, whole.Part(0.92, 0.96));
        SetMaterial? sets = tried?.Keep(solved.Seen, solved.ShownGrid, threads, whole.Part(0.96, 1));

        float? width = WidthOf(files, all.Width ?? options.Width, rig);
        var (tiled, share) = options.Tiles ? Seamless.Of(grid.Rasters) : (grid.Rasters, Vector2.One);
        Vector2 shape = new(1, (float)grid.Height / grid.Width);
        FlatMaps maps = new(new(tiled))
        {
            Meters = SampleSize.MetersOf(files, width, rig) * shape * share,
            Stretch = share.Y / share.X,
            Tiles = options.Tiles,
            Threads = threads,
            HeldOut = heldOut.MinBy(one => Math.Abs(one.Psnr - Prediction.PsnrOf(heldOut))),
            Measured = sets is null ? null : (tried!.Scores, sets.Files(new TexelGrid(tiled), threads)),
        };
        whole.Finish();
        return new()
        {
            Maps = maps,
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
            TextureScore = trial is null ? null : Prediction.PsnrOf(trial.ByTexture(threads)),
            SetScore = tried?.Scores.Psnr,
            SetCount = sets?.Count ?? 0,
            Warnings = [.. files.Warnings],
            Advice = [.. FlatAdvice.Next(shoot, solver.Rig, grid)],
            Name = Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder))),
            Options = options,
            Predictions = predictions,
            HeldOut = heldOut,
            HeldOutWords = trial?.Words ?? "",
        };
    }

    // The picture's width in the user's unit, after any zoom that the solve has found.
    private static float? WidthOf(FlatFolder files, float? width, Rig rig)
    {
        if (rig is FlashRig flashes && flashes.Zoom.Leeway > Unknown.Known.Leeway)
        {
            width /= flashes.Magnification;
            files.Note(
                Code.WidthGuessed,
                $"The picture's width is found from its highlights, as {width:G3} in the "
                    + $"unit of {PositionsMethod.FileName}. {FlatOption.Width} overrules that."
            );
        }

        return width;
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
}
