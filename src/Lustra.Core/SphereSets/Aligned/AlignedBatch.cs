using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Lustra.SphereSets.Solving;

namespace Lustra.SphereSets.Aligned;

/// <summary>
/// Evaluates an aligned set for blocks of directions. One value is a long dependency chain of roots, divisions and
/// loads, which leaves the processor waiting. So the chain is split into stages, and each stage is a short loop over a
/// whole block, whose iterations overlap.
/// </summary>
internal static unsafe class AlignedBatch
{
    private const int Packets = 16,
        CacheLine = 64;

    private static int Size => Packets * Lanes;

    /// <summary>Evaluates as many whole blocks as fit, and returns how many values it wrote.</summary>
    public static int Evaluate(
        Volume texels,
        AlignedAxes axes,
        ReadOnlySpan<Vector3> lights,
        ReadOnlySpan<Vector3> views,
        Span<Rgb> values
    )
    {
        byte* memory = stackalloc byte[sizeof(Block) + (Size * sizeof(Vector256<float>)) + CacheLine];
        var block = (Block*)(((nint)memory + CacheLine - 1) & -CacheLine);
        var edges = (Vector256<float>*)(block + 1);
        int first = 0;
        fixed (
            Vector3* light = lights,
                view = views
        )
        fixed (Rgb* value = values)
        {
            // A colour is stored as four floats, so a block needs one more value after it.
            for (; first + Size < values.Length; first += Size)
            {
                LoadPairs(light + first, view + first, axes, block);
                ToCube(axes, block, light + first + Size, view + first + Size, value + first);
                Locate(texels.Shape, block);
                Fetch(texels, block, edges);
                Decode(block, edges, value + first);
            }
        }

        return first;
    }

    [MethodImpl(NoInlining)]
    private static void LoadPairs(Vector3* lights, Vector3* views, AlignedAxes axes, Block* block)
    {
        for (int i = 0; i < Packets; i++, lights += Lanes, views += Lanes)
        {
            Vector3Wide light = Transpose.LoadWhole(ref *lights),
                view = Transpose.LoadWhole(ref *views);
            block->Pairs[i] = new(light, view);
            block->Gains[i] = Where(Brdf.AboveHorizon(light, view), axes.Gain(light.Z));
        }
    }

    [MethodImpl(NoInlining)]
    private static void ToCube(AlignedAxes axes, Block* block, Vector3* nextLights, Vector3* nextViews, Rgb* values)
    {
        for (int i = 0; i < Packets; i++, nextLights += Lanes, nextViews += Lanes, values += Lanes)
        {
            // This stage touches no memory, so it prefetches the next block's. A prefetch past the end does no harm.
            if (Sse.IsSupported)
            {
                Sse.Prefetch0(nextLights);
                Sse.Prefetch0(nextLights + (Lanes / 2));
                Sse.Prefetch0(nextViews);
                Sse.Prefetch0(nextViews + (Lanes / 2));
                Sse.Prefetch0(values);
                Sse.Prefetch0(values + (Lanes / 2));
            }

            Vector3Wide point = axes.Coordinates(block->Pairs[i]);
            (block->X[i], block->Y[i], block->Z[i]) = (point.X, point.Y, point.Z);
        }
    }

    // As VolumeShape.LocateUnit, with fewer guards: above the horizon, only y can leave the cube.
    [MethodImpl(NoInlining)]
    private static void Locate(VolumeShape shape, Block* block)
    {
        Vector3Wide size = new(new Vector3(shape.Width - 1, shape.Height - 1, shape.Depth - 1) * BelowOne);
        WideInt row = new(shape.Width),
            slice = new(shape.Width * shape.Height);
        int cells = shape.Count - (shape.Width * shape.Height) - shape.Width - 1;
        for (int i = 0; i < Packets; i++)
        {
            // Under the horizon the coordinates may be NaN, and the value must still come out as 0.
            Mask isAbove = block->Gains[i] > 0;
            Wide x = Where(isAbove, block->X[i] * size.X),
                y = Where(isAbove, Clamp(block->Y[i], 0, 1) * size.Y),
                z = Where(isAbove, block->Z[i] * size.Z);
            WideInt column = Vector.ConvertToInt32Native(x),
                line = Vector.ConvertToInt32Native(y),
                sheet = Vector.ConvertToInt32Native(z);
            (block->X[i], block->Y[i], block->Z[i]) = (x - ToWide(column), y - ToWide(line), z - ToWide(sheet));
            block->Offsets[i] = InRange(column + (line * row) + (sheet * slice), cells) << 4;
        }
    }

    [MethodImpl(NoInlining)]
    private static void Fetch(Volume texels, Block* block, Vector256<float>* edges)
    {
        var corners = new VolumeCorners(texels);
        uint* offsets = (uint*)&block->Offsets;
        float* y = (float*)&block->Y,
            z = (float*)&block->Z;
        for (var end = edges + Size; edges < end; edges += 4, offsets += 4, y += 4, z += 4)
        {
            edges[0] = corners.Edge(offsets[0], y[0], z[0]);
            edges[1] = corners.Edge(offsets[1], y[1], z[1]);
            edges[2] = corners.Edge(offsets[2], y[2], z[2]);
            edges[3] = corners.Edge(offsets[3], y[3], z[3]);
        }
    }

    [MethodImpl(NoInlining)]
    private static void Decode(Block* block, Vector256<float>* edges, Rgb* values)
    {
        float* x = (float*)&block->X,
            gains = (float*)&block->Gains;
        for (var end = edges + Size; edges < end; x += 4, gains += 4, edges += 4, values += 4)
        {
            Store(edges, x[0], gains[0], values);
            Store(edges + 1, x[1], gains[1], values + 1);
            Store(edges + 2, x[2], gains[2], values + 2);
            Store(edges + 3, x[3], gains[3], values + 3);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Store(Vector256<float>* edge, in float x, in float gain, Rgb* value)
    {
        Vector4 root = VolumeCorners.Along(((Vector4*)edge)[0], ((Vector4*)edge)[1], x);
        root *= root;
        (root * new Vector4(gain) * root).Store((float*)value);
    }

    private struct Block
    {
        public Column<DirectionPair> Pairs;
        public Column<Wide> X,
            Y,
            Z,
            Gains;
        public Column<WideInt> Offsets;
    }

    [InlineArray(Packets)]
    private struct Column<T>
    {
        private T first;
    }
}
