using Lustra.Capture.Flat.Pictures;
using Lustra.Capture.Flat.Rigs;
using Lustra.Capture.Flat.Solver;

namespace Lustra.Capture.Flat.Methods;

/// <summary>Photographs on the grid of the maps, with their lights: what every way to shoot hands the solver.</summary>
/// <param name="Shots">One for each of the rig's lights.</param>
/// <param name="Rig">As it is first guessed.</param>
/// <param name="Width">Of the picture, in the user's unit; null if there is no such unit.</param>
/// <param name="Reference">What tells the albedo's scale, in words; null if only the highlight does.</param>
internal sealed record Shoot(Shot[] Shots, Rig Rig, float? Width = null, string? Reference = null)
{
    /// <summary>A first guess at unknown exposures, from how bright each photograph is against the others.</summary>
    public static Rgb[] ExposuresOf(Shot[] shots)
    {
        float[] levels = Array.ConvertAll(shots, shot => shot.Level(share: 0.5f) + 1e-4f);
        float middle = MathF.Exp(levels.Average(MathF.Log));
        return Array.ConvertAll(levels, level => new Rgb(level / middle));
    }

    /// <summary>Some of the photographs, with nothing that was learnt from the others.</summary>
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

    /// <summary>As <see cref="Only"/>; this very shoot if all are kept.</summary>
    public Shoot Where(Func<Shot, bool> isKept) =>
        Shots.All(isKept) ? this : Only([.. Enumerable.Range(0, Shots.Length).Where(i => isKept(Shots[i]))]);

    public Shoot NoWiderThan(int width) =>
        this with
        {
            Shots = Array.ConvertAll(Shots, shot => shot.NoWiderThan(width)),
        };

    /// <summary>Brings floating-point photographs, which may be on any scale, to that of the others.</summary>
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

    /// <summary>With the levels at which a small trial gives this mean base colour.</summary>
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
        if (Rig is TwoShotRig twoShots)
        {
            return RepeatingSolver.Solve(twoShots, Shots, threads, progress);
        }

        var solver = new MapSolver(Rig, Shots, threads);
        solver.SolveStack(progress);
        return solver;
    }
}
