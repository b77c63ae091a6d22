using SharpGLTF.Schema2;

namespace Lustra.Geometry.Readers.Gltf;

/// <summary>The vertices of one primitive, with its morph targets mixed in.</summary>
internal sealed class GltfVertices
{
    private readonly InputFile file;
    private readonly MeshPrimitive primitive;
    private readonly int count;
    private readonly Vector3[] positions;
    private readonly Vector3[]? normals;
    private readonly Vector2[]? uvs;
    private readonly Vector4[]? tangents;
    private VertexPaint[]? paints;

    public GltfVertices(InputFile file, MeshPrimitive primitive, IReadOnlyList<float> weights, Matrix3x2 uvTransform)
    {
        (this.file, this.primitive, count) = (file, primitive, primitive.GetVertexAccessor("POSITION").Count);
        positions = Attribute("POSITION", accessor => accessor.AsVector3Array())!;
        normals = Attribute("NORMAL", accessor => accessor.AsVector3Array());
        tangents = Attribute("TANGENT", accessor => accessor.AsVector4Array());
        uvs = Attribute("TEXCOORD_0", accessor =>
            accessor.AsVector2Array().Select(uv => Vector2.Transform(uv, uvTransform))
        );
        foreach (var (target, weight) in weights.Take(primitive.MorphTargetsCount).Index().Where(mix => mix.Item != 0))
        {
            IEnumerable<(int Index, Vector3 Offset)> Offsets(string name, Array? values) =>
                values is not null
                && primitive.GetMorphTargetAccessors(target).TryGetValue(name, out Accessor? accessor)
                    ? accessor.AsVector3Array().Take(count).Select(offset => weight * offset).Index()
                    : [];

            Offsets("POSITION", positions).ToList().ForEach(move => positions[move.Index] += move.Offset);
            Offsets("NORMAL", normals).ToList().ForEach(move => normals![move.Index] += move.Offset);
            Offsets("TANGENT", tangents).ToList().ForEach(move => tangents![move.Index] += new Vector4(move.Offset, 0));
        }
    }

    /// <summary>The matrix that places each vertex; null if there is no skin.</summary>
    public Func<int, Matrix4x4>? Skinning(Matrix4x4[]? joints)
    {
        List<(Vector4[] Joints, Vector4[] Weights)> sets = [];
        while (
            joints is not null
            && Attribute($"JOINTS_{sets.Count}", accessor => accessor.AsVector4Array()) is { } indices
            && Attribute($"WEIGHTS_{sets.Count}", accessor => accessor.AsVector4Array()) is { } weights
        )
        {
            sets.Add((indices, weights));
        }

        Matrix4x4 Blend(int vertex)
        {
            Matrix4x4 sum = default;
            foreach (var (indices, weights) in sets)
            {
                for (int i = 0; i < 4; i++)
                {
                    sum += weights[vertex][i] > 0 ? joints![(int)indices[vertex][i]] * weights[vertex][i] : default;
                }
            }

            return sum.M44 > 0 ? sum * (1 / sum.M44) : joints![0];
        }

        return sets.Count > 0 ? Blend : null;
    }

    public void AddTo(MeshBuilder mesh, Func<int, Matrix4x4> placementOf)
    {
        Corner first = new(mesh.PositionCount, mesh.Normals.Count, mesh.Uvs.Count, mesh.Tangents.Count);
        bool isMirrored = count > 0 && placementOf(0).GetDeterminant() < 0;
        for (int i = 0; i < count; i++)
        {
            Matrix4x4 placement = placementOf(i);
            Matrix4x4.Invert(placement, out Matrix4x4 inverse);
            mesh.AddPosition(Vector3.Transform(positions[i], placement));
            if (normals is not null)
            {
                mesh.Normals.Add(Vector3.TransformNormal(normals[i], Matrix4x4.Transpose(inverse)));
            }

            if (uvs is not null)
            {
                mesh.Uvs.Add(new(uvs[i].X, 1 - uvs[i].Y));
            }

            if (tangents is not null)
            {
                Vector3 tangent = Vector3.TransformNormal(tangents[i].AsVector3(), placement);
                tangent = tangent == default ? default : Vector3.Normalize(tangent);
                mesh.Tangents.Add(new(tangent, isMirrored ? -tangents[i].W : tangents[i].W));
            }
        }

        mesh.Paints?.AddRange(paints ??= ReadPaints());
        Corner At(int index) =>
            (uint)index < count
                ? new(
                    first.Position + index,
                    normals is null ? -1 : first.Normal + index,
                    uvs is null ? -1 : first.Uv + index,
                    tangents is null ? -1 : first.Tangent + index
                )
                : throw file.Damaged($"a face uses vertex {(uint)index}, an index out of the range 0 to {count - 1}");

        foreach (var (a, b, c) in primitive.GetTriangleIndices())
        {
            mesh.AddPolygon(At(a), At(isMirrored ? c : b), At(isMirrored ? b : c));
        }
    }

    private VertexPaint[] ReadPaints()
    {
        Vector2[]? first = Attribute("TEXCOORD_0", accessor => accessor.AsVector2Array()),
            second = Attribute("TEXCOORD_1", accessor => accessor.AsVector2Array()) ?? first;
        Vector4[]? colors = Attribute("COLOR_0", accessor => accessor.AsColorArray());
        return
        [
            .. from i in Enumerable.Range(0, count)
            select new VertexPaint(first?[i] ?? default, second?[i] ?? default, colors?[i] ?? Vector4.One),
        ];
    }

    private T[]? Attribute<T>(string name, Func<Accessor, IEnumerable<T>> read) =>
        primitive.GetVertexAccessor(name) is not { } accessor || accessor.Count != count ? null
        : read(accessor).Select(value => value).ToArray() is var values && values.Length == count ? values
        : throw file.Damaged("an accessor counts more vertices than its buffer holds");
}
