using Lustra.SphereSets.Lobes;
using Lustra.SphereSets.Lobes.Fitting;
using static Lustra.SphereSets.Taps.TapEquations;

namespace Lustra.SphereSets.Taps;

/// <summary>Improves the facets, leans, levels and colours of some taps at many views together.</summary>
internal static class TapSolver
{
    private const float MaxFacet = 0.95f,
        MaxLevelStep = 0.5f;

    /// <summary>Takes up to <paramref name="steps"/> Levenberg-Marquardt steps.</summary>
    public static Tap[] Improve(TapView[] views, Tap[] taps, int steps, int threads)
    {
        TapEquations[] equations = Array.ConvertAll(views, _ => new TapEquations(taps.Length));
        SkylineSystem system = new(new int[taps.Length * Parts]),
            damped = new(new int[taps.Length * Parts]);
        double Linearize(Tap[] point)
        {
            KernelResponse[] kernels = Tap.Kernels(point);
            double[] losses = new double[views.Length];
            Workers.For(views.Length, threads, () => new TapColumns(point.Length), (i, columns) =>
            {
                var shares = new TapShares(views[i], point, kernels, columns);
                losses[i] = shares.Loss;
                equations[i].Linearize(views[i], point, shares, columns);
            });
            return losses.Sum();
        }

        void Assemble(Tap[] _)
        {
            system.Clear();
            Array.ForEach(equations, view => view.AddTo(system));
        }

        return DampedDescent.Run(taps, steps, Linearize, Assemble, (point, damping) =>
        {
            damped.CopyFrom(system);
            return Step(point, damped, damping);
        });
    }

    private static Tap[]? Step(Tap[] taps, SkylineSystem system, double damping)
    {
        const double Fixed = 1e12;
        for (int i = 0; i < system.Right.Length; i++)
        {
            // A number at the end of its range that is pushed further stays put. The floor is for a tap without a
            // share.
            Tap tap = taps[i / Parts];
            float share = (i % Parts) switch
            {
                2 => tap.Lean,
                3 => tap.Level / (Prefilter.Levels - 1),
                _ => 0.5f,
            };
            bool isAtEnd = system.Right[i] > 0 ? share >= 1 : share <= 0;
            system[i, i] += isAtEnd ? Fixed : (damping + 1e-4) * (Math.Abs(system[i, i]) + 1e-7);
        }

        return system.TrySolve()
            ? [.. taps.Zip(system.Right.Select(change => (float)change).Chunk(Parts), Move)]
            : null;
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
