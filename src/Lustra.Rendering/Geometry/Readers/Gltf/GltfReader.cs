using SharpGLTF.Schema2;

namespace Lustra.Geometry.Readers.Gltf;

/// <summary>
/// glTF and GLB, through SharpGLTF: every triangle of the default scene, as it stands before any animation.
/// </summary>
internal sealed class GltfReader(InputFile file, MeshBuilder mesh, GltfDocument document)
{
    private readonly Dictionary<Node, Matrix4x4> placements = [];
    private long vertexCount;

    public static void Read(InputFile file, MeshBuilder mesh) =>
        Read(file.Parse("glTF", () => new GltfFile(file)), mesh);

    public static void Read(GltfFile gltf, MeshBuilder mesh) => gltf.File.Parse("glTF", () =>
        {
            new GltfReader(gltf.File, mesh, new(gltf)).ReadScene();
            return mesh;
        });

    private void ReadScene()
    {
        ModelRoot model = document.Model;
        Scene? scene = model.DefaultScene ?? model.LogicalScenes.ElementAtOrDefault(0);
        List<Node> shown = Place(scene?.VisualChildren ?? []);

        // A skin's joints may lie outside the scene, and need world transforms too.
        Place(model.LogicalNodes.Except(model.LogicalNodes.SelectMany(node => node.VisualChildren)).Except(shown));
        foreach (Node node in shown.Where(node => node.Mesh is not null))
        {
            Matrix4x4[]? joints = node.Skin is { } skin ? JointsOf(skin) : null;
            MeshGpuInstancing? copies = node.GetGpuInstancing();
            IEnumerable<Matrix4x4> places =
                copies?.Count > 0
                    ? Enumerable.Range(0, copies.Count).Select(i => copies.GetLocalMatrix(i) * placements[node])
                    : [placements[node]];
            int count = Math.Max(copies?.Count ?? 1, 1);
            Add(node.LogicalIndex, node.Mesh, node.GetMorphWeights(), joints, places, count);
        }

        // A file without a scene is a library of meshes.
        foreach (SharpGLTF.Schema2.Mesh shape in scene is null ? model.LogicalMeshes : [])
        {
            Add(node: -1, shape, shape.MorphWeights, joints: null, [Matrix4x4.Identity], count: 1);
        }
    }

    // The joint matrices. By the specification, a skinned mesh ignores its own node's transform.
    private Matrix4x4[] JointsOf(Skin skin)
    {
        IReadOnlyList<Matrix4x4> binds = skin.InverseBindMatrices;
        return
        [
            .. skin.Joints.Select((joint, i) => i < binds.Count ? binds[i] * placements[joint] : placements[joint]),
        ];
    }

    private List<Node> Place(IEnumerable<Node> roots)
    {
        List<Node> placed = [];
        var pending = new Queue<(Node Node, Matrix4x4 Parent)>(roots.Select(root => (root, Matrix4x4.Identity)));
        while (pending.TryDequeue(out var next))
        {
            placed.Add(
                placed.Count < document.Model.LogicalNodes.Count
                    ? next.Node
                    : throw file.Damaged("its nodes form a cycle")
            );
            Matrix4x4 placement = placements[next.Node] = next.Node.LocalMatrix * next.Parent;
            next.Node.VisualChildren.ToList().ForEach(child => pending.Enqueue((child, placement)));
        }

        return placed;
    }

    private void Add(
        int node,
        SharpGLTF.Schema2.Mesh shape,
        IReadOnlyList<float> weights,
        Matrix4x4[]? joints,
        IEnumerable<Matrix4x4> places,
        int count
    )
    {
        foreach (
            MeshPrimitive primitive in shape.Primitives.Where(part => part.DrawPrimitiveType >= PrimitiveType.TRIANGLES)
        )
        {
            if (primitive.GetVertexAccessor("POSITION") is not { } positions)
            {
                continue;
            }

            // Vertices that no triangle uses count toward the limit too.
            vertexCount += (long)Math.Max(positions.Count, 1) * count;
            mesh.CheckRoomFor(
                Math.Max((primitive.IndexAccessor?.Count ?? 0L) / 3 * count, (vertexCount / 3) - mesh.TriangleCount)
            );
            var vertices = new GltfVertices(file, primitive, weights, document.UvTransform(primitive));
            mesh.GltfRuns.Add((mesh.TriangleCount, $"{document.MaterialOf(primitive)}"));
            mesh.Slots?.Add((mesh.TriangleCount, new(node, shape.LogicalIndex, primitive.LogicalIndex)));
            foreach (Matrix4x4 place in places)
            {
                vertices.AddTo(mesh, vertices.Skinning(joints) ?? (_ => place));
            }
        }
    }
}
