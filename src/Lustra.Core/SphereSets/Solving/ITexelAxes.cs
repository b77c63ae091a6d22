namespace Lustra.SphereSets.Solving;

/// <summary>How a layout encodes a BRDF: f is the fourth power of the filtered texel, times a gain.</summary>
internal interface ITexelAxes
{
    SlabCell Locate(SlabShape grid, in Vector3Wide light, in Vector3Wide view);

    Wide Gain(Wide cosLight, Wide cosView);

    /// <summary>Groups of nodes that stand for the same directions, and so must hold one value. None overlap.</summary>
    int[][] Ties(SlabShape grid);
}
