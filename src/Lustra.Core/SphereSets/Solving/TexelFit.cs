using Lustra.Training;

namespace Lustra.SphereSets.Solving;

/// <summary>
/// Fits the texels t of a grid, each channel on its own, to minimise
/// <code>
///   E(t) = sum over samples i    of  w_i [(T(p_i) - T(s_i))^2 + 0.02 (sqrt(p_i) - sqrt(s_i))^2]
///        + sum over angles k     of  lambda_k ((A_k - S_k) / max(0.03 S_k, 0.005))^2
///        + sum over neighbours   of  mu_ab (t_a - t_b)^2,          subject to t &gt;= 0.
/// </code>
/// The set's pixel is <c>p = pi cos(l) gain filtered(t)^4</c>, s is the source's, and w is the fraction of all probe
/// images that a sample stands for. T is the score's tone curve, <c>(x / (1 + x))^(1 / 2.2)</c>; the term in square
/// roots keeps the energy of peaks that T flattens. A and S are the directional albedos of the set and the source, and
/// <see cref="AlbedoPenalty"/> raises lambda while one is violated. mu is 0.002 of the data's weight at the two texels.
/// <see cref="TexelSolver"/> takes Gauss-Newton steps, each solved by <see cref="ConjugateGradients"/>.
/// </summary>
internal sealed class TexelFit(Brdf source, TrainingPacket[] samples, AlbedoRows constraints, int threads)
{
    private const int MaxTexels = 1 << 18;
    private const int MinSamples = 250_000,
        MaxSamples = 2_000_000;
    private const int Parts = 4,
        MaxSteps = 20,
        Iterations = 40;

    private readonly AlbedoTarget[] albedos = AlbedoPenalty.Targets(source, constraints, threads);

    /// <summary>
    /// How many texels fit in a byte budget. The smallest set gives the most that all else in a file takes.
    /// </summary>
    public static int Budget(int maxBytes, SphereSet smallest) =>
        (int)Math.Min(((maxBytes - smallest.FileBytes) / 4) + smallest.Texture.Levels[0].Length, MaxTexels);

    public static int SampleCount(int texels, int perTexel) => Math.Clamp(perTexel * texels, MinSamples, MaxSamples);

    public Volume Run(SlabShape grid, ITexelAxes axes, int threads, ProgressScope progress)
    {
        var solver = new TexelSolver(grid, axes, samples, Parts, threads);
        solver.Step([], Iterations / 2);
        float loss = solver.Loss(samples);
        var albedo = new AlbedoPenalty(albedos, solver, constraints, threads) { FirstLoss = loss };
        for (int step = 0; step < MaxSteps; step++, loss = solver.Loss(samples))
        {
            progress.Report((double)step / MaxSteps);
            SparseRow[] rows = albedo.Linearize(loss, out bool isMet);
            if (isMet && step > 0)
            {
                break;
            }

            solver.Step(rows, Iterations);
        }

        return solver.Texels;
    }
}
