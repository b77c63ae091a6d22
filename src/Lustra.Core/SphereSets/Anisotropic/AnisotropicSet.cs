using Lustra.Runtime.Anisotropic;
using Lustra.SphereSets.Levels;
using Lustra.SphereSets.Solving;

namespace Lustra.SphereSets.Anisotropic;

/// <summary>
/// An aligned set with a fourth axis, the half vector's azimuth about the grain: two fetches a light.
/// </summary>
internal sealed class AnisotropicSet : VolumeSet
{
    private readonly AnisotropicAxes axes;
    private readonly SlabShape grid;
    private readonly Vector2 grain;

    public AnisotropicSet(StoredAnisotropicSet stored)
        : base(stored)
    {
        (axes, grain) = (AnisotropicAxes.From(stored.Axes, stored.Symmetry), stored.Grain);
        grid = new(Texels.Shape with { Depth = Texture.Depth / stored.Slabs }, stored.Slabs);
    }

    public override SphereSetLayout Layout => SphereSetLayout.Anisotropic;

    public static AnisotropicSet FromTexels(
        Volume texels,
        int slabs,
        AnisotropicAxes axes,
        float grain,
        string origin
    ) => new(new(Pack(texels.Shape, Rgb9e5.PackAll(texels.Nodes)), slabs, axes.ToArray(grain), axes.Symmetry, origin));

    internal override (Image Image, float Phi) Picture(int slice, int side) =>
        (SlicePicture(slice, side), AngleAt(slice % grid.Slab.Depth / (grid.Slab.Depth - 1f), axes.DifferenceBend));

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        Wide sin = new(-grain.Y),
            cos = new(grain.X);
        SlabCell cell = axes.Locate(grid, light.TurnedAboutZ(sin, cos), view.TurnedAboutZ(sin, cos));
        return TexelMath.FourthPower(grid.Sample(Texels, ref cell)) * axes.Gain(light.Z, view.Z);
    }

    internal override RgbWide ShadeZoomed(in LitFrame lit, Vector2Wide zoom)
    {
        Vector3Wide sum = new(lit.Lean.X * zoom.X, lit.Lean.Y * zoom.Y, lit.Pair.Along);
        SlabCell cell = axes.Locate(grid, sum, lit.Pair, lit.IsLeftHanded);
        return TexelMath.FourthPower(grid.Sample(Texels, ref cell))
            * (axes.Gain(lit.LitCosine, lit.CosView) * lit.Cosine);
    }
}
