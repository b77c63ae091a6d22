using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Eight = System.Runtime.Intrinsics.Vector256<float>;

namespace Lustra.Geometry;

/// <summary>Where a ray hit a triangle: U and V are the barycentric weights of its second and third corners.</summary>
internal readonly record struct Hit(float Distance, int Triangle, float U, float V);

/// <summary>
/// An eight-wide bounding volume hierarchy (BVH). One ray is tested against eight boxes, or eight triangles, at a time.
/// </summary>
internal sealed unsafe class Bvh
{
    public const int Width = 8,
        MaxDepth = 64;

    // Triangles overlap by this share of their edges, so that rounding opens no cracks between them.
    private const float Overlap = 4e-6f;

    private const int CacheLine = 64;

    // Pinned, so that the cache-aligned pointers into it stay valid.
    private readonly byte[] memory;
    private readonly Node* nodes;
    private readonly Leaf* leaves;

    public Bvh(int nodeCount, int leafCount)
    {
        long bytes = ((long)nodeCount * sizeof(Node)) + ((long)leafCount * sizeof(Leaf)) + CacheLine;
        memory =
            bytes <= Array.MaxLength
                ? GC.AllocateArray<byte>((int)bytes, pinned: true)
                : throw new LustraException(
                    Code.TooLarge,
                    "The mesh is too large to trace: its tree would pass 2 GiB. Simplify it."
                );
        nodes = (Node*)(
            ((nint)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(memory)) + CacheLine - 1) & -CacheLine
        );
        leaves = (Leaf*)(nodes + nodeCount);
    }

    private interface IQuery
    {
        static abstract bool StopsAtAnyHit { get; }
    }

    public ref Node NodeAt(int index) => ref nodes[index];

    public ref Leaf LeafAt(int index) => ref leaves[index];

    /// <summary>Finds the nearest triangle closer than <paramref name="limit"/>, from either side.</summary>
    public bool Intersect(Vector3 origin, Vector3 direction, float limit, out Hit hit) =>
        Trace<Nearest>(origin, direction, limit, out hit);

    public bool IsOccluded(Vector3 origin, Vector3 direction, float limit) =>
        Trace<Blocking>(origin, direction, limit, out _);

    [MethodImpl(AggressiveInlining)]
    private static Eight MultiplyAdd(Eight a, Eight b, Eight c) => Vector256.MultiplyAddEstimate(a, b, c);

    // Moller and Trumbore's test, with the division left until a triangle is hit.
    [MethodImpl(AggressiveInlining)]
    private static bool IntersectLeaf<TQuery>(
        Leaf* leaf,
        Vector3 origin,
        Vector3 direction,
        ref float limit,
        ref Hit hit
    )
        where TQuery : struct, IQuery
    {
        Eight dx = Vector256.Create(direction.X),
            dy = Vector256.Create(direction.Y),
            dz = Vector256.Create(direction.Z);
        Eight cx = leaf->X - Vector256.Create(origin.X),
            cy = leaf->Y - Vector256.Create(origin.Y),
            cz = leaf->Z - Vector256.Create(origin.Z);
        Eight rx = (cy * dz) - (cz * dy),
            ry = (cz * dx) - (cx * dz),
            rz = (cx * dy) - (cy * dx);
        Eight nx = (leaf->AY * leaf->BZ) - (leaf->AZ * leaf->BY),
            ny = (leaf->AZ * leaf->BX) - (leaf->AX * leaf->BZ),
            nz = (leaf->AX * leaf->BY) - (leaf->AY * leaf->BX);
        Eight determinant = MultiplyAdd(nx, dx, MultiplyAdd(ny, dy, nz * dz)),
            sign = determinant & Vector256.Create(-0f),
            size = determinant ^ sign;
        Eight u = MultiplyAdd(rx, leaf->BX, MultiplyAdd(ry, leaf->BY, rz * leaf->BZ)) ^ sign;
        Eight v = -MultiplyAdd(rx, leaf->AX, MultiplyAdd(ry, leaf->AY, rz * leaf->AZ)) ^ sign;
        Eight t = MultiplyAdd(nx, cx, MultiplyAdd(ny, cy, nz * cz)) ^ sign;
        Eight margin = Vector256.MinNative(Vector256.MinNative(u, v), size - u - v);
        uint found = (
            Vector256.GreaterThan(margin, size * -Overlap)
            & Vector256.GreaterThan(t, Eight.Zero)
            & Vector256.LessThan(t, size * limit)
        ).ExtractMostSignificantBits();
        if (found == 0 || TQuery.StopsAtAnyHit)
        {
            return found != 0;
        }

        Eight scale = Eight.One / size;
        (t, u, v) = (t * scale, u * scale, v * scale);
        int best = BitOperations.TrailingZeroCount(found);
        while ((found &= found - 1) != 0)
        {
            int lane = BitOperations.TrailingZeroCount(found);
            best = t[lane] < t[best] ? lane : best;
        }

        hit = new(limit = t[best], ((int*)&leaf->Triangles)[best], u[best], v[best]);
        return true;
    }

    private bool Trace<TQuery>(Vector3 origin, Vector3 direction, float limit, out Hit hit)
        where TQuery : struct, IQuery
    {
        // A component of zero would make 0 * infinity in the slab test.
        Vector3 inverse =
                Vector3.One / Vector3.CopySign(Vector3.MaxNative(Vector3.Abs(direction), new(Tiny)), direction),
            shift = -origin * inverse;
        nint nearX = inverse.X < 0 ? 1 : 0,
            nearY = inverse.Y < 0 ? 3 : 2,
            nearZ = inverse.Z < 0 ? 5 : 4;
        Eight ix = Vector256.Create(inverse.X),
            iy = Vector256.Create(inverse.Y),
            iz = Vector256.Create(inverse.Z);
        Eight sx = Vector256.Create(shift.X),
            sy = Vector256.Create(shift.Y),
            sz = Vector256.Create(shift.Z);

        // A stack entry has the distance in its high 32 bits and the child in its low ones, so entries sort by
        // distance.
        long* stack = stackalloc long[Width * MaxDepth],
            top = stack;
        int* distances = stackalloc int[Width];
        bool isHit = false;
        hit = default;
        for (int current = 0; ;)
        {
            if (current >= 0)
            {
                Eight* planes = (Eight*)(nodes + current);
                int* children = (int*)&nodes[current].Children;
                Eight near = Vector256.MaxNative(
                    Vector256.MaxNative(MultiplyAdd(planes[nearX], ix, sx), MultiplyAdd(planes[nearY], iy, sy)),
                    Vector256.MaxNative(MultiplyAdd(planes[nearZ], iz, sz), Eight.Zero)
                );
                Eight far = Vector256.MinNative(
                    Vector256.MinNative(MultiplyAdd(planes[nearX ^ 1], ix, sx), MultiplyAdd(planes[nearY ^ 1], iy, sy)),
                    Vector256.MinNative(MultiplyAdd(planes[nearZ ^ 1], iz, sz), Vector256.Create(limit))
                );
                uint entered = Vector256.LessThanOrEqual(near, far).ExtractMostSignificantBits();
                if (entered != 0)
                {
                    int lane = BitOperations.TrailingZeroCount(entered);
                    current = children[lane];
                    if ((entered &= entered - 1) != 0)
                    {
                        near.AsInt32().Store(distances);
                        long nearest = ((long)distances[lane] << 32) | (uint)current;
                        long* bottom = top;
                        do
                        {
                            lane = BitOperations.TrailingZeroCount(entered);
                            long entry = ((long)distances[lane] << 32) | (uint)children[lane];
                            long swap = (entry ^ nearest) & ((entry - nearest) >> 63);
                            (entry, nearest) = (entry ^ swap, nearest ^ swap);
                            long* slot = top++;
                            for (; !TQuery.StopsAtAnyHit && slot > bottom && slot[-1] < entry; slot--)
                            {
                                *slot = slot[-1];
                            }

                            *slot = entry;
                        } while ((entered &= entered - 1) != 0);
                        current = (int)nearest;
                    }

                    continue;
                }
            }
            else if (IntersectLeaf<TQuery>(leaves + ~current, origin, direction, ref limit, ref hit))
            {
                isHit = true;
                top = TQuery.StopsAtAnyHit ? stack : top;
            }

            do
            {
                if (top == stack)
                {
                    GC.KeepAlive(memory);
                    return isHit;
                }
            } while (BitConverter.Int32BitsToSingle((int)(*--top >> 32)) > limit);
            current = (int)*top;
        }
    }

    /// <summary>Eight boxes. A child is a node's index, or the complement of a leaf's.</summary>
    [StructLayout(LayoutKind.Sequential, Size = 256)]
    public struct Node
    {
        public Eight LowX,
            HighX,
            LowY,
            HighY,
            LowZ,
            HighZ;
        public Vector256<int> Children;
    }

    /// <summary>
    /// Eight triangles, each a corner and its two edges, A and B. Unused lanes are zero, and no ray hits them.
    /// </summary>
    public struct Leaf
    {
        public Eight X,
            Y,
            Z,
            AX,
            AY,
            AZ,
            BX,
            BY,
            BZ;
        public Vector256<int> Triangles;
    }

    private readonly struct Nearest : IQuery
    {
        public static bool StopsAtAnyHit => false;
    }

    private readonly struct Blocking : IQuery
    {
        public static bool StopsAtAnyHit => true;
    }
}
