using Lustra.SphereSets.Solving;

namespace Lustra.SphereSets.Aligned;

/// <summary>
/// Maps a light and a view to the texture coordinates of an aligned set. x, y and z are monotonic in theta_h, phi_d and
/// theta_d, with no trigonometry. The parameters warp them, to put texels where a material needs them. docs/formats.md
/// states the same formulas.
/// </summary>
/// <param name="HalfBend">The tan(theta_h) at which x is 0.5, before the square root.</param>
/// <param name="HalfRoot">From 0 to 1: blends x toward its square root, for more texels in the highlight.</param>
/// <param name="EdgeCrowding">
/// From -0.5 to 1: how much denser y is at its ends, which are the horizon and the plane of incidence.
/// </param>
/// <param name="DifferenceBend">The tan(theta_d) at which z is 0.5.</param>
/// <param name="CosineOffset">Near 0 the texels hold <c>f cos</c>; when large, f alone.</param>
internal readonly record struct AlignedAxes(
    float HalfBend,
    float HalfRoot,
    float EdgeCrowding,
    float DifferenceBend,
    float CosineOffset
) : ITexelAxes
{
    public static AlignedAxes From(float[] stored) => new(stored[0], stored[1], stored[2], stored[3], stored[4]);

    public float[] ToArray() => [HalfBend, HalfRoot, EdgeCrowding, DifferenceBend, CosineOffset];

    /// <summary>The point in the unit cube.</summary>
    [MethodImpl(AggressiveInlining)]
    public Vector3Wide Coordinates(in DirectionPair pair) => Coordinates(pair, pair.Across);

    /// <summary>The same with x alone taken from another sine of theta_h.</summary>
    [MethodImpl(AggressiveInlining)]
    public Vector3Wide Coordinates(in DirectionPair pair, Wide across)
    {
        Wide half = across / MultiplyAdd(pair.Along, new(HalfBend), across + Tiny);
        var (side, difference) = TexelMath.DifferenceAxes(pair, EdgeCrowding, DifferenceBend);
        return new(Lerp(half, Sqrt(half), new(HalfRoot)), MultiplyAdd(side, new(0.5f), 0.5f), difference);
    }

    public SlabCell Locate(SlabShape grid, in Vector3Wide light, in Vector3Wide view) =>
        new() { Near = grid.Slab.LocateUnit(Coordinates(new(light, view))) };

    /// <summary>f is the fourth power of the filtered texel, times this.</summary>
    [MethodImpl(AggressiveInlining)]
    public Wide Gain(Wide cosLight) => (1 + CosineOffset) / (cosLight + CosineOffset);

    public Wide Gain(Wide cosLight, Wide cosView) => Gain(cosLight);

    [MethodImpl(AggressiveInlining)]
    public RgbWide Decode(in RgbWide texel, Wide cosLight) => TexelMath.FourthPower(texel) * Gain(cosLight);

    /// <summary>
    /// Along y where theta_h or theta_d is 0. There phi_d has no meaning, and texels that differed would show as a star
    /// in the highlight, or as a seam when the light passes the camera.
    /// </summary>
    public int[][] Ties(SlabShape grid)
    {
        int[] AlongY(int x, int z) => [.. Enumerable.Range(0, grid.Slab.Height).Select(y => grid.Node(x, y, z, 0))];

        return
        [
            .. Enumerable.Range(0, grid.Slab.Width).Select(x => AlongY(x, 0)),
            .. Enumerable.Range(1, grid.Slab.Depth - 1).Select(z => AlongY(0, z)),
        ];
    }
}
