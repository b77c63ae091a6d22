using Lustra.SphereSets.Lobes;
using Lustra.SphereSets.Lobes.Fitting;
using static Lustra.SphereSets.Taps.TapEquations;

namespace Lustra.SphereSets.Taps;

/// <summary>
/// Refines the parameters that taps have at all views, to minimise the sum over views of the loss in
/// <see cref="JacobianColumns"/>, with each view's shares s solved anew at every trial. In each channel
/// <code>
///   m = sum over taps of s c K(direction(facet, lean), level),
///   dm/ds = c K,   dm/dc = s K,   dm/dp = s c dK/dp for the facet, the lean and the level,
/// </code>
/// where c is a tap's colour and K its <see cref="KernelResponse"/>.
/// </summary>
internal sealed class TapSolver(TapView[] views, int count, int threads) : ILeastSquares<Tap[], double>
{
    private const float MaxFacet = 0.95f,
        MaxLevelStep = 0.5f;

    private readonly TapEquations[] equations = Array.ConvertAll(views, _ => new TapEquations(count));
    private readonly SkylineSystem system = new(count * Parts);

    public double Loss(Tap[] taps)
    {
        KernelResponse[] kernels = Tap.Kernels(taps);
        double[] losses = new double[views.Length];
        Workers.For(views.Length, threads, () => new TapColumns(count), (i, columns) =>
        {
            var shares = new TapShares(views[i], taps, kernels, columns);
            losses[i] = shares.Loss;
            equations[i].Linearize(views[i], taps, shares, columns);
        });
        return losses.Sum();
    }

    public void Linearize(Tap[] taps)
    {
        system.Clear();
        Array.ForEach(equations, view => view.AddTo(system));
    }

    public Tap[] Step(Tap[] taps, double damping)
    {
        // A lean or a level on a bound that is pushed outward is pinned. The floor is for a tap without a share.
        double Damping(int i)
        {
            float inRange = (i % Parts) switch
            {
                2 => taps[i / Parts].Lean,
                3 => taps[i / Parts].Level / (Prefilter.Levels - 1),
                _ => 0.5f,
            };
            bool isPinned = system.Right[i] > 0 ? inRange >= 1 : inRange <= 0;
            return isPinned ? 1e12 : (damping + 1e-4) * (Math.Abs(system[i, i]) + 1e-7);
        }

        return system.Damped(Damping).Solve() is { } step
            ? [.. taps.Zip(step.Select(change => (float)change).Chunk(Parts), Move)]
            : taps;
    }

    private static Tap Move(Tap tap, float[] step)
    {
        Vector2 facet = tap.Facet + new Vector2(step);
        return new Tap(
            facet * MathF.Min(MaxFacet / (facet.Length() + Tiny), 1),
            Math.Clamp(tap.Lean + step[2], 0, 1),
            Math.Clamp(tap.Level + Math.Clamp(step[3], -MaxLevelStep, MaxLevelStep), 0, Prefilter.Levels - 1),
            tap.Color
        ).Colored(tap.Color + new Vector3(step.AsSpan(4)));
    }
}
