using Lustra.Capture.Flat.Methods;
using Lustra.Capture.Flat.Pictures;
using Lustra.Capture.Flat.Rigs;
using Lustra.Capture.Flat.Solver;

namespace Lustra.Capture.Flat;

/// <summary>A solve, and photographs that it did not see.</summary>
/// <param name="Seen">What it was fitted to, with the rig as it was solved.</param>
/// <param name="Unseen">The others, likewise.</param>
/// <param name="Grid">Its maps, of the photographs' size.</param>
/// <param name="Words">What was held out.</param>
internal sealed record Validation(Shoot Seen, Shoot Unseen, TexelGrid Grid, string Words)
{
    private const int Width = 256;

    /// <summary>Re-renders each of the rig's photographs from the maps.</summary>
    public static Prediction[] Predict(TexelGrid grid, Rig rig, Shot[] shots, int threads) =>
        Predict(some => grid.Render(some, threads), rig, shots, threads, isHeldOut: false);

    private static Prediction[] Predict(Func<Rig, Image[]> render, Rig rig, Shot[] shots, int threads, bool isHeldOut)
    {
        // A few at a time, as all the renderings together would take more memory than the solve.
        int pixels = shots[0].Width * shots[0].Height,
            together = rig is TwoShotRig ? rig.Count : Math.Clamp(5_000_000 / pixels, 1, rig.Count);
        int previewSide = shots.Length > 24 ? 160 : 320;
        Prediction[] PredictSome(int[] some)
        {
            Image[] renderings = render(rig is TwoShotRig ? rig : rig.Only(some));
            return Workers.Map(some.Length, threads, i =>
                new Prediction(shots[some[i]], renderings[i], previewSide)
                {
                    Light = rig.LightOf(some[i]),
                    Camera = rig.CameraOf(some[i]),
                    IsPatches = rig is TwoShotRig && isHeldOut,
                }
            );
        }

        return [.. Enumerable.Range(0, shots.Length).Chunk(together).SelectMany(PredictSome)];
    }

    /// <summary>
    /// A second solve, at a low resolution and on part of the photographs; null if they are too few. It is scored at
    /// no more than the width of the maps.
    /// </summary>
    public static Validation? Of(Shoot shoot, int mapWidth, int threads, ProgressScope progress)
    {
        int count = shoot.Shots.Length;
        if (count < shoot.Rig switch { TwoShotRig => 1, LampRig => 4, _ => 3 })
        {
            return null;
        }

        shoot = shoot.NoWiderThan(Width);
        int[] all = [.. Enumerable.Range(0, count)],
            hidden = [.. all.Where(HoldOut.IsHeldOut).DefaultIfEmpty(count - 1)];
        bool isPatches = shoot.Rig is TwoShotRig;
        Shoot seen = isPatches
                ? shoot with { Shots = [Patches(shoot, heldOut: false), .. shoot.Shots[1..]] }
                : shoot.Only([.. all.Except(hidden)]),
            unseen = isPatches ? shoot with { Shots = [Patches(shoot, heldOut: true)] } : shoot.Only(hidden);
        MapSolver trial = seen.Solve(threads, progress);
        mapWidth = isPatches ? Width : mapWidth;
        seen = (seen with { Rig = trial.Rig }).NoWiderThan(mapWidth);
        unseen = (unseen with { Rig = isPatches ? trial.Rig : unseen.Rig.Calibrated(trial.Rig) }).NoWiderThan(mapWidth);
        string names = Wording.List(unseen.Shots.Select(shot => shot.Name), most: 8);
        return new(
            seen,
            unseen,
            new FlatMaps(trial.Grid.Resized(seen.Shots[0].Width, seen.Shots[0].Height)).ToGrid(),
            $"{(isPatches ? $"a sixth of {names}, in patches" : names)}, at {seen.Shots[0].Width} pixels"
        );
    }

    public Prediction[] ByMaps(int threads) => By(rig => Grid.Render(rig, threads), threads);

    /// <summary>By anything that can render the photographs of a rig.</summary>
    public Prediction[] By(Func<Rig, Image[]> render, int threads) =>
        Predict(render, Unseen.Rig, Unseen.Shots, threads, isHeldOut: true);

    public Prediction[] ByTexture(int threads) => PlainTexture.Predict(Seen, Unseen, threads);

    // The only flash photograph cannot be held out, so patches of it are.
    private static Shot Patches(Shoot shoot, bool heldOut)
    {
        Shot flash = shoot.Shots[0];
        int side = Math.Max(flash.Width / 16, 1);
        return flash.Times(i =>
            new(HoldOut.IsHeldOut((i % flash.Width / side) + (i / flash.Width / side)) == heldOut ? 1 : float.NaN)
        );
    }
}
