using System.Runtime.InteropServices;

namespace Lustra.Geometry;

/// <summary>A polygon's corner as indices into a builder's lists; -1 where it has no such attribute.</summary>
internal readonly record struct Corner(int Position, int Normal = -1, int Uv = -1, int Tangent = -1)
{
    /// <summary>A corner of a format in which one index serves position, normal and texture coordinates.</summary>
    public static Corner Shared(int index, bool hasNormal = true, bool hasUv = true) =>
        new(index, hasNormal ? index : -1, hasUv ? index : -1);
}

internal static class MeshOption
{
    public static OptionName CreaseAngle => OptionName.Of<Mesh>("creaseAngle");

    public static OptionName IsZUp => OptionName.Of<Mesh>("isZUp");
}

/// <summary>Gathers polygons as a file gives them, and makes a <see cref="Mesh"/>.</summary>
/// <param name="error">Makes the exception for a problem with the source.</param>
internal sealed class MeshBuilder(Func<string, Exception> error)
{
    private readonly List<Vector3> positions = [];
    private readonly List<int> positionIndices = [],
        normalIndices = [],
        uvIndices = [],
        tangentIndices = [];
    private readonly List<int> triangulation = [];
    private (double X, double Y, double Z) origin;

    public int PositionCount => positions.Count;

    public int TriangleCount => positionIndices.Count / 3;

    public List<Vector3> Normals { get; } = [];

    public List<Vector2> Uvs { get; } = [];

    public List<Vector4> Tangents { get; } = [];

    public List<LustraWarning> Warnings { get; } = [];

    public int FirstStandTriangle { get; set; } = int.MaxValue;

    /// <summary>Where each object or material of an OBJ or a built-in mesh begins.</summary>
    public List<MeshGroup> Groups { get; } = [];

    /// <summary>Where each primitive of a glTF begins, with the index of its material.</summary>
    public List<(int First, string Material)> GltfRuns { get; } = [];

    /// <summary>The <c>.mtl</c> files that an OBJ names.</summary>
    public List<string> Libraries { get; } = [];

    /// <summary>If set, a glTF's reader notes where each primitive begins.</summary>
    public List<(int FirstTriangle, Slot Slot)>? Slots { get; init; }

    /// <summary>If set, a glTF's reader adds one for each position.</summary>
    public List<VertexPaint>? Paints { get; init; }

    /// <summary>
    /// Positions are kept relative to the first, so that a model far from the origin keeps its detail in floats.
    /// </summary>
    public void AddPosition(double x, double y, double z)
    {
        origin = positions.Count == 0 ? (x, y, z) : origin;
        Vector3 position = new((float)(x - origin.X), (float)(y - origin.Y), (float)(z - origin.Z));
        positions.Add(
            float.IsFinite(Vector3.Sum(Vector3.Abs(position)))
                ? position
                : throw error($"vertex {positions.Count + 1} is NaN or infinite. Fix it, or export the mesh again.")
        );
    }

    public void AddPosition(Vector3 position) => AddPosition(position.X, position.Y, position.Z);

    /// <summary>
    /// Adds a polygon whose indices are in range. One with fewer than three corners has no surface, and is dropped.
    /// </summary>
    public void AddPolygon(params ReadOnlySpan<Corner> corners)
    {
        CheckRoomFor(corners.Length - 2);
        Triangulation.Split(corners, CollectionsMarshal.AsSpan(positions), triangulation);
        foreach (int index in triangulation)
        {
            AddOptional(normalIndices, corners[index].Normal);
            AddOptional(uvIndices, corners[index].Uv);
            AddOptional(tangentIndices, corners[index].Tangent);
            positionIndices.Add(corners[index].Position);
        }
    }

    public void Note(Code code, Phrase decision) => Warnings.Add(LustraWarning.Decision(code, decision));

    public void CheckRoomFor(long triangles)
    {
        if (TriangleCount + triangles > Mesh.MaxTriangles)
        {
            throw error($"the mesh passes the limit of {Mesh.MaxTriangles} triangles. Simplify it.");
        }
    }

    public Mesh Build(bool isZUp = false, float? crease = null)
    {
        if (crease is not (null or (>= 0 and <= 180)))
        {
            throw new LustraException(
                Code.BadOption,
                $"{MeshOption.CreaseAngle} is {Wording.Number(crease.Value)}. Use from 0 to 180 degrees."
            );
        }

        if (TriangleCount == 0)
        {
            throw error("it holds no faces. Use a mesh with a surface, not points or lines.");
        }

        Vector3 Upright(Vector3 v) => isZUp ? new(v.X, v.Z, -v.Y) : v;
        var points = new Corners<Vector3>([.. positions.Select(Upright)], [.. positionIndices]);
        var (center, radius) = FitUnitSphere(points);
        var (x, y, z) = isZUp ? (origin.X, origin.Z, -origin.Y) : origin;
        Vector3 UnitNormal(Vector3 normal) => Vector3.Normalize(Upright(normal));
        var normals = Gather(Normals, normalIndices, UnitNormal, missing: new(float.NaN));
        var tangents = Gather(Tangents, tangentIndices, one => new(Upright(one.AsVector3()), one.W), default);
        if (crease is null && Normals.Count(normal => !float.IsFinite(normal.Length())) is > 0 and var broken)
        {
            Note(Code.NormalsReplaced, $"{broken} of its normals are not numbers, and are made anew from its faces.");
        }

        return new(points, SmoothNormals.Complete(points, crease is null ? normals : null, crease))
        {
            Warnings = Warnings,
            Uvs = Gather(Uvs, uvIndices, uv => float.IsFinite(uv.X + uv.Y) ? uv : default, default),
            Tangents = tangents?.Values.All(tangent => float.IsFinite(tangent.Length())) == true ? tangents : null,
            FirstStandTriangle = FirstStandTriangle,
            Groups = Groups,
            MaterialRuns = [.. Groups.Select(group => (group.FirstTriangle, group.Material ?? "default")), .. GltfRuns],
            Bounds = new(x + center.X, y + center.Y, z + center.Z, radius),
        };
    }

    // An attribute's indices take no memory until some corner has it.
    private void AddOptional(List<int> indices, int index)
    {
        if (index >= 0 || indices.Count > 0)
        {
            while (indices.Count < positionIndices.Count)
            {
                indices.Add(-1);
            }

            indices.Add(index);
        }
    }

    private static Corners<T>? Gather<T>(List<T> values, List<int> indices, Func<T, T> clean, T missing)
    {
        if (indices.Count == 0)
        {
            return null;
        }

        int[] filled = [.. indices];
        filled.AsSpan().Replace(-1, values.Count);
        return new([.. values.Select(clean), missing], filled);
    }

    // Vertices that no face uses must not affect the framing.
    private (Vector3 Center, double Radius) FitUnitSphere(Corners<Vector3> points)
    {
        Vector3 low = new(float.MaxValue),
            high = new(float.MinValue);
        foreach (int index in points.Indices)
        {
            (low, high) = (Vector3.MinNative(low, points.Values[index]), Vector3.MaxNative(high, points.Values[index]));
        }

        Vector3 center = (low / 2) + (high / 2),
            half = (high / 2) - (low / 2);
        float extent = MathF.Max(half.X, MathF.Max(half.Y, half.Z)),
            radiusSquared = 0;
        if (extent < 1e-30f)
        {
            throw error("all its faces lie on one point. Export the mesh again.");
        }

        foreach (int index in points.Indices)
        {
            radiusSquared = MathF.Max(radiusSquared, ((points.Values[index] - center) / extent).LengthSquared());
        }

        foreach (ref Vector3 point in points.Values.AsSpan())
        {
            point = (point - center) / extent / MathF.Sqrt(radiusSquared);
        }

        return (center, (double)extent * MathF.Sqrt(radiusSquared));
    }
}
