namespace Lustra.Numerics;

/// <summary>Least squares with no unknown below 0, by coordinate descent on the normal equations.</summary>
internal static class NonNegativeLeastSquares
{
    /// <summary>The unknowns, and the squared error that is left.</summary>
    /// <param name="gram">The products of the columns with each other.</param>
    /// <param name="slopes">Their products with the target. It is overwritten.</param>
    /// <param name="sweeps">How often each unknown is moved.</param>
    /// <param name="error">The target's product with itself.</param>
    public static (double[] Weights, double Error) Solve(double[][] gram, double[] slopes, int sweeps, double error = 0)
    {
        double[] weights = new double[slopes.Length];
        for (int step = 0; step < sweeps * slopes.Length; step++)
        {
            int i = step % slopes.Length;
            double[] row = gram[i];
            double change = Math.Max(slopes[i] / (row[i] + 1e-12), -weights[i]);
            (weights[i], error) = (weights[i] + change, error - (change * ((2 * slopes[i]) - (change * row[i]))));
            for (int j = 0; change != 0 && j < slopes.Length; j++)
            {
                slopes[j] -= change * row[j];
            }
        }

        return (weights, error);
    }
}
