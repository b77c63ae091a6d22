namespace Lustra.Measured;

/// <summary>Slices of values on the unit square, bilinear between nodes that reach its edges.</summary>
internal sealed class NodeGrid(Vector4[] nodes, int width, int height)
{
    public int Width => width;

    public int Height => height;

    [MethodImpl(AggressiveInlining)]
    public Vector4 At(Vector2 point, int slice = 0)
    {
        var (column, x) = BilinearWarp.Cell(point.X, width);
        var (row, y) = BilinearWarp.Cell(point.Y, height);
        int node = (((slice * height) + row) * width) + column;
        return Vector4.Lerp(
            Vector4.Lerp(nodes[node], nodes[node + 1], x),
            Vector4.Lerp(nodes[node + width], nodes[node + width + 1], x),
            y
        );
    }

    public Vector4 At(Vector2 point, in SliceBlend blend)
    {
        Vector4 sum = default;
        for (int i = 0; i < blend.Count; i++)
        {
            sum += At(point, blend.Slice[i]) * blend.Weight[i];
        }

        return sum;
    }
}
