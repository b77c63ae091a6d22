namespace Lustra.Numerics;

/// <summary>The outer loop of Levenberg-Marquardt, for a problem that keeps its own normal equations.</summary>
internal static class DampedDescent
{
    private const double MinGain = 0.003;

    /// <param name="point">Where to start.</param>
    /// <param name="steps">The most steps to try.</param>
    /// <param name="linearize">Gives the loss at a point.</param>
    /// <param name="assemble">Makes the equations at the point that was linearised last.</param>
    /// <param name="step">Solves them with a damping, and gives the new point, or null if it cannot.</param>
    public static T Run<T>(T point, int steps, Func<T, double> linearize, Action<T> assemble, Func<T, double, T?> step)
        where T : class
    {
        double loss = linearize(point),
            damping = 0.03;
        bool hasMoved = true;
        for (int taken = 0, slowSteps = 0; taken < steps && slowSteps < 2; taken++)
        {
            if (hasMoved)
            {
                assemble(point);
            }

            T? trial = step(point, damping);
            double trialLoss = trial is null ? double.PositiveInfinity : linearize(trial);
            hasMoved = trialLoss < loss;
            damping *= hasMoved ? 0.4 : 6;
            if (hasMoved)
            {
                slowSteps = trialLoss > loss * (1 - MinGain) ? slowSteps + 1 : 0;
                (point, loss) = (trial!, trialLoss);
            }
        }

        return point;
    }
}
