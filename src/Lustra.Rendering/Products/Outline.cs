using System.Text.Json.Nodes;
using Lustra.Geometry;
using Lustra.Geometry.Readers.Gltf;

namespace Lustra.Products;

/// <summary>
/// What a glTF's JSON alone tells of its shape: which nodes show which primitives, in which materials.
/// </summary>
internal sealed class Outline
{
    private const int MaxDepth = 1024,
        MaxSlots = 1 << 20;

    private readonly JsonObject root;
    private readonly JsonObject[][] primitives;
    private readonly int[] parents;

    public Outline(GltfFile gltf)
    {
        (root, Nodes) = (gltf.Root, gltf.Root.Items("nodes"));
        primitives = Array.ConvertAll(root.Items("meshes"), mesh => mesh.Items("primitives"));
        parents = [.. Nodes.Select(_ => -1)];
        foreach (var (index, node) in Nodes.Index())
        {
            Array.ForEach(node.Indices("children"), child => parents[child] = index);
        }

        (int Node, int Mesh)[] shown =
        [
            .. from node in Nodes.Index()
            where node.Item["mesh"] is not null
            select (node.Index, (int)node.Item["mesh"]!),
        ];
        var unshown = Enumerable.Range(0, primitives.Length).Except(shown.Select(one => one.Mesh));
        Slots =
        [
            .. (
                from one in shown.Concat(unshown.Select(mesh => (Node: -1, Mesh: mesh)))
                from primitive in primitives[one.Mesh].Index()
                where Triangles(primitive.Item) > 0
                select new Slot(one.Node, one.Mesh, primitive.Index)
            ).Take(MaxSlots + 1),
        ];
        if (Slots.Length > MaxSlots)
        {
            throw gltf.File.Error(Code.TooLarge, $"it passes the limit of {MaxSlots} primitives. Join some of them.");
        }

        if (shown.Any(one => Ancestry(one.Node).Skip(MaxDepth).Any()))
        {
            throw gltf.File.Damaged($"its nodes form a cycle, or lie more than {MaxDepth} deep");
        }

        Variants = [.. root.Extension(GltfJson.Variants).Items("variants").Select(one => (string?)one["name"] ?? "")];
    }

    public JsonObject[] Nodes { get; }

    /// <summary>Every primitive of triangles, once for each node that shows it.</summary>
    public Slot[] Slots { get; }

    public string[] Variants { get; }

    public JsonObject this[Slot slot] => primitives[slot.Mesh][slot.Primitive];

    /// <summary>-1 for glTF's default material.</summary>
    public int MaterialOf(Slot slot) => (int?)this[slot]["material"] ?? -1;

    /// <summary>
    /// The material of each variant that names one. Mappings that all repeat the default say nothing.
    /// </summary>
    public IEnumerable<(string Variant, int Material)> MappingsOf(Slot slot)
    {
        JsonObject[] mappings = this[slot].Extension(GltfJson.Variants).Items("mappings");
        return from mapping in mappings.All(one => (int)one["material"]! == MaterialOf(slot)) ? [] : mappings
               from variant in mapping.Indices("variants")
               select (Variants[variant], (int)mapping["material"]!);
    }

    public bool Has(Slot slot, string attribute) => this[slot]["attributes"]?[attribute] is not null;

    public long Triangles(Slot slot) => Triangles(this[slot]);

    /// <summary>A node, its parent, and so on.</summary>
    public IEnumerable<int> Ancestry(int node)
    {
        for (; node >= 0; node = parents[node])
        {
            yield return node;
        }
    }

    /// <summary>
    /// That of its bounding sphere, from the boxes that its accessors state. For a ball or a box it is within a third.
    /// </summary>
    public float EstimateRadius()
    {
        Vector3 low = new(float.MaxValue),
            high = new(float.MinValue);
        foreach (Slot slot in Slots)
        {
            JsonObject box = root.Item("accessors", (int)this[slot]["attributes"]!["POSITION"]!)!;
            float unit = (bool?)box["normalized"] != true ? 1
                : (int)box["componentType"]! is 5120 or 5121 ? 127
                : 32767;
            Vector3 min = box.Color("min", 0).ToVector3() / unit,
                max = box.Color("max", 0).ToVector3() / unit;
            Matrix4x4 world = Ancestry(slot.Node).Aggregate(Matrix4x4.Identity, (all, i) => all * Local(Nodes[i]));
            for (int i = 0; i < 8; i++)
            {
                Vector3 corner = Vector3.Transform(
                    Vector3.Lerp(min, max, new Vector3(i & 1, (i >> 1) & 1, i >> 2)),
                    world
                );
                (low, high) = (Vector3.Min(low, corner), Vector3.Max(high, corner));
            }
        }

        Vector3 half = (high - low) / 2;
        float radius = MathF.Sqrt(half.Length() * Rgb.From(half.AsVector4()).Max);
        return float.IsNormal(radius) ? radius : 1;
    }

    private static Matrix4x4 Local(JsonObject node)
    {
        float[]? Numbers(string key) => node[key]?.AsArray().Select(number => (float)number!).ToArray();

        return Numbers("matrix") is { } m
            ? Matrix4x4.Create(new Vector4(m), new(m.AsSpan(4)), new(m.AsSpan(8)), new(m.AsSpan(12)))
            : Matrix4x4.CreateScale(node.Color("scale", 1).ToVector3())
                * Matrix4x4.CreateFromQuaternion(new Vector4(Numbers("rotation") ?? [0, 0, 0, 1]).AsQuaternion())
                * Matrix4x4.CreateTranslation(node.Color("translation", 0).ToVector3());
    }

    private long Triangles(JsonObject primitive)
    {
        int? positions = (int?)primitive["attributes"]?["POSITION"];
        long count = (long?)root.Item("accessors", (int?)primitive["indices"] ?? positions)?["count"] ?? 0;
        return positions is null ? 0 : ((int?)primitive["mode"] ?? 4) switch
        {
            < 4 => 0,
            4 => count / 3,
            _ => count - 2,
        };
    }
}
