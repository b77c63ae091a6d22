using Lustra.Geometry;
using Lustra.Rendering;

namespace Lustra.Products.Tracing;

/// <summary>
/// A product's mesh, whose hits know their part. Rays pass through its holes, and at random through its glass.
/// </summary>
internal sealed class ProductShape(ProductScene product, RenderSettings settings)
    : MeshShape(
        product.Mesh,
        settings,
        settings.StatedUvScale is null ? product.SizedUvs : product.Mesh.Uvs,
        TangentsOf(product, settings.Tangents)
    )
{
    // A ray that has crossed so many surfaces stops at the next.
    private const int MaxCrossings = 64;

    // Even the clearest glass keeps some rays for its reflection.
    private const float MaxPassing = 0.8f;

    private readonly bool isOpaque = !Array.Exists(product.Parts, part => part.Paint.IsCut || part.Paint.IsGlass);

    public PartSurface[] Parts => product.Parts;

    public bool HasGlass { get; } = Array.Exists(product.Parts, part => part.Paint.IsGlass);

    public VertexPaint PaintAt(in Hit hit)
    {
        ReadOnlySpan<int> corners = product.Mesh.Positions.Indices.AsSpan(3 * hit.Triangle, 3);
        var (a, b, c) = (product.Paints[corners[0]], product.Paints[corners[1]], product.Paints[corners[2]]);
        float rest = 1 - hit.U - hit.V;
        return new(
            (a.FirstUv * rest) + (b.FirstUv * hit.U) + (c.FirstUv * hit.V),
            (a.SecondUv * rest) + (b.SecondUv * hit.U) + (c.SecondUv * hit.V),
            (a.Color * rest) + (b.Color * hit.U) + (c.Color * hit.V)
        );
    }

    public override bool Intersect(Vector3 origin, Vector3 direction, ref Surface surface, float facing = 0)
    {
        surface.Filter = new(1);
        if (!Stops(origin, direction, float.MaxValue, isShadow: false, ref surface.Filter, out Hit hit))
        {
            return false;
        }

        Describe(hit, direction, facing, ref surface);
        (surface.Hit, surface.Part) = (hit, product.PartOfTriangle[hit.Triangle]);
        return true;
    }

    public override bool IsOccluded(Vector3 origin, Vector3 direction, float limit)
    {
        Rgb unused = default;
        return Bvh.IsOccluded(origin, direction, limit)
            && (isOpaque || Stops(origin, direction, limit, isShadow: true, ref unused, out _));
    }

    // Each primitive has the file's tangents, or else those of the coordinates that its normal map is on.
    private static Corners<Vector4>? TangentsOf(ProductScene product, TangentSource source)
    {
        Mesh mesh = product.Mesh;
        if (source > TangentSource.Uv || !Array.Exists(product.Parts, part => part.NeedsTangents))
        {
            return null;
        }

        Corners<Vector4>? given = source == TangentSource.Uv ? null : mesh.Tangents;
        bool IsGiven(int corner) => given is not null && given[corner] != default;
        int[] corners = mesh.Positions.Indices;
        if (mesh.Uvs is null || Enumerable.Range(0, corners.Length).All(IsGiven))
        {
            return given;
        }

        var uvs = new Vector2[product.Paints.Length];
        foreach (var (corner, vertex) in corners.Index())
        {
            bool isSecond = product.Parts[product.PartOfTriangle[corner / 3]].HasBumpsOnSecondUvs;
            uvs[vertex] = isSecond ? product.Paints[vertex].SecondUv * new Vector2(1, -1) : mesh.Uvs[corner];
        }

        Corners<Vector4> made = SurfaceMapping.TangentsFromUvs(mesh, new(uvs, corners));
        int ValueOf(int index, int corner) => IsGiven(corner) ? made.Values.Length + given!.Indices[corner] : index;
        return new([.. made.Values, .. given?.Values ?? []], [.. made.Indices.Select(ValueOf)]);
    }

    // From the ray's own bits, so that the picture does not depend on the threads (the finaliser of MurmurHash3).
    private static float Random(Vector3 origin, Vector3 direction)
    {
        uint hash = 0;
        foreach (float number in (ReadOnlySpan<float>)[origin.X, origin.Y, origin.Z, direction.X, direction.Y])
        {
            hash ^= BitConverter.SingleToUInt32Bits(number);
            hash = (hash ^ (hash >> 16)) * 0x85EBCA6B;
            hash = (hash ^ (hash >> 13)) * 0xC2B2AE35;
            hash ^= hash >> 16;
        }

        return (hash >> 8) / (float)(1 << 24);
    }

    private bool Stops(Vector3 origin, Vector3 direction, float limit, bool isShadow, ref Rgb filter, out Hit hit)
    {
        for (int crossed = 0, last = -1; Bvh.Intersect(origin, direction, limit, out hit); crossed++)
        {
            if (
                isOpaque
                || crossed == MaxCrossings
                || (hit.Triangle != last && !Passes(hit, origin, direction, isShadow, ref filter))
            )
            {
                return true;
            }

            float step = hit.Distance + Clearance;
            (origin, limit, last) = (origin + (direction * step), limit - step, hit.Triangle);
        }

        return false;
    }

    // A shadow ray carries no weight, so it passes glass by the mean of its colour.
    private bool Passes(in Hit hit, Vector3 origin, Vector3 direction, bool isShadow, ref Rgb filter)
    {
        PartPaint paint = product.Parts[product.PartOfTriangle[hit.Triangle]].Paint;
        if (!paint.IsCut && !paint.IsGlass)
        {
            return false;
        }

        VertexPaint at = PaintAt(hit);
        float cover = paint.Cover(at),
            random = Random(origin, direction);
        if (random >= cover || !paint.IsGlass)
        {
            return random >= cover;
        }

        Corners<Vector3> normals = product.Mesh.Normals;
        int first = 3 * hit.Triangle;
        Vector3 normal =
            (normals[first] * (1 - hit.U - hit.V)) + (normals[first + 1] * hit.U) + (normals[first + 2] * hit.V);
        Rgb through = paint.Transmittance(at, MathF.Abs(Vector3.Dot(normal, direction)));
        float chance = isShadow ? (through.R + through.G + through.B) / 3 : MathF.Min(through.Max, MaxPassing);
        bool passes = random < cover * chance;
        filter *= passes ? through / chance : new Rgb(1 / (1 - chance));
        return passes;
    }
}
