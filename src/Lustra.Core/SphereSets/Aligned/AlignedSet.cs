using Lustra.Runtime.Aligned;
using Lustra.SphereSets.Levels;

namespace Lustra.SphereSets.Aligned;

/// <summary>
/// The sphere images unwrapped about their highlights and stacked into one volume: one fetch a light.
/// </summary>
internal sealed class AlignedSet(StoredAlignedSet stored) : VolumeSet(stored)
{
    private readonly AlignedAxes axes = AlignedAxes.From(stored.Axes);

    public override SphereSetLayout Layout => SphereSetLayout.Aligned;

    public static AlignedSet FromTexels(Volume texels, AlignedAxes axes, string origin) =>
        FromPacked(texels.Shape, Rgb9e5.PackAll(texels.Nodes), axes, origin);

    public static AlignedSet FromPacked(VolumeShape shape, uint[] texels, AlignedAxes axes, string origin) =>
        new(new(Pack(shape, texels), axes.ToArray(), origin));

    internal override (Image Image, float Phi) Picture(int slice, int side) =>
        (SlicePicture(slice, side), AngleAt(slice / (Texture.Depth - 1f), axes.DifferenceBend));

    internal override RgbWide Eval(in Vector3Wide light, in Vector3Wide view, in SurfacePoint at)
    {
        VolumeCell cell = Texels.Shape.LocateUnit(axes.Coordinates(new(light, view)));
        return axes.Decode(Texels.Sample(ref cell, out _), light.Z);
    }

    internal override RgbWide ShadeZoomed(in LitFrame lit, Vector2Wide zoom)
    {
        VolumeCell cell = Texels.Shape.LocateUnit(axes.Coordinates(lit.Pair, lit.Pair.Across * zoom.X));
        return axes.Decode(Texels.Sample(ref cell, out _), lit.LitCosine) * lit.Cosine;
    }

    internal override void EvaluateAll(ReadOnlySpan<Vector3> lights, ReadOnlySpan<Vector3> views, Span<Rgb> values)
    {
        int done = AlignedBatch.Evaluate(Texels, axes, lights, views, values);
        base.EvaluateAll(lights[done..], views[done..], values[done..]);
    }
}
