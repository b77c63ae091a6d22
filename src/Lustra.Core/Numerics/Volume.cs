using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Lustra.Numerics;

/// <summary>The number of nodes along each axis of a <see cref="Volume"/>; x runs fastest.</summary>
internal readonly record struct VolumeShape(int Width, int Height, int Depth)
{
    public int Count => Width * Height * Depth;

    /// <summary>Finds the cell of a position given in nodes, clamped to the volume.</summary>
    [MethodImpl(AggressiveInlining)]
    public VolumeCell Locate(in Vector3Wide position)
    {
        Unsafe.SkipInit(out VolumeCell cell);
        (cell.X, cell.Fraction.X) = ToCell(position.X, Width);
        (cell.Y, cell.Fraction.Y) = ToCell(position.Y, Height);
        (cell.Z, cell.Fraction.Z) = ToCell(position.Z, Depth);
        cell.Node = cell.X + ((cell.Y + (cell.Z * Height)) * Width);
        return cell;
    }

    /// <summary>Finds the cell of a point of the unit cube, whose faces pass through the outermost nodes.</summary>
    [MethodImpl(AggressiveInlining)]
    public VolumeCell LocateUnit(in Vector3Wide point) =>
        Locate(new(point.X * (Width - 1), point.Y * (Height - 1), point.Z * (Depth - 1)));

    public override string ToString() => $"{Width} x {Height} x {Depth}";
}

/// <summary>A cell by its lowest corner, and a position within it.</summary>
internal struct VolumeCell
{
    public WideInt X,
        Y,
        Z,
        Node;
    public Vector3Wide Fraction;
}

/// <summary>
/// A 3D grid of four-component nodes with trilinear filtering. With a height or a depth of 1 it is a table in fewer
/// dimensions.
/// </summary>
internal sealed class Volume
{
    public Volume(VolumeShape shape)
        : this(shape, new Vector4[checked(shape.Width * shape.Height * shape.Depth)]) { }

    public Volume(VolumeShape shape, Vector4[] nodes)
    {
        // Sample reads nodes in pairs along x, without bounds checks.
        ArgumentOutOfRangeException.ThrowIfLessThan(Math.Min(shape.Width - 1, Math.Min(shape.Height, shape.Depth)), 1);
        ArgumentOutOfRangeException.ThrowIfNotEqual(nodes.Length, shape.Count);
        (Shape, Nodes) = (shape, nodes);
        Strides = (shape.Height > 1 ? shape.Width : 0, shape.Depth > 1 ? shape.Width * shape.Height : 0);
    }

    public VolumeShape Shape { get; }

    public Vector4[] Nodes { get; }

    /// <summary>From a node to the next in y and in z; 0 along an axis that has only one.</summary>
    public (nint Row, nint Slice) Strides { get; }

    public ref Vector4 this[int x, int y, int z] => ref Nodes[x + (Shape.Width * (y + (Shape.Height * z)))];

    /// <summary>A table in one or two dimensions, from the value at each column and row.</summary>
    public static Volume Tabulate(int width, int height, Func<int, int, Rgb> value) =>
        new(
            new(width, height, 1),
            [.. Enumerable.Range(0, width * height).Select(i => value(i % width, i / width).ToVector4())]
        );

    /// <summary>The same for a vector of columns at a time. The width is a multiple of the widest vector.</summary>
    public static Volume TabulateWide(int width, int height, Func<Wide, int, RgbWide> values)
    {
        RgbWide packet = default;
        return Tabulate(width, height, (x, y) =>
        {
            packet = x % Lanes == 0 ? values(Counting(x), y) : packet;
            return packet[x % Lanes];
        });
    }

    /// <summary>Filters at a point of the unit cube, whose faces pass through the outermost nodes.</summary>
    public RgbWide At(Wide x, Wide y = default, Wide z = default)
    {
        VolumeCell cell = Shape.LocateUnit(new(x, y, z));
        return Sample(ref cell, out _);
    }

    /// <summary>Filters at a cell that this volume's own <see cref="Shape"/> located.</summary>
    [MethodImpl(AggressiveInlining)]
    public RgbWide Sample(ref VolumeCell cell, out Wide fourth)
    {
        var corners = new VolumeCorners(this);
        if (Transpose.IsAvx2)
        {
            // Lanes i and i + 4 share the last blend, along x, which leaves them paired as Unpair takes them.
            Vector256<float> x = cell.Fraction.X.AsVector256();
            return Transpose.Unpair(
                AlongX(Edge(corners, ref cell, 0), Edge(corners, ref cell, 4), Avx.Permute(x, 0x00)),
                AlongX(Edge(corners, ref cell, 1), Edge(corners, ref cell, 5), Avx.Permute(x, 0x55)),
                AlongX(Edge(corners, ref cell, 2), Edge(corners, ref cell, 6), Avx.Permute(x, 0xAA)),
                AlongX(Edge(corners, ref cell, 3), Edge(corners, ref cell, 7), Avx.Permute(x, 0xFF)),
                out fourth
            );
        }

        Unsafe.SkipInit(out LaneTexels texels);
        for (int lane = 0; lane < Lanes; lane++)
        {
            Vector256<float> pair = Edge(corners, ref cell, lane);
            texels[lane] = VolumeCorners.Along(
                pair.GetLower().AsVector4(),
                pair.GetUpper().AsVector4(),
                Lane(ref cell.Fraction.X, lane)
            );
        }

        return Transpose.Load(ref texels, out fourth);
    }

    /// <summary>
    /// The transpose of filtering: adds each lane's value to the eight nodes of its cell, by their filter weights. Each
    /// axis needs two nodes or more.
    /// </summary>
    public static void Splat(VolumeShape shape, ref VolumeCell cell, in RgbWide values, Vector4[] nodes)
    {
        Unsafe.SkipInit(out LaneTexels texels);
        Transpose.Store(values, ref texels);
        int width = shape.Width,
            area = width * shape.Height;
        for (int lane = 0; lane < Lanes; lane++)
        {
            float x = Lane(ref cell.Fraction.X, lane),
                y = Lane(ref cell.Fraction.Y, lane);
            Vector4 far = texels[lane] * Lane(ref cell.Fraction.Z, lane),
                near = texels[lane] - far;
            ref Vector4 corner = ref nodes[Lane(ref cell.Node, lane)];
            AddPair(ref corner, near * (1 - y), x);
            AddPair(ref Unsafe.Add(ref corner, width), near * y, x);
            AddPair(ref Unsafe.Add(ref corner, area), far * (1 - y), x);
            AddPair(ref Unsafe.Add(ref corner, area + width), far * y, x);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector256<float> Edge(in VolumeCorners corners, ref VolumeCell cell, int lane) =>
        corners.Edge(
            (nuint)(uint)Lane(ref cell.Node, lane) * 16,
            Lane(ref cell.Fraction.Y, lane),
            Lane(ref cell.Fraction.Z, lane)
        );

    [MethodImpl(AggressiveInlining)]
    private static Vector256<float> AlongX(Vector256<float> first, Vector256<float> second, Vector256<float> x) =>
        VolumeCorners.Mix(Avx.InsertVector128(first, second.GetLower(), 1), Avx.Permute2x128(first, second, 0x31), x);

    [MethodImpl(AggressiveInlining)]
    private static void AddPair(ref Vector4 target, Vector4 value, float t)
    {
        Vector4 far = value * t;
        target += value - far;
        Unsafe.Add(ref target, 1) += far;
    }
}
