using Lustra.Reflectance;
using Lustra.SphereSets.Lobes;

namespace Lustra.SphereSets.Baking;

/// <summary>Chooses a layout for the byte budget, then fits its texels to the source's look and albedo.</summary>
internal static class AlignedBaker
{
    private const int MaxTexels = 1 << 18;
    private const int SamplesPerTexel = 64,
        MinSamples = 250_000,
        MaxSamples = 2_000_000;
    private const int Parts = 4,
        MinSteps = 5,
        MaxSteps = 20,
        Iterations = 40;

    /// <summary>Leaves room in the budget for <paramref name="lobes"/>.</summary>
    public static AlignedSet Bake(Brdf source, BakeOptions options, string origin, LobeTable? lobes)
    {
        int budget = (int)Math.Min((options.MaxBytes - Overhead(origin, lobes)) / 4, MaxTexels);
        var (shape, axes) = new LayoutSearch(source, budget, options.Threads).Run();
        TrainingPacket[] samples = TrainingSet.Draw(
            source,
            Math.Clamp(SamplesPerTexel * shape.Count, MinSamples, MaxSamples),
            seed: 0,
            options.Threads
        );
        var solver = new TexelSolver(shape, axes, samples, Parts, options.Threads);
        solver.Step([], Iterations);
        var albedo = new AlbedoPenalty(source, solver.Texels, axes, solver.Loss(samples), options.Threads);
        for (int step = 0; step < MaxSteps; step++)
        {
            SparseRow[] rows = albedo.Linearize(solver.Loss(samples), out bool isMet);
            if (isMet && step >= MinSteps)
            {
                break;
            }

            solver.Step(rows, Iterations);
        }

        return AlignedSet.FromTexels(solver.Texels, axes, origin);
    }

    // Everything but the texels, with axes as long in print as three digits can make them.
    private static long Overhead(string origin, LobeTable? lobes)
    {
        var smallest = new Volume(new(2, 2, 2));
        return AlignedSet.FromTexels(smallest, new(0.000123f, 0.0123f, -0.0123f, 0.000123f, 0.000123f), origin).With(lobes).FileBytes
            - (4 * smallest.Nodes.Length);
    }
}
