using Lustra.Runtime.Anisotropic;
using Lustra.SphereSets.Solving;
using Lustra.Training;
using static Lustra.Runtime.AxisLimits;
using static Lustra.SphereSets.Solving.AxisSettings;
using Search = Lustra.SphereSets.Solving.CompassSearch<(
    Lustra.Numerics.SlabShape Grid,
    Lustra.SphereSets.Anisotropic.AnisotropicAxes Axes
)>;

namespace Lustra.SphereSets.Anisotropic;

/// <summary>Finds the symmetry, shape and axes that suit a material whose grain lies along the tangent.</summary>
internal static class AnisotropicSearch
{
    // The axes are searched on a small set, and the shape again on a larger one, where short axes round differently.
    private const int SmallTexels = 4096,
        LargeTexels = 16384;

    // The index of each setting of the search. The sides, bends, zoom and offset are logarithms. The turn bends are
    // relative to the stretch, and the half bend to the zoom, so that one setting can move without the others.
    private const int Height = 0,
        Depth = 1,
        Slabs = 2,
        Stretch = 3,
        HalfBend = 4,
        HalfRoot = 5,
        FirstTurnBend = 6,
        SecondTurnBend = 7,
        EdgeCrowding = 8,
        DifferenceBend = 9,
        CosineOffset = 10,
        CosinePower = 11,
        HalfZoom = 12,
        Quadrants = 13,
        Reciprocal = 14,
        Handed = 15;

    public static (SlabShape Grid, AnisotropicAxes Axes) Run(
        Brdf source,
        int budget,
        int threads,
        ProgressScope progress
    )
    {
        TrainingPacket[] validation = TrainingSet.SampleTurned(source, 40_000, seed: 2, threads);
        Search Begin(float[] start, int texels)
        {
            TrainingPacket[] training = TrainingSet.SampleTurned(
                source,
                Math.Max(10 * texels, 30_000),
                seed: 1,
                threads
            );
            return new(
                start,
                settings => Decode(settings, texels),
                layout =>
                    layout.Grid.Slab.Width < 2
                        ? float.PositiveInfinity
                        : TexelSolver.ValidationLoss(layout.Grid, layout.Axes, training, validation),
                threads
            );
        }

        // Local minima lie far apart, so the search starts from the best of a coarse scan.
        Search search = Begin(
            [0, -0.3f, -1, 0, 0, 0.7f, 0, 0, 0.3f, 0.3f, 0, 0, 0, 1, 1, 0],
            Math.Min(budget, SmallTexels)
        );
        search.TryAll(Stretch, [0], [-1], [1], [-2], [2], [-3], [3]);
        TrySymmetries(search);
        search.TryAll(CosineOffset, [-2, 0], [-1, 0], [0, 0], [1, 0], [-1, 1], [-0.4f, 1]);
        search.TryAll(HalfBend, [-3, 1], [-1.5f, 1], [0, 0.2f], [1, 1]);
        search.TryAll(Height, [0.8f, -1, -2], [0.4f, -0.6f, -1.2f], [-0.6f, 0, -0.5f], [-0.3f, -0.3f, -0.3f]);
        search.TryAll(HalfZoom, [0.8f], [1.6f]);
        search.TryAll(FirstTurnBend, [-2, 2], [0, search.Best[Stretch]]);
        float[] steps = [0.6f, 0.3f, 0.15f];
        foreach (var (round, step) in steps.Index())
        {
            for (int setting = 0; setting < Quadrants; setting++)
            {
                progress.Step(round, steps.Length + 1).Report((double)setting / Quadrants);
                search.Descend(setting, step);
            }

            TrySymmetries(search);
        }

        if (budget > SmallTexels)
        {
            search = Begin(search.Best, Math.Min(budget, LargeTexels));
            TrySymmetries(search);
            foreach (int setting in (int[])[Slabs, Height, Depth])
            {
                progress.Step(steps.Length, steps.Length + 1).Report(0.5);
                search.Descend(setting, 0.25f);
            }
        }

        return Decode(search.Best, budget) is { Grid.Slab.Width: >= 2 } found
            ? found
            : Decode([-9, -9, -9, .. search.Best[Stretch..Quadrants], 1, 1, 0], budget);
    }

    private static void TrySymmetries(Search search)
    {
        search.TryAll(Quadrants, [1], [2], [4]);
        search.TryAll(Reciprocal, [1, 0], [0, 0], [1, 1], [0, 1]);
    }

    // Puts nodes on every line of symmetry, whether the layout folds there or not, since a BRDF may have a ridge on it.
    // The width takes the texels that are left.
    private static (SlabShape Grid, AnisotropicAxes Axes) Decode(float[] settings, int texels)
    {
        var symmetry = new Symmetry((int)settings[Quadrants], settings[Reciprocal] > 0, settings[Handed] > 0);
        int sides = (symmetry.IsReciprocal ? 1 : 2) * (symmetry.IsHanded ? 2 : 1);
        float side = MathF.Pow((float)texels / symmetry.Quadrants / sides, 0.25f);
        int Nodes(float log, int copies, int most) =>
            (copies * Math.Clamp((int)MathF.Round(side * MathF.Exp(log)), 1, (most - 1) / copies)) + 1;

        int height = Nodes(settings[Height], symmetry.Quadrants, MaxSide),
            slabs = Nodes(settings[Slabs], sides, MaxSide / 2),
            depth = Nodes(settings[Depth], 1, MaxSide / slabs);

        // The tone curve hides how bright a highlight is, so the loss alone would leave too few slices for the albedo.
        depth = Math.Max(depth, Math.Min((int)(0.55f * MathF.Pow(texels, 0.25f)), MaxSide / slabs));
        float stretch = settings[Stretch],
            zoom = MathF.Max(settings[HalfZoom], 0),
            bend = settings[HalfBend] + zoom;
        return (
            new(new(Math.Min(texels / height / slabs / depth, MaxSide), height, depth), slabs),
            new(
                new(Scale(bend + (stretch / 2)), Scale(bend - (stretch / 2))),
                Share(settings[HalfRoot], 0),
                new(Scale(settings[FirstTurnBend] - stretch), Scale(settings[SecondTurnBend] - stretch)),
                Share(settings[EdgeCrowding] / 2, -0.5f),
                Scale(settings[DifferenceBend]),
                Scale(3 * settings[CosineOffset]),
                Scale(zoom),
                Share(settings[CosinePower], 0),
                symmetry
            )
        );
    }
}
