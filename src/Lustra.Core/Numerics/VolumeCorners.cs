using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Lustra.Numerics;

/// <summary>Filters one cell of a volume at a time, without bounds checks.</summary>
internal readonly ref struct VolumeCorners
{
    // Where the first cell's four edges along x start. Any other cell is at one offset from all four.
    private readonly ref float first,
        nextRow,
        nextSlice,
        nextBoth;

    [MethodImpl(AggressiveInlining)]
    public VolumeCorners(Volume volume)
    {
        nint row = 4 * volume.Strides.Row;
        first = ref Unsafe.As<Vector4, float>(ref MemoryMarshal.GetArrayDataReference(volume.Nodes));
        nextRow = ref Unsafe.Add(ref first, row);
        nextSlice = ref Unsafe.Add(ref first, 4 * volume.Strides.Slice);
        nextBoth = ref Unsafe.Add(ref nextSlice, row);
    }

    [MethodImpl(AggressiveInlining)]
    public static Vector4 Along(Vector4 start, Vector4 end, in float x) =>
        Vector4.MultiplyAddEstimate(end - start, new(x), start);

    [MethodImpl(AggressiveInlining)]
    public static Vector256<float> Mix(Vector256<float> a, Vector256<float> b, Vector256<float> t) =>
        Vector256.MultiplyAddEstimate(b - a, t, a);

    /// <summary>
    /// The two ends in x of the cell at a byte offset, filtered in y and z. They are adjacent in memory, so one load
    /// fetches both.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public Vector256<float> Edge(nuint offset, in float y, in float z)
    {
        Vector256<float> up = Vector256.Create(y);
        return Mix(
            Mix(Load(ref first, offset), Load(ref nextRow, offset), up),
            Mix(Load(ref nextSlice, offset), Load(ref nextBoth, offset), up),
            Vector256.Create(z)
        );
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector256<float> Load(ref float edge, nuint offset) =>
        Vector256.LoadUnsafe(ref Unsafe.AddByteOffset(ref edge, offset));
}
