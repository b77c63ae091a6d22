using static Lustra.Numerics.NodeVectors;

namespace Lustra.Numerics;

/// <summary>
/// Conjugate gradients with a Jacobi (diagonal) preconditioner, for a large, sparse <c>A x = b</c> that is symmetric
/// and positive definite. Each of the four components is a system of its own, as colour channels are.
/// </summary>
/// <param name="Diagonal">Roughly A's. Where it is 0, x stays as it is.</param>
/// <param name="Multiply">Writes A times its first argument into its second.</param>
internal sealed record ConjugateGradients(Vector4[] Diagonal, Action<Vector4[], Vector4[]> Multiply)
{
    /// <summary>Projects the residual onto the solutions that are allowed, before each step.</summary>
    public Action<Vector4[]>? Project { get; init; }

    /// <summary>Whether the four components are parts of one system instead.</summary>
    public bool IsOneSystem { get; init; }

    /// <summary>Improves x in place, and keeps the residual <c>b - A x</c> in step.</summary>
    public void Solve(Vector4[] x, Vector4[] residual, int iterations)
    {
        Vector4 Inner(Vector4[] a, Vector4[] b) => IsOneSystem ? new(Vector4.Sum(Dot(a, b))) : Dot(a, b);

        var (direction, scratch) = (new Vector4[x.Length], new Vector4[x.Length]);
        Vector4 previous = default;
        for (int iteration = 0; iteration < iterations; iteration++)
        {
            Project?.Invoke(residual);
            Divide(residual, Diagonal, scratch);
            Vector4 current = Inner(residual, scratch);
            AddScaled(scratch, direction, Ratio(current, previous));
            (direction, scratch, previous) = (scratch, direction, current);
            Multiply(direction, scratch);
            Vector4 step = Ratio(current, Inner(direction, scratch));
            AddScaled(x, direction, step);
            AddScaled(residual, scratch, -step);
        }
    }
}
