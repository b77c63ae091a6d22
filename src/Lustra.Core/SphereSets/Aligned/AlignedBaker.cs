using Lustra.Runtime;
using Lustra.Runtime.Aligned;
using Lustra.SphereSets.Levels;
using Lustra.SphereSets.Solving;
using Lustra.Training;

namespace Lustra.SphereSets.Aligned;

/// <summary>Chooses a shape and axes for the byte budget, and has <see cref="TexelFit"/> fill them.</summary>
internal sealed class AlignedBaker : SetLayout
{
    // The angles at which the albedo is constrained. They are denser near the normal, where a measurement may have a
    // cusp, and where the albedo climbs toward the horizon. The last is there only to steady its neighbours.
    private static readonly float[] Angles =
    [
        0,
        0.7f,
        1.5f,
        .. Enumerable.Range(1, 26).Select(step => 2.5f * step),
        .. Enumerable.Range(66, 10).Select(degrees => (float)degrees),
        80,
    ];

    private static readonly AlbedoRows Constraints = new(
        [
            .. ((bool[])[true, false]).SelectMany(overLights =>
                Angles.Select(angle => new AlbedoRow(angle, 0, overLights))
            ),
        ],
        new(96, 96),
        IsSymmetric: true
    );

    public override SphereSetLayout Kind => SphereSetLayout.Aligned;

    public override string Name => StoredAlignedSet.Name;

    public override SphereSet Wrap(StoredSet stored) => new AlignedSet((StoredAlignedSet)stored);

    public override string? Problem(BakeOptions options) => options.BudgetProblem;

    public override SphereSet Bake(Brdf source, BakeOptions options, ProgressScope progress)
    {
        // Measures the overhead of a file, with the longest text that the axes can take in its metadata.
        var smallest = AlignedSet.FromTexels(
            new(new VolumeShape(2, 2, 2)),
            new(0.000123f, 0.0123f, -0.0123f, 0.000123f, 0.000123f),
            options.Origin
        );

        // The environment table and the search for axes run side by side, since neither keeps many cores busy. The
        // search assumes that the table leaves seven eighths of the texels.
        int threads = options.Threads == 0 ? Environment.ProcessorCount : options.Threads,
            half = Math.Max(threads / 2, 1),
            expected = TexelFit.Budget(options.MaxSharpBytes, smallest) * 7 / 8;
        EnvironmentTable table = null!;
        AlignedSearch search = null!;
        TexelFit fit = null!;
        Workers.For(2, threads, job =>
        {
            if (job == 0)
            {
                table = FitTable(source, options, half, progress.Part(0, 0.5));
                return;
            }

            search = new(source, expected, half);
            fit = new(
                source,
                TrainingSet.Sample(source, TexelFit.SampleCount(expected, perTexel: 40), seed: 0, half),
                Constraints,
                half
            );
        });

        progress.Report(0.5);
        int budget = TexelFit.Budget(options.MaxSharpBytes, smallest.With(table));
        SlabShape grid = new(search.ShapeWithin(budget, threads));
        progress.Report(0.6);
        Volume texels = fit.Run(grid, search.Axes, threads, progress.Part(0.6, 0.95));
        SphereSet set = AlignedSet.FromTexels(texels, search.Axes, options.Origin).With(table);
        set.Stored.FileLevels = LevelBaker.Bake(source, set.Stored, options.MaxBytes - set.FileBytes, threads);
        return set;
    }
}
