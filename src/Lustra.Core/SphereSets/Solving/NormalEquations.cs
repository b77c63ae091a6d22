namespace Lustra.SphereSets.Solving;

/// <summary>
/// The normal equations for the nodes of a grid with linear filtering, one system for each colour channel. The matrix
/// entry of two neighbouring nodes sums products of their filter weights, and depends only on the midpoint between
/// them. So the matrix is stored as a grid of twice the resolution.
/// </summary>
internal sealed class NormalEquations
{
    private readonly SlabShape grid;

    // The strides of the finer grid.
    private readonly int row,
        slice,
        slab;
    private readonly Vector4[] products;

    public NormalEquations(SlabShape grid)
    {
        (this.grid, row) = (grid, (2 * grid.Slab.Width) - 1);
        slice = row * ((2 * grid.Slab.Height) - 1);
        slab = slice * ((2 * grid.Slab.Depth) - 1);
        (products, Right) = (new Vector4[slab * ((2 * grid.Slabs) - 1)], new Vector4[grid.Count]);
    }

    public Vector4[] Right { get; }

    public void Clear()
    {
        Array.Clear(products);
        Array.Clear(Right);
    }

    /// <summary>
    /// Adds the term <c>weight (b.x - target)^2</c>, where b holds the filter weights of the cell and
    /// <paramref name="weighted"/> is <c>weight * target</c>.
    /// </summary>
    public void Add(ref SlabCell cell, in RgbWide weight, in RgbWide weighted)
    {
        grid.Splat(ref cell, weighted, Right);
        Unsafe.SkipInit(out LaneTexels texels);
        Transpose.Store(weight, ref texels);
        ref VolumeCell near = ref cell.Near;
        WideInt first = (near.X + (near.Y * row) + (near.Z * slice) + (cell.Slab * slab)) << 1;
        int slabs = grid.Slabs == 1 ? 1 : 3;
        for (int lane = 0; lane < Lanes; lane++)
        {
            var (x0, x1, x2) = Products(Lane(ref near.Fraction.X, lane));
            var (y0, y1, y2) = Products(Lane(ref near.Fraction.Y, lane));
            var (z0, z1, z2) = Products(Lane(ref near.Fraction.Z, lane));
            var (w0, w1, w2) = Products(Lane(ref cell.Blend, lane));
            Vector4 a = texels[lane] * x0,
                b = texels[lane] * x1,
                c = texels[lane] * x2;
            for (int w = 0; w < slabs; w++, (w0, w1) = (w1, w2))
            {
                ref Vector4 corner = ref products[Lane(ref first, lane) + (w * slab)];
                for (int z = 0; z < 3; z++, (z0, z1, z2) = (z1, z2, z0))
                {
                    float scale = z0 * w0;
                    AddTriple(ref corner, a, b, c, y0 * scale);
                    AddTriple(ref Unsafe.Add(ref corner, row), a, b, c, y1 * scale);
                    AddTriple(ref Unsafe.Add(ref corner, 2 * row), a, b, c, y2 * scale);
                    corner = ref Unsafe.Add(ref corner, z < 2 ? slice : 0);
                }
            }
        }
    }

    public void Add(NormalEquations other)
    {
        NodeVectors.AddScaled(products, other.products, Vector4.One);
        NodeVectors.AddScaled(Right, other.Right, Vector4.One);
    }

    /// <summary>
    /// Tikhonov regularisation of the first differences, weighted by a small fraction of the data's own diagonal. It
    /// steadies nodes that few samples touch, and fills those that none does.
    /// </summary>
    public void AddSmoothness(float fraction, float floor)
    {
        var (width, height, depth) = grid.Slab;
        var diagonal = new Vector4[grid.Count];
        CopyDiagonal(diagonal);
        for (int line = 0, node = 0; node < grid.Count; line++)
        {
            var (y, z, w) = Line(line);
            for (int x = 0; x < width; x++, node++)
            {
                int here = 2 * (x + (y * row) + (z * slice) + (w * slab));
                Couple(x + 1 < width, node, 1, here, 1);
                Couple(y + 1 < height, node, width, here, row);
                Couple(z + 1 < depth, node, width * height, here, slice);
                Couple(w + 1 < grid.Slabs, node, grid.Slab.Count, here, slab);
            }
        }

        void Couple(bool exists, int node, int nodeStep, int here, int step)
        {
            if (exists)
            {
                Vector4 stiffness =
                    (Vector4.Min(diagonal[node], diagonal[node + nodeStep]) * fraction) + new Vector4(floor);
                products[here] += stiffness;
                products[here + step] -= stiffness;
                products[here + (2 * step)] += stiffness;
            }
        }
    }

    public void CopyDiagonal(Vector4[] diagonal)
    {
        for (int line = 0, node = 0; node < grid.Count; line++)
        {
            var (y, z, w) = Line(line);
            for (int x = 0; x < grid.Slab.Width; x++)
            {
                diagonal[node++] = products[2 * (x + (y * row) + (z * slice) + (w * slab))];
            }
        }
    }

    public void Multiply(Vector4[] nodes, Vector4[] result)
    {
        var (width, height, depth) = grid.Slab;
        Array.Clear(result);
        for (int line = 0; line * width < result.Length; line++)
        {
            var (y, z, w) = Line(line);
            for (int otherW = Math.Max(w - 1, 0); otherW <= Math.Min(w + 1, grid.Slabs - 1); otherW++)
            {
                for (int otherZ = Math.Max(z - 1, 0); otherZ <= Math.Min(z + 1, depth - 1); otherZ++)
                {
                    for (int otherY = Math.Max(y - 1, 0); otherY <= Math.Min(y + 1, height - 1); otherY++)
                    {
                        MultiplyRow(
                            ref products[((y + otherY) * row) + ((z + otherZ) * slice) + ((w + otherW) * slab)],
                            ref nodes[grid.Node(0, otherY, otherZ, otherW)],
                            result.AsSpan(line * width, width)
                        );
                    }
                }
            }
        }
    }

    // The other three indices of a line of nodes along x.
    [MethodImpl(AggressiveInlining)]
    private (int Y, int Z, int W) Line(int line)
    {
        var (sheet, y) = Math.DivRem(line, grid.Slab.Height);
        var (w, z) = Math.DivRem(sheet, grid.Slab.Depth);
        return (y, z, w);
    }

    [MethodImpl(AggressiveInlining)]
    private static void MultiplyRow(ref Vector4 product, ref Vector4 node, Span<Vector4> result)
    {
        Vector4 fromLeft = Vector4.Zero;
        for (int x = 0; x < result.Length - 1; x++)
        {
            Vector4 between = Unsafe.Add(ref product, 1);
            result[x] += fromLeft + (product * node) + (between * Unsafe.Add(ref node, 1));
            fromLeft = between * node;
            product = ref Unsafe.Add(ref product, 2);
            node = ref Unsafe.Add(ref node, 1);
        }

        result[^1] += fromLeft + (product * node);
    }

    [MethodImpl(AggressiveInlining)]
    private static (float Near, float Both, float Far) Products(float t) => ((1 - t) * (1 - t), (1 - t) * t, t * t);

    [MethodImpl(AggressiveInlining)]
    private static void AddTriple(ref Vector4 target, Vector4 a, Vector4 b, Vector4 c, float scale)
    {
        Vector4 factor = new(scale);
        target = Vector4.MultiplyAddEstimate(a, factor, target);
        Unsafe.Add(ref target, 1) = Vector4.MultiplyAddEstimate(b, factor, Unsafe.Add(ref target, 1));
        Unsafe.Add(ref target, 2) = Vector4.MultiplyAddEstimate(c, factor, Unsafe.Add(ref target, 2));
    }
}
