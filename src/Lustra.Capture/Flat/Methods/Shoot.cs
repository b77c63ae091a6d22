using Lustra.Capture.Flat.Pictures;
using Lustra.Capture.Flat.Rigs;
using Lustra.Capture.Flat.Solver;

namespace Lustra.Capture.Flat.Methods;

/// <summary>The solver's input from any capture method: photographs on the maps' grid, and their lights.</summary>
/// <param name="Shots">One for each of the rig's lights.</param>
/// <param name="Rig">The initial estimate of the lights and cameras.</param>
/// <param name="Width">The picture's width in the user's unit; null if there is no such unit.</param>
/// <param name="Reference">What sets the albedo's scale, in words; null if only the highlight does.</param>
internal sealed record Shoot(Shot[] Shots, Rig Rig, float? Width = null, string? Reference = null)
{
    /// <inheritdoc cref="Rig.IsMetal"/>
    public bool? IsMetal { get; init; }

    /// <summary>A first guess at unknown exposures, from how bright each photograph is against the others.</summary>
    public static Rgb[] ExposuresOf(Shot[] shots)
    {
        float[] levels = Array.ConvertAll(shots, shot => shot.Level(share: 0.5f) + 1e-4f);
        float middle = MathF.Exp(levels.Average(MathF.Log));
        return Array.ConvertAll(levels, level => new Rgb(level / middle));
    }

    /// <summary>A subset of the photographs. Exposures are guessed anew, so that the others leak nothing.</summary>
    public Shoot Only(int[] kept)
    {
        Shot[] shots = [.. kept.Select(i => Shots[i])];
        Rig rig = Rig.Only(kept);
        return this with
        {
            Shots = shots,
            Rig = rig is FlashRig && Reference is null ? rig with { Levels = ExposuresOf(shots) } : rig,
        };
    }

    /// <summary>Filters the photographs. Returns this same instance if all are kept.</summary>
    public Shoot Where(Func<Shot, bool> isKept) =>
        Shots.All(isKept) ? this : Only([.. Enumerable.Range(0, Shots.Length).Where(i => isKept(Shots[i]))]);

    public Shoot NoWiderThan(int width) =>
        this with
        {
            Shots = Array.ConvertAll(Shots, shot => shot.NoWiderThan(width)),
        };

    /// <summary>Rescales very dark or bright floating-point photographs to the usual range of 0 to 1.</summary>
    public Shoot Normalized()
    {
        float bright = Shots.Max(shot => shot.Level(share: 0.9f));
        if (!(bright > 0))
        {
            throw new LustraException(
                Code.BadPhotographs,
                Shots[0].Path,
                $"it is black, and so is any other. Light the sample, and shoot again."
            );
        }

        Rgb factor = new(0.5f / bright);
        return bright is > 0.005f and < 2
            ? this
            : this with
            {
                Shots = Array.ConvertAll(Shots, shot => shot.Times(_ => factor)),
                Rig = Rig with { Levels = Array.ConvertAll(Rig.Levels, level => level * factor) },
            };
    }

    /// <summary>Fixes the lights' scale so that a low-resolution solve gives this mean base colour.</summary>
    public Shoot WithAlbedo(Rgb albedo, int threads, ProgressScope progress)
    {
        MapSolver trial = NoWiderThan(64).Solve(threads, progress);
        Rgb factor = trial.Grid.MeanColor * albedo.Map(value => 1 / value) * MathF.Exp(trial.Rig.Unknowns[0].Value);
        return this with
        {
            Rig = Rig with
            {
                Levels = Array.ConvertAll(trial.Rig.Levels, level => level * factor),
                Unknowns = [Unknown.Known, .. Rig.Unknowns[1..]],
            },
            Reference = "the stated albedo",
        };
    }

    public MapSolver Solve(int threads, ProgressScope progress)
    {
        Rig rig = Rig with { IsMetal = IsMetal };
        return rig is TwoShotRig twoShots
            ? RepeatingSolver.Solve(twoShots, Shots, threads, progress)
            : StackSolver.Solve(rig, Shots, threads, progress);
    }
}
