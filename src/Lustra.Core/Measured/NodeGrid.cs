namespace Lustra.Measured;

/// <summary>Slices of values on the unit square, bilinear between nodes that reach its edges.</summary>
internal sealed class NodeGrid(Vector4[] nodes, int width, int height)
{
    // A volume needs two slices, so a single one is doubled.
    private readonly Volume slices =
        nodes.Length > width * height
            ? new(new(width, height, nodes.Length / (width * height)), nodes)
            : new(new(width, height, 2), [.. nodes, .. nodes]);

    public int Width => width;

    public int Height => height;

    public RgbWide At(in Vector2Wide point, in SliceBlend blend) =>
        blend.Sample(slices, point.X * (width - 1), point.Y * (height - 1));
}
