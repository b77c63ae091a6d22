namespace Lustra.SphereSets.Solving;

/// <summary>
/// A least-squares row: the dot product of a gradient with the nodes should be the target. Only its nonzero part is
/// kept.
/// </summary>
internal sealed class SparseRow
{
    private readonly int[] indices;
    private readonly Vector4[] values;

    public SparseRow(Vector4[] gradient, Vector4 target, Vector4 weight)
    {
        (Target, Weight) = (target, weight);
        int count = gradient.Length - gradient.AsSpan().Count(Vector4.Zero);
        (indices, values) = (new int[count], new Vector4[count]);
        for (int node = 0, kept = 0; kept < count; node++)
        {
            if (gradient[node] != Vector4.Zero)
            {
                (indices[kept], values[kept]) = (node, gradient[node]);
                kept++;
            }
        }
    }

    public Vector4 Target { get; }

    public Vector4 Weight { get; }

    public Vector4 Dot(Vector4[] nodes)
    {
        // Two sums, so that each step need not wait for the last.
        Vector4 sum = default,
            other = default;
        for (int i = 0; i < indices.Length; i++)
        {
            (sum, other) = (other, Vector4.MultiplyAddEstimate(values[i], nodes[indices[i]], sum));
        }

        return sum + other;
    }

    public void AddTo(Vector4[] nodes, Vector4 factor)
    {
        for (int i = 0; i < indices.Length; i++)
        {
            nodes[indices[i]] = Vector4.MultiplyAddEstimate(values[i], factor, nodes[indices[i]]);
        }
    }
}
