using Lustra.Imaging;
using Lustra.Reflectance;
using Lustra.Runtime.Aligned;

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
        VolumeCell cell = Texels.Shape.LocateUnit(axes.Coordinates(light, view));
        return axes.Decode(Texels.Sample(ref cell, out _), light.Z);
    }

    // Finding a cell is one long chain of roots and quotients. In a loop of its own, the processor overlaps several.
    internal override void EvaluateAll(ReadOnlySpan<Vector3> lights, ReadOnlySpan<Vector3> views, Span<Rgb> values)
    {
        const int Packets = 16;
        Span<Located> block = stackalloc Located[Packets];
        for (int first = 0; first < values.Length; first += Packets * Lanes)
        {
            int count = Math.Min(Packets, PacketCount(values.Length - first));
            Locate(lights[first..], views[first..], block[..count]);
            for (int packet = 0; packet < count; packet++)
            {
                ref Located place = ref block[packet];
                Transpose.Store(
                    axes.Decode(Texels.Sample(ref place.Cell, out _), place.CosLight).Where(place.IsAbove),
                    values[(first + (packet * Lanes))..]
                );
            }
        }
    }

    [MethodImpl(NoInlining)]
    private void Locate(ReadOnlySpan<Vector3> lights, ReadOnlySpan<Vector3> views, Span<Located> block)
    {
        for (int packet = 0; packet < block.Length; packet++)
        {
            Vector3Wide light = Transpose.Load(lights[(packet * Lanes)..]),
                view = Transpose.Load(views[(packet * Lanes)..]);
            ref Located place = ref block[packet];
            place.Cell = Texels.Shape.LocateUnit(axes.Coordinates(light, view));
            (place.CosLight, place.IsAbove) = (light.Z, AboveHorizon(light, view));
        }
    }

    private struct Located
    {
        public VolumeCell Cell;
        public Wide CosLight;
        public Mask IsAbove;
    }
}
