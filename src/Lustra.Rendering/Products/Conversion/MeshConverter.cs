using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using Lustra.Geometry;
using Lustra.Geometry.Readers.Gltf;

namespace Lustra.Products.Conversion;

/// <summary>
/// Makes a glTF of a mesh from another format, in its own units: a node for each object, and in it a primitive for
/// each material.
/// </summary>
internal sealed class MeshConverter
{
    // Further from the origin than so many radii, single precision would lose the model's detail.
    private const double MaxOffset = 100;

    private readonly InputFile file;
    private readonly MtlConverter library;
    private readonly (string Name, int Material, int First, int End)[] runs;

    public MeshConverter(Mesh mesh, InputFile file, IEnumerable<string> libraries)
    {
        (Mesh, this.file, library) = (mesh, file, new(file, libraries));
        MeshGroup[] groups = [new(0), .. mesh.Groups, new(mesh.TriangleCount)];
        runs =
        [
            .. from pair in groups.Zip(groups.Skip(1))
            where pair.Second.FirstTriangle > pair.First.FirstTriangle
            select (
                pair.First.Name ?? FileNames.Stem(file.Path),
                library.IndexOf(pair.First),
                3 * pair.First.FirstTriangle,
                3 * pair.Second.FirstTriangle
            ),
        ];
    }

    public Mesh Mesh { get; }

    public IReadOnlyList<LustraWarning> Warnings => [.. Mesh.Warnings, .. library.Warnings];

    /// <summary>Where the mesh lacks them, it gets the coordinates and tangents that the renderer gives it.</summary>
    public GltfFile Convert(bool needsUvs = false, bool needsTangents = false)
    {
        needsUvs |= library.Images.Count > 0;
        var (indices, positions, normals, tangents, uvs) = (needsUvs ? Mesh.WithUvs() : Mesh).ToIndexed();
        var (x, y, z, radius) = Mesh.Bounds;
        bool isFar = Math.Sqrt((x * x) + (y * y) + (z * z)) > MaxOffset * radius;
        Vector3 Place(Vector3 p) =>
            isFar
                ? p * (float)radius
                : new((float)(x + (p.X * radius)), (float)(y + (p.Y * radius)), (float)(z + (p.Z * radius)));
        Vector3 Normal(int i) => normals[i].Length() > 1e-6f ? Vector3.Normalize(normals[i]) : Vector3.UnitY;

        JsonObject root = library.Root.Copy(),
            scene = [];
        root.Insert(0, "asset", new JsonObject { ["version"] = "2.0", ["generator"] = "Lustra" });
        root["scene"] = root.Append("scenes", scene);
        var buffer = new MemoryStream();
        foreach (var shape in runs.GroupBy(run => run.Name))
        {
            JsonObject mesh = new() { ["name"] = shape.Key },
                node = new() { ["name"] = shape.Key, ["mesh"] = root.Append("meshes", mesh) };
            scene.Append("nodes", root.Append("nodes", node));
            if (isFar)
            {
                node["translation"] = new JsonArray(x, y, z);
            }

            foreach (var piece in shape.GroupBy(run => run.Material))
            {
                var (corners, used) = Renumber(piece.SelectMany(run => indices[run.First..run.End]));
                JsonObject attributes = new()
                {
                    ["POSITION"] = AddPositions(root, buffer, Array.ConvertAll(used, i => Place(positions[i]))),
                    ["NORMAL"] = AddAccessor(root, buffer, Array.ConvertAll(used, Normal)),
                };
                if (uvs.Length > 0)
                {
                    Vector2[] flipped = Array.ConvertAll(used, i => uvs[i] with { Y = 1 - uvs[i].Y });
                    attributes["TEXCOORD_0"] = AddAccessor(root, buffer, flipped);
                }

                if (needsTangents || library.HasNormalMaps)
                {
                    Vector4[] unit = Array.ConvertAll(used, i => UnitTangent(Normal(i), tangents[i]));
                    attributes["TANGENT"] = AddAccessor(root, buffer, unit);
                }

                JsonObject primitive = new() { ["attributes"] = attributes, ["material"] = piece.Key };
                primitive["indices"] = AddAccessor(root, buffer, corners);
                mesh.Append("primitives", primitive);
            }
        }

        root.Append("buffers", new JsonObject { ["byteLength"] = buffer.Length });
        GltfFile gltf = new(file, root, new(buffer.GetBuffer(), 0, (int)buffer.Length), library.Images);
        gltf.Named.AddRange(library.Named);
        return gltf;
    }

    private static (int[] Corners, int[] Used) Renumber(IEnumerable<int> indices)
    {
        OrderedDictionary<int, bool> used = [];
        int[] corners = [.. indices.Select(index => (used.TryAdd(index, true, out int place), place).place)];
        return (corners, [.. used.Keys]);
    }

    private static int AddPositions(JsonObject root, MemoryStream buffer, Vector3[] points)
    {
        int index = AddAccessor(root, buffer, points);
        static JsonArray Exactly(Vector3 v) => new((double)v.X, (double)v.Y, (double)v.Z);
        root.Item("accessors", index)!["min"] = Exactly(points.Aggregate(Vector3.Min));
        root.Item("accessors", index)!["max"] = Exactly(points.Aggregate(Vector3.Max));
        return index;
    }

    private static int AddAccessor<T>(JsonObject root, MemoryStream buffer, T[] values)
        where T : struct
    {
        ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(values.AsSpan());
        bool areIndices = typeof(T) == typeof(int);
        JsonObject view = new()
        {
            ["buffer"] = 0,
            ["byteOffset"] = buffer.Length,
            ["byteLength"] = bytes.Length,
            ["target"] = areIndices ? 34963 : 34962,
        };
        buffer.Write(bytes);
        JsonObject accessor = new()
        {
            ["bufferView"] = root.Append("bufferViews", view),
            ["componentType"] = areIndices ? 5125 : 5126,
            ["count"] = values.Length,
            ["type"] = areIndices ? "SCALAR" : $"VEC{Unsafe.SizeOf<T>() / sizeof(float)}",
        };
        return root.Append("accessors", accessor);
    }

    // Without a tangent it gets circles about the vertical, as in the renderer.
    private static Vector4 UnitTangent(Vector3 normal, Vector4 tangent)
    {
        Vector3 hint = tangent.AsVector3() == default ? Vector3.Cross(Vector3.UnitY, normal) : tangent.AsVector3();
        return new(Frame.About(new(normal), new(hint)).Tangent[0], tangent.W < 0 ? -1 : 1);
    }
}
