using static Lustra.Numerics.NodeVectors;

namespace Lustra.SphereSets.Solving;

/// <summary>
/// One Gauss-Newton step in the texels of a set: it solves the normal equations of the samples together with the rows
/// of the albedo penalty, while tied texels stay equal and none goes negative.
/// </summary>
internal static class TexelStep
{
    // The rows are summed in a fixed number of parts, so the result ignores the thread count.
    private const int RowParts = 4;

    /// <summary>Improves <paramref name="nodes"/> in place, and keeps them from going negative.</summary>
    public static void Solve(
        NormalEquations system,
        IReadOnlyList<SparseRow> rows,
        int[][] ties,
        Vector4[] nodes,
        int iterations,
        int threads
    )
    {
        int count = nodes.Length;
        Vector4[] residual = [.. system.Right],
            diagonal = new Vector4[count];
        var product = new Vector4[count];
        system.CopyDiagonal(diagonal);
        system.Multiply(nodes, product);
        AddScaled(residual, product, -Vector4.One);
        var damping = new Vector4[count];
        foreach (SparseRow row in rows)
        {
            Vector4 weightedResidual = row.Weight * (row.Target - row.Dot(nodes));
            row.AddTo(residual, weightedResidual);
            row.AddTo(damping, Vector4.Abs(weightedResidual));
        }

        // The rows are linearised fourth powers. Adding their second derivative to the diagonal keeps a large residual
        // from throwing weakly constrained nodes far away.
        for (int i = 0; i < count; i++)
        {
            damping[i] *= new Vector4(3) / Vector4.Max(nodes[i], new(TexelSolver.MinRoot));
            diagonal[i] += damping[i];
        }

        Join(ties, diagonal);
        Join(ties, residual);
        for (int i = 0; i < count; i++)
        {
            // An active set: a node at zero that is pushed further down is pinned, or the others' steps would assume
            // that it moves.
            diagonal[i] &= Vector4.GreaterThan(Vector4.Max(nodes[i], residual[i]), Vector4.Zero);
        }

        Vector4[][] parts = [.. Enumerable.Range(0, rows.Count == 0 ? 0 : RowParts).Select(_ => new Vector4[count])];
        void Multiply(Vector4[] direction, Vector4[] result)
        {
            system.Multiply(direction, result);
            for (int i = 0; i < count; i++)
            {
                result[i] += damping[i] * direction[i];
            }

            Workers.For(parts.Length, threads, part => MultiplyRows(rows, part, direction, parts[part]));
            foreach (Vector4[] part in parts)
            {
                AddScaled(result, part, Vector4.One);
            }
        }

        var solver = new ConjugateGradients(diagonal, Multiply) { Project = values => Join(ties, values) };
        solver.Solve(nodes, residual, iterations);
        for (int i = 0; i < count; i++)
        {
            nodes[i] = Vector4.Max(nodes[i], Vector4.Zero);
        }
    }

    /// <summary>Gives the nodes of each group their mean.</summary>
    public static void Join(int[][] ties, Vector4[] nodes)
    {
        foreach (int[] group in ties)
        {
            Vector4 sum = default;
            foreach (int node in group)
            {
                sum += nodes[node];
            }

            foreach (int node in group)
            {
                nodes[node] = sum / group.Length;
            }
        }
    }

    private static void MultiplyRows(IReadOnlyList<SparseRow> rows, int part, Vector4[] direction, Vector4[] result)
    {
        Array.Clear(result);
        for (int i = part; i < rows.Count; i += RowParts)
        {
            rows[i].AddTo(result, rows[i].Weight * rows[i].Dot(direction));
        }
    }
}
