namespace Lustra.SphereSets.Solving;

/// <summary>The least-squares term <c>weight (gradient . nodes - target)^2</c>, with a sparse gradient.</summary>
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
        // Two accumulators hide the latency of the additions.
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
