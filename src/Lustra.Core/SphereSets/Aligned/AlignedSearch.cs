using System.Collections.Concurrent;
using Lustra.SphereSets.Solving;
using Lustra.Training;
using static Lustra.Runtime.AxisLimits;
using static Lustra.SphereSets.Solving.AxisSettings;

namespace Lustra.SphereSets.Aligned;

/// <summary>
/// Chooses the resolution and the warp of each axis for a material, by the losses of its <see cref="AxisLines"/>.
/// </summary>
internal sealed class AlignedSearch
{
    // Larger sets are searched at this size and then scaled up.
    private const int MaxSearchTexels = 8192,
        MaxHeight = 24,
        MaxDepth = 56,
        Semifinalists = 16,
        Finalists = 6;

    // The index of each axis parameter among the settings of the search.
    private const int HalfBend = 0,
        HalfRoot = 1,
        EdgeCrowding = 2,
        DifferenceBend = 3,
        CosineOffset = 4;

    private readonly AxisLines[] lines;
    private readonly ConcurrentDictionary<Trial, float> losses = new();
    private readonly TrainingPacket[] training,
        validation;
    private readonly float[] settings = [0, 0.7f, 0.3f, 0.3f, -1];

    /// <summary>Chooses the axes, for a set of about this many texels.</summary>
    public AlignedSearch(Brdf source, int budget, int threads)
    {
        bool isRetro = Peaks.RetroRadius(source) is not null;
        lines =
        [
            new(source, 0, lines: 128, points: 512, threads),
            new(source, 1, lines: 512, points: 48, threads),
            new(source, 2, lines: 384, points: isRetro ? 512 : 128, threads),
        ];
        int texels = Math.Min(budget, MaxSearchTexels);
        training = TrainingSet.Sample(source, Math.Max(10 * texels, 30_000), seed: 1, threads);
        validation = TrainingSet.Sample(source, 60_000, seed: 2, threads);
        foreach (float step in (float[])[0.6f, 0.3f, 0.15f])
        {
            VolumeShape shape = BestShapes(texels, 1, threads)[0];
            var search = new CompassSearch<Layout>(settings, Layout.Of, layout => Loss(layout.Axes, shape), threads);

            // Scores the settings as they stand, which every move must then beat.
            search.TryAll(CosineOffset, [settings[CosineOffset]]);
            if (step > 0.2f)
            {
                // Local minima lie far apart, so the search starts from the best of a coarse scan.
                search.TryAll(CosineOffset, [-3], [-1], [-0.3f], [0.3f], [1]);
                search.TryAll(
                    HalfBend,
                    [-4, 1],
                    [-2, 1],
                    [-1, 0],
                    [0, 0],
                    [-1, 0.5f],
                    [0, 1],
                    [1, 0.5f],
                    [1, 1],
                    [2, 1]
                );
                if (isRetro)
                {
                    search.TryAll(DifferenceBend, [-3], [-2.4f], [-1.8f], [-1.2f], [-0.6f]);
                }
            }

            for (int setting = 0; setting < CosineOffset; setting++)
            {
                search.Descend(setting, step);
            }

            settings = search.Best;
        }
    }

    public AlignedAxes Axes => Layout.Of(settings).Axes;

    /// <summary>The best shape of at most this many texels. The last few are judged by whole fits.</summary>
    public VolumeShape ShapeWithin(int budget, int threads)
    {
        VolumeShape[] finalists = BestShapes(Math.Min(budget, MaxSearchTexels), Semifinalists, threads);
        float[] results = Workers.Map(finalists.Length, threads, i => Loss(Axes, finalists[i]));
        Array.Sort(results, finalists);
        results = Workers.Map(Math.Min(finalists.Length, Finalists), threads, i =>
            TexelSolver.ValidationLoss(new(finalists[i]), Axes, training, validation)
        );
        VolumeShape shape = finalists[Math.Max(Array.IndexOf(results, results.Min()), 0)];
        float growth = MathF.Cbrt((float)budget / shape.Count);
        return budget <= MaxSearchTexels
            ? shape
            : Filled(budget, (int)MathF.Round(shape.Height * growth), (int)MathF.Round(shape.Depth * growth));
    }

    // Texels that are left over after the width is rounded down go to the depth.
    private static VolumeShape Filled(int texels, int height, int depth)
    {
        int width = Math.Min(texels / height / depth, MaxSide);
        return new(width, height, Math.Min(texels / height / width, MaxSide));
    }

    // Tries every height and depth. Widths are many and cost most, so the loss is interpolated between some of them.
    private VolumeShape[] BestShapes(int texels, int count, int threads)
    {
        int[] widths = [2, 3, 4, 6, 8, 11, 16, 22, 30, 40, 54, 74, 100, 136, 186, MaxSide];
        AlignedAxes axes = Axes;
        float[] byWidth = Workers.Map(widths.Length, threads, i => Loss(axes, 0, widths[i]) + Tiny),
            byHeight = Workers.Map(MaxHeight + 1, threads, height => height < 2 ? 0 : Loss(axes, 1, height)),
            byDepth = Workers.Map(MaxDepth + 1, threads, depth => depth < 2 ? 0 : Loss(axes, 2, depth));
        List<ScoredShape> shapes = [];

        // Image loss alone would give a mirror's peak nearly all the texels, but matching the albedo at every view
        // takes slices.
        int leastDepth = Math.Min(2 + (int)(MathF.Cbrt(texels) / 2), Math.Max(texels / 8, 2));
        for (int height = 2; height <= MaxHeight; height++)
        {
            for (int depth = leastDepth; depth <= Math.Min(MaxDepth, texels / height / 2); depth++)
            {
                int width = Math.Min(texels / height / depth, MaxSide),
                    above = Math.Max(Array.FindIndex(widths, known => known >= width), 1);
                float share = MathF.Log((float)width / widths[above - 1], (float)widths[above] / widths[above - 1]),
                    alongX = byWidth[above - 1] * MathF.Pow(byWidth[above] / byWidth[above - 1], share);
                shapes.Add(new(new(width, height, depth), alongX + byHeight[height] + byDepth[depth]));
            }
        }

        shapes.Sort((a, b) => a.Loss.CompareTo(b.Loss));
        return Array.ConvertAll(shapes[..Math.Min(count, shapes.Count)].ToArray(), candidate => candidate.Shape);
    }

    private float Loss(AlignedAxes axes, VolumeShape shape) =>
        Loss(axes, 0, shape.Width) + Loss(axes, 1, shape.Height) + Loss(axes, 2, shape.Depth);

    // Each axis depends on its own parameters alone, so its losses are cached by those.
    private float Loss(AlignedAxes axes, int axis, int nodes) =>
        losses.GetOrAdd(
            new(
                axis,
                nodes,
                axis == 0 ? axes.HalfBend
                    : axis == 1 ? axes.EdgeCrowding
                    : axes.DifferenceBend,
                axis == 0 ? axes.HalfRoot : 0,
                axes.CosineOffset
            ),
            _ => lines[axis].Loss(axes, nodes)
        );

    private sealed record ScoredShape(VolumeShape Shape, float Loss);

    private sealed record Trial(int Axis, int Nodes, float Bend, float Root, float CosineOffset);

    private sealed record Layout(AlignedAxes Axes)
    {
        public static Layout Of(float[] settings) =>
            new(
                new AlignedAxes(
                    Scale(settings[HalfBend]),
                    Share(settings[HalfRoot], 0),
                    Share(settings[EdgeCrowding] / 2, -0.5f),
                    Scale(settings[DifferenceBend]),
                    Scale(3 * settings[CosineOffset])
                )
            );
    }
}
