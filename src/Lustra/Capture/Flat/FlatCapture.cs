using Lustra.Capture.Flat.Methods;
using Lustra.Capture.Flat.Pictures;
using Lustra.Capture.Flat.Rigs;
using Lustra.Capture.Flat.Solver;
using Lustra.Files;

namespace Lustra.Capture.Flat;

/// <summary>Makes the maps of a material from photographs of a flat sample.</summary>
public static class FlatCapture
{
    /// <summary>Tells how the sample was photographed, reads and checks the photographs, and solves.</summary>
    /// <param name="folder">The photographs of one sample, or the path of a single flash photograph.</param>
    /// <param name="options">What is known of them; null to work it all out.</param>
    /// <param name="progress">Told the share that is done.</param>
    /// <param name="cancellationToken">Gives the work up.</param>
    /// <exception cref="LustraException">A file is unusable, or the photographs suit no way of shooting.</exception>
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
        WarnOfUnused(files, method);
        Shoot all = Read(files, method, whole.Part(0, 0.2)).Normalized();
        int[] leftOut = LeftOut(files, all),
            kept = [.. Enumerable.Range(0, all.Shots.Length).Except(leftOut)];
        Shoot shoot = leftOut.Length > 0 ? all.Only(kept) : all;
        PhotoChecks.CheckExposures(files, shoot.Shots);
        PhotoChecks.CheckStack(files, shoot);
        if (options.Albedo is { } albedo)
        {
            shoot = shoot.WithAlbedo(albedo, options.Threads, whole.Silent());
        }

        MapSolver solver = shoot.Solve(options.Threads, whole.Part(0.2, 0.8));
        var maps = new FlatMaps(options.Albedo is { } mean ? solver.Grid.WithMeanColor(mean) : solver.Grid);
        TexelGrid grid = maps.ToGrid();
        Rig rig = leftOut.Length > 0 ? all.Rig.Calibrated(solver.Rig) : solver.Rig;
        Prediction[] predictions = Validation.Predict(grid, rig, all.Shots, options.Threads);
        var (heldOut, words) =
            leftOut.Length > 0
                ? (
                    [.. leftOut.Select(i => predictions[i])],
                    Wording.List(leftOut.Select(i => all.Shots[i].Name), most: 8)
                )
                : Validation.Run(shoot, options.Threads, whole.Part(0.85, 1));
        float? width = all.Width;
        if (rig is FlashRig flashes)
        {
            PhotoChecks.CheckFlashes(
                files,
                [.. kept.Select(i => (all.Shots[i].Path, predictions[i]))],
                maps.Picture(0)
            );
            width =
                method == FlatMethod.Positions && options.Width is null
                    ? GuessedWidth(files, width / flashes.Magnification)
                    : width;
        }

        var (tiled, share) = options.Tiles ? Seamless.Of(grid.Rasters) : (null, 1);
        whole.Finish();
        return new()
        {
            Maps = tiled is null ? maps : new(new(tiled)),
            Method = method,
            Width = width * share,
            Photographs =
            [
                .. predictions.Select(
                    (one, i) =>
                        new FlatPhotograph(one.Name, rig.CameraOf(i) * (width ?? 1), one.Psnr, leftOut.Contains(i))
                ),
            ],
            Encoding = files.Encoding,
            Scale = shoot.Reference
                ?? $"the highlight, or without one by the exposure ({OptionNames.FlatAlbedo} decides)",
            Warnings = [.. files.Warnings],
            Advice = [.. FlatAdvice.Next(shoot, solver.Rig, grid)],
            Name = Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder))),
            Options = options,
            Predictions = predictions,
            HeldOut = heldOut,
            HeldOutWords = words,
        };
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

    private static void WarnOfUnused(FlatFolder files, FlatMethod method)
    {
        FlatOptions options = files.Options;
        (string Name, bool IsUnused)[] given =
        [
            (OptionNames.FlatWidth, options.Width is not null && method is FlatMethod.TwoShot or FlatMethod.Lamp),
            (
                OptionNames.FlatFocalLength,
                options.FocalLength is not null && method is not (FlatMethod.TwoShot or FlatMethod.Markers)
            ),
            (OptionNames.FlatLights, options.Lights is not null && method != FlatMethod.Lamp),
        ];
        foreach (var (name, _) in given.Where(option => option.IsUnused))
        {
            files.Warn("option-unused", $"{name} makes no difference with {OptionNames.FlatMethod} = {method}.");
        }
    }

    private static int[] LeftOut(FlatFolder files, Shoot shoot)
    {
        int Find(string name) =>
            Array.FindIndex(shoot.Shots, shot =>
                shot.Name.Equals(name, StringComparison.OrdinalIgnoreCase)
                || FileNames.Stem(shot.Name).Equals(name, StringComparison.OrdinalIgnoreCase)
            )
                is >= 0
                    and var index
                ? index
                : throw files.Error(
                    $"{OptionNames.FlatLeftOut} names '{Wording.Excerpt(name)}', which is not among the photographs in "
                        + $"use. Is it {Wording.Nearest(name, shoot.Shots.Select(shot => shot.Name))}?"
                );

        int[] found = [.. files.Options.LeftOut.Select(Find).Distinct().Order()];
        return found.Length == 0 || shoot.Shots.Length - found.Length >= 2
            ? found
            : throw files.Error($"{OptionNames.FlatLeftOut} leaves fewer than two photographs. Name fewer.");
    }

    private static float? GuessedWidth(FlatFolder files, float? width)
    {
        files.Warn(
            "width-guessed",
            FormattableString.Invariant(
                $"The picture's width is guessed from its highlights, as {width:G3} in the unit of "
            ) + $"{PositionsMethod.FileName}. {OptionNames.FlatWidth} decides."
        );
        return width;
    }
}
