using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Lustra.Geometry;

/// <summary>
/// Builds a <see cref="Bvh"/> from the top down by the binned surface area heuristic (SAH; Wald 2007).
/// </summary>
internal sealed class BvhBuilder
{
    private const int Bins = 16;

    // Covers the rounding of the slab test for a mesh in the unit sphere, seen from a few units away.
    private const float Padding = 4e-6f;

    // Deeper than this, nodes are split at the median, which bounds the depth for any geometry.
    private const int MaxHeuristicDepth = Bvh.MaxDepth - 16;

    private readonly Corners<Vector3> positions;
    private readonly Aabb[] boxes;
    private readonly int[] triangles;
    private int nodeCount,
        leafCount;

    private BvhBuilder(Corners<Vector3> positions)
    {
        this.positions = positions;
        triangles = [.. Enumerable.Range(0, positions.Indices.Length / 3)];
        boxes = new Aabb[triangles.Length];
        for (int i = 0; i < boxes.Length; i++)
        {
            Vector4 a = positions[3 * i].AsVector4(),
                b = positions[(3 * i) + 1].AsVector4(),
                c = positions[(3 * i) + 2].AsVector4();
            boxes[i] = new Aabb(a, a).Union(new(b, b)).Union(new(c, c));
        }
    }

    public static Bvh Build(Corners<Vector3> positions, int threads)
    {
        var builder = new BvhBuilder(positions);
        Branch root = builder.Enclose(0, builder.boxes.Length);
        builder.Subdivide(root, depth: 0, threads);
        var bvh = new Bvh(builder.nodeCount, builder.leafCount);
        builder.nodeCount = builder.leafCount = 0;
        builder.Store(root, bvh);
        return bvh;
    }

    // The SAH counts leaves, not triangles, as a leaf tests eight triangles at once.
    private static int LeavesFor(int count) => (count + Bvh.Width - 1) / Bvh.Width;

    private static void SetLane<T>(ref Vector256<T> vector, int lane, T value) =>
        Unsafe.Add(ref Unsafe.As<Vector256<T>, T>(ref vector), lane) = value;

    private Branch Enclose(int first, int end)
    {
        Aabb bounds = Aabb.Empty,
            centers = Aabb.Empty;
        foreach (Aabb box in boxes.AsSpan(first..end))
        {
            (bounds, centers) = (bounds.Union(box), centers.Union(new(box.Center, box.Center)));
        }

        return new(first, end, bounds, centers);
    }

    private void Subdivide(Branch branch, int depth, int threads)
    {
        bool IsWider(Branch a, Branch b) =>
            depth < MaxHeuristicDepth ? a.Bounds.Area > b.Bounds.Area : a.Count > b.Count;

        List<Branch> children = branch.Children = new(Bvh.Width) { branch with { } };
        while (children.Count < Bvh.Width)
        {
            int widest = -1;
            for (int i = 0; i < children.Count; i++)
            {
                if (children[i].Count > Bvh.Width && (widest < 0 || IsWider(children[i], children[widest])))
                {
                    widest = i;
                }
            }

            if (widest < 0)
            {
                break;
            }

            Branch parent = children[widest];
            int middle = depth < MaxHeuristicDepth ? Partition(parent) : parent.First + (parent.Count / 2);
            children[widest] = Enclose(parent.First, middle);
            children.Add(Enclose(middle, parent.End));
        }

        Branch[] inner = [.. children.Where(child => child.Count > Bvh.Width)];
        Interlocked.Increment(ref nodeCount);
        Interlocked.Add(ref leafCount, children.Count - inner.Length);
        if (depth == 0)
        {
            Workers.For(inner.Length, threads, i => Subdivide(inner[i], depth + 1, threads));
        }
        else
        {
            Array.ForEach(inner, child => Subdivide(child, depth + 1, threads));
        }
    }

    // Moves the triangles on the low side of the cheapest plane to the front, and returns where the others start.
    private int Partition(Branch branch)
    {
        Vector4 origin = branch.Centers.Low,
            scale = new Vector4(Bins * 0.999f) / (branch.Centers.High - origin + new Vector4(Tiny));
        Span<Aabb> bins = stackalloc Aabb[3 * Bins];
        Span<int> counts = stackalloc int[3 * Bins];
        bins.Fill(Aabb.Empty);
        counts.Clear();
        foreach (Aabb box in boxes.AsSpan(branch.First..branch.End))
        {
            Vector128<int> bin =
                Vector128.ConvertToInt32Native(((box.Center - origin) * scale).AsVector128())
                + Vector128.Create(0, Bins, 2 * Bins, 0);
            int x = bin[0],
                y = bin[1],
                z = bin[2];
            (bins[x], bins[y], bins[z]) = (bins[x].Union(box), bins[y].Union(box), bins[z].Union(box));
            (counts[x], counts[y], counts[z]) = (counts[x] + 1, counts[y] + 1, counts[z] + 1);
        }

        int cheapest = CheapestPlane(bins, counts, branch.Count);
        if (cheapest < 0)
        {
            return branch.First + (branch.Count / 2);
        }

        var (axis, plane) = Math.DivRem(cheapest, Bins);
        float low = origin[axis],
            factor = scale[axis];
        int middle = branch.First;
        for (int i = branch.First; i < branch.End; i++)
        {
            // Swapping always, and advancing only sometimes, leaves no branch to mispredict.
            (boxes[i], boxes[middle]) = (boxes[middle], boxes[i]);
            (triangles[i], triangles[middle]) = (triangles[middle], triangles[i]);
            middle += Unsafe.BitCast<bool, byte>((boxes[middle].Center[axis] - low) * factor < plane);
        }

        return middle;
    }

    // The split with the least SAH cost, as the first bin on its high side; -1 if all centres coincide.
    private static int CheapestPlane(ReadOnlySpan<Aabb> bins, ReadOnlySpan<int> counts, int total)
    {
        Span<float> highAreas = stackalloc float[Bins];
        (int Plane, float Cost) best = (-1, float.PositiveInfinity);
        for (int first = 0; first < 3 * Bins; first += Bins)
        {
            Aabb high = Aabb.Empty,
                low = Aabb.Empty;
            for (int bin = Bins - 1; bin > 0; bin--)
            {
                highAreas[bin] = (high = high.Union(bins[first + bin])).Area;
            }

            for (int bin = 1, count = 0; bin < Bins; bin++)
            {
                (low, count) = (low.Union(bins[first + bin - 1]), count + counts[first + bin - 1]);
                float cost = (low.Area * LeavesFor(count)) + (highAreas[bin] * LeavesFor(total - count));
                best = count > 0 && count < total && cost < best.Cost ? (first + bin, cost) : best;
            }
        }

        return best.Plane;
    }

    private int Store(Branch branch, Bvh bvh)
    {
        int index = nodeCount++;
        ref Bvh.Node node = ref bvh.NodeAt(index);
        for (int lane = 0; lane < Bvh.Width; lane++)
        {
            Branch? child = lane < branch.Children!.Count ? branch.Children[lane] : null;
            Aabb box = child?.Bounds ?? Aabb.Empty;
            Span<Vector256<float>> planes = MemoryMarshal.CreateSpan(ref node.LowX, 6);
            for (int axis = 0; axis < 3; axis++)
            {
                SetLane(ref planes[2 * axis], lane, box.Low[axis] - Padding);
                SetLane(ref planes[(2 * axis) + 1], lane, box.High[axis] + Padding);
            }

            SetLane(
                ref node.Children,
                lane,
                child is null ? ~0
                    : child.Children is null ? ~StoreLeaf(child, bvh)
                    : Store(child, bvh)
            );
        }

        return index;
    }

    private int StoreLeaf(Branch branch, Bvh bvh)
    {
        ref Bvh.Leaf leaf = ref bvh.LeafAt(leafCount);
        Span<Vector256<float>> rows = MemoryMarshal.CreateSpan(ref leaf.X, 9);
        for (int lane = 0; lane < branch.Count; lane++)
        {
            int triangle = triangles[branch.First + lane];
            Vector3 corner = positions[3 * triangle],
                a = positions[(3 * triangle) + 1] - corner,
                b = positions[(3 * triangle) + 2] - corner;
            SetLane(ref leaf.Triangles, lane, triangle);
            for (int axis = 0; axis < 3; axis++)
            {
                SetLane(ref rows[axis], lane, corner[axis]);
                SetLane(ref rows[3 + axis], lane, a[axis]);
                SetLane(ref rows[6 + axis], lane, b[axis]);
            }
        }

        return leafCount++;
    }

    [method: MethodImpl(AggressiveInlining)]
    private readonly struct Aabb(Vector4 low, Vector4 high)
    {
        public readonly Vector4 Low = low,
            High = high;

        public static Aabb Empty => new(low: new Vector4(1e9f), high: new Vector4(-1e9f));

        /// <summary>Twice the centre, which orders boxes just as well.</summary>
        public Vector4 Center
        {
            [MethodImpl(AggressiveInlining)]
            get => Low + High;
        }

        /// <summary>Half the surface area.</summary>
        public float Area
        {
            [MethodImpl(AggressiveInlining)]
            get
            {
                Vector4 size = High - Low;
                return (size.X * (size.Y + size.Z)) + (size.Y * size.Z);
            }
        }

        [MethodImpl(AggressiveInlining)]
        public Aabb Union(Aabb other) => new(Vector4.MinNative(Low, other.Low), Vector4.MaxNative(High, other.High));
    }

    private sealed record Branch(int First, int End, Aabb Bounds, Aabb Centers)
    {
        public int Count => End - First;

        public List<Branch>? Children { get; set; }
    }
}
