using Lustra.Reflectance;
using Lustra.SphereSets.Solving;
using Lustra.Training;
using static Lustra.Runtime.AxisLimits;
using static Lustra.SphereSets.Solving.AxisSettings;

namespace Lustra.SphereSets.Aligned;

/// <summary>Finds the shape and axes that suit a material.</summary>
internal static class AlignedSearch
{
    // Larger sets are searched at this size and then scaled up.
    private const int MaxSearchTexels = 8192;

    // A candidate's settings: height and depth against a cube's side as logarithms, then one for each axis parameter.
    private const int Height = 0,
        Depth = 1,
        HalfBend = 2,
        HalfRoot = 3,
        EdgeCrowding = 4,
        DifferenceBend = 5,
        CosineOffset = 6;

    public static (TexelGrid Grid, AlignedAxes Axes) Run(Brdf source, int budget, int threads, ProgressScope progress)
    {
        int texels = Math.Min(budget, MaxSearchTexels);
        TrainingPacket[] training = TrainingSet.Sample(source, Math.Max(10 * texels, 30_000), seed: 1, threads),
            validation = TrainingSet.Sample(source, 40_000, seed: 2, threads);
        var search = new CompassSearch<(TexelGrid Grid, AlignedAxes Axes)>(
            [-0.5f, -0.1f, 0, 0.7f, 0.3f, 0.3f, 0],
            settings => Decode(settings, texels),
            layout => TexelSolver.Judge(layout.Grid, layout.Axes, training, validation),
            threads
        );

        // Local minima lie far apart, so the search starts from the best of a coarse scan.
        search.TryAll(CosineOffset, [-3], [-1], [0], [1]);
        search.TryAll(HalfBend, [-4, 1], [-2, 1], [0, 0.2f], [1, 1]);
        search.TryAll(Height, [-1.5f, -0.8f], [-0.9f, -0.6f], [-1, 0.3f], [-0.2f, 0.3f]);
        float[] steps = [0.6f, 0.3f, 0.15f];
        foreach (var (round, step) in steps.Index())
        {
            for (int setting = 0; setting < search.Best.Length; setting++)
            {
                progress.Step(round, steps.Length).Report((double)setting / search.Best.Length);
                search.Descend(setting, step);
            }
        }

        return Decode(search.Best, budget);
    }

    private static (TexelGrid, AlignedAxes) Decode(float[] settings, int texels)
    {
        int Side(float log, int most) =>
            Math.Clamp((int)MathF.Round(MathF.Cbrt(texels) * MathF.Exp(log)), 2, Math.Min(most, MaxSide));

        int height = Side(settings[Height], texels / 4),
            depth = Side(settings[Depth], texels / height / 2);
        int width = Math.Min(texels / height / depth, MaxSide);
        return (
            new(new(width, height, Math.Min(texels / height / width, MaxSide))),
            new(
                Scale(settings[HalfBend]),
                Share(settings[HalfRoot], 0),
                Share(settings[EdgeCrowding] / 2, -0.5f),
                Scale(settings[DifferenceBend]),
                Scale(3 * settings[CosineOffset])
            )
        );
    }
}
