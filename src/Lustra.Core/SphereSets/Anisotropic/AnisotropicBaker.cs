using Lustra.Runtime;
using Lustra.Runtime.Anisotropic;
using Lustra.SphereSets.Solving;
using Lustra.Training;

namespace Lustra.SphereSets.Anisotropic;

/// <summary>
/// Finds the grain, chooses a shape and axes about it for the byte budget, and has <see cref="TexelFit"/> fill them.
/// </summary>
internal sealed class AnisotropicBaker : SetLayout
{
    // The angles at which the albedo is constrained, denser where it climbs toward the horizon. The last is there only
    // to steady its neighbours.
    private static readonly float[] Angles = [0, 10, 20, 30, 38, 45, 52, 58, 63, 67, 70, 73, 75, 80];

    private static readonly AlbedoQuadrature Quadrature = new(64, 128, followsGrain: true),
        SourceQuadrature = new(144, 300, followsGrain: true);

    public override SphereSetLayout Kind => SphereSetLayout.Anisotropic;

    public override string Name => StoredAnisotropicSet.Name;

    public override bool IsIsotropic => false;

    public override SphereSet Wrap(StoredSet stored) => new AnisotropicSet((StoredAnisotropicSet)stored);

    public override string? Problem(BakeOptions options) =>
        options.MaxBytes < BakeOptions.LeastAnisotropicBytes
            ? $"{options.MaxBytes} bytes is too few for an anisotropic set; "
                + $"allow at least {BakeOptions.LeastAnisotropicBytes}"
            : null;

    public override SphereSet Bake(Brdf source, BakeOptions options, ProgressScope progress)
    {
        EnvironmentTable table = FitTable(source, options, options.Threads, progress.Part(0, 0.3));
        progress = progress.Part(0.3, 1);
        float grain = Grain.Find(source);
        source = Grain.Turn(source, -grain);
        int budget = TexelFit.Budget(options.MaxBytes, Smallest(options.Origin).With(table));
        var (grid, axes) = AnisotropicSearch.Run(source, budget, options.Threads, progress.Part(0, 0.6));
        TrainingPacket[] samples = TrainingSet.SampleTurned(
            source,
            TexelFit.SampleCount(grid.Count, perTexel: 40),
            seed: 0,
            options.Threads
        );
        var fit = new TexelFit(source, samples, Constraints(axes.Symmetry), options.Threads);
        Volume texels = fit.Run(grid, axes, options.Threads, progress.Part(0.6, 1));
        return AnisotropicSet.FromTexels(texels, grid.Slabs, axes, grain, options.Origin).With(table);
    }

    // Measures the overhead of a file, with the longest text that each number can take in its metadata.
    private static AnisotropicSet Smallest(string origin)
    {
        const float Long = 0.000123f;
        return AnisotropicSet.FromTexels(
            new(new VolumeShape(2, 2, 200)),
            slabs: 100,
            new(new(Long), 0.123f, new(Long), -0.123f, Long, Long, 1.23f, 0.123f, new(4, true, true)),
            grain: -12.34f,
            origin
        );
    }

    // Rings of views over the quadrants that are stored. Where the azimuth wraps, every other ring is offset by half a
    // step.
    private static AlbedoRows Constraints(Symmetry symmetry)
    {
        IEnumerable<float> Azimuths(int ring) =>
            ring == 0 ? [0]
            : symmetry.Quadrants == 1 ? Enumerable.Range(0, 7).Select(step => 15f * step)
            : Enumerable.Range(0, 12).Select(step => (step + (ring % 2 / 2f)) * 7.5f * symmetry.Quadrants);

        AlbedoRow[] views =
        [
            .. Angles.SelectMany(
                (angle, ring) => Azimuths(ring).Select(azimuth => new AlbedoRow(angle, azimuth, true))
            ),
        ];
        IEnumerable<AlbedoRow> lights =
            from row in views
            where !symmetry.IsReciprocal && AlbedoQuadrature.ReportedAngles.Contains((int)row.Angle)
            select row with
            {
                IsOverLights = false,
            };
        return new([.. views, .. lights], Quadrature, IsSymmetric: false)
        {
            SourceQuadrature = SourceQuadrature,
            IsSoft = true,
        };
    }
}
