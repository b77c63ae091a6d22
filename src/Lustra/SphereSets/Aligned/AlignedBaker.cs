using Lustra.Reflectance;
using Lustra.SphereSets.Solving;
using Lustra.Training;

namespace Lustra.SphereSets.Aligned;

/// <summary>Chooses a shape and axes for the byte budget, and has <see cref="TexelFit"/> fill them.</summary>
internal static class AlignedBaker
{
    // Closer at a measurement's cusp, and where the albedo climbs toward the horizon. The last only steadies the
    // others.
    private static readonly float[] Angles =
    [
        0,
        0.7f,
        1.5f,
        .. Enumerable.Range(1, 26).Select(step => 2.5f * step),
        .. Enumerable.Range(66, 10).Select(degrees => (float)degrees),
        80,
    ];

    private static readonly AlbedoRows Held = new(
        [
            .. ((bool[])[true, false]).SelectMany(overLights =>
                Angles.Select(angle => new AlbedoRow(angle, 0, overLights))
            ),
        ],
        new(96, 96),
        IsSymmetric: true
    );

    /// <summary>Leaves room in the budget for <paramref name="table"/>.</summary>
    public static AlignedSet Bake(Brdf source, BakeOptions options, EnvironmentTable? table, ProgressScope progress)
    {
        // With axes as long in print as three digits can make them.
        var smallest = AlignedSet.FromTexels(
            new(new VolumeShape(2, 2, 2)),
            new(0.000123f, 0.0123f, -0.0123f, 0.000123f, 0.000123f),
            options.Origin
        );
        int budget = TexelFit.Budget(options.MaxBytes, smallest.With(table));
        var (grid, axes) = AlignedSearch.Run(source, budget, options.Threads, progress.Part(0, 0.6));
        TrainingPacket[] samples = TrainingSet.Sample(
            source,
            TexelFit.SampleCount(grid, perTexel: 64),
            seed: 0,
            options.Threads
        );
        Volume texels = TexelFit.Run(source, (grid, axes), samples, Held, options.Threads, progress.Part(0.6, 1));
        return AlignedSet.FromTexels(texels, axes, options.Origin);
    }
}
