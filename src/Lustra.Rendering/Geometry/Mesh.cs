using Lustra.Geometry.Readers;

namespace Lustra.Geometry;

/// <summary>An indexed vertex attribute: its values, and three indices into them for each triangle.</summary>
internal sealed record Corners<T>(T[] Values, int[] Indices)
{
    public T this[int corner]
    {
        [MethodImpl(AggressiveInlining)]
        get => Values[Indices[corner]];
    }
}

/// <summary>Triangles with smooth normals, centred on the origin and scaled to fit the unit sphere.</summary>
public sealed partial class Mesh
{
    internal const int MaxTriangles = 20_000_000;

    private Bvh? bvh;

    internal Mesh(Corners<Vector3> positions, Corners<Vector3> normals) => (Positions, Normals) = (positions, normals);

    /// <summary>The names that <c>Load</c> knows without a file.</summary>
    public static IReadOnlyList<string> BuiltInNames => BuiltInMeshes.Names;

    /// <summary>The number of triangles.</summary>
    public int TriangleCount => Positions.Indices.Length / 3;

    /// <summary>Whether it has tangents, or texture coordinates to derive them from.</summary>
    public bool HasTangents => Tangents is not null || Uvs is not null;

    /// <summary>What was dropped or replaced in reading its file.</summary>
    public IReadOnlyList<LustraWarning> Warnings { get; internal init; } = [];

    /// <summary>The full path of the file that it was loaded from, which an export must not overwrite.</summary>
    internal string? SourcePath { get; private set; }

    internal Corners<Vector3> Positions { get; }

    internal Corners<Vector3> Normals { get; }

    /// <summary>Texture coordinates, with v upward.</summary>
    internal Corners<Vector2>? Uvs { get; init; }

    /// <summary>The direction of increasing u, with the bitangent's sign in W, as in glTF.</summary>
    internal Corners<Vector4>? Tangents { get; init; }

    /// <summary>Triangles from this one on are a stand, which is shown in plain grey and not in the material.</summary>
    internal int FirstStandTriangle { get; init; } = int.MaxValue;

    internal IReadOnlyList<MeshGroup> Groups { get; init; } = [];

    /// <summary>Where the unit sphere lies in the file's own units.</summary>
    internal BoundingSphere Bounds { get; set; }

    /// <summary>Whether it is a built-in shape that stands for no real thing, and so has no size.</summary>
    internal bool IsUnitless { get; set; }

    /// <summary>What a unit of u and of v spans, if that is settled and need not be measured.</summary>
    internal Vector2? UvMeters { get; private init; }

    /// <summary>The first triangle of each run that has one of the file's materials, and a key for that.</summary>
    internal IReadOnlyList<(int First, string Material)> MaterialRuns { get; init; } = [];

    /// <summary>Reads OBJ, PLY, STL, glTF or GLB, or makes one of <see cref="BuiltInNames"/>.</summary>
    /// <param name="pathOrName">The file or the name.</param>
    /// <param name="isZUp">Whether z is up in the file, as in most CAD programs. The mesh is then turned.</param>
    /// <param name="creaseAngle">
    /// From 0 to 180 degrees. If set, all normals are made anew: smooth across edges that turn by less than this.
    /// </param>
    /// <exception cref="LustraException">The file is missing, damaged, too large or of another format.</exception>
    public static Mesh Load(string pathOrName, bool isZUp = false, float? creaseAngle = null)
    {
        ArgumentNullException.ThrowIfNull(pathOrName);
        if (!File.Exists(pathOrName) && BuiltInMeshes.Find(pathOrName, creaseAngle) is { } builtIn)
        {
            return builtIn;
        }

        Mesh mesh = Read(Open(pathOrName), isZUp, creaseAngle);
        mesh.SourcePath = Path.GetFullPath(pathOrName);
        return mesh;
    }

    /// <summary>Makes one of <see cref="BuiltInNames"/>, without a look at the disk.</summary>
    /// <exception cref="ArgumentException">There is none of this name.</exception>
    public static Mesh BuiltIn(string name) =>
        BuiltInMeshes.Find(name) ?? throw new ArgumentException($"There is no built-in mesh '{name}'.", nameof(name));

    /// <summary>
    /// Reads a stream to its end, and leaves it open. A glTF must hold its own buffers. Messages call it
    /// <paramref name="name"/>.
    /// </summary>
    /// <exception cref="LustraException">The mesh is damaged, too large or of another format.</exception>
    public static Mesh Load(Stream stream, string name = "mesh", bool isZUp = false, float? creaseAngle = null) =>
        Read(InputFile.Read(stream, name), isZUp, creaseAngle);

    /// <summary>
    /// Makes a mesh from a copy of vertex arrays. Like any mesh, it is centred and scaled to the unit sphere.
    /// </summary>
    /// <param name="positions">The vertices.</param>
    /// <param name="indices">Three for each triangle.</param>
    /// <param name="normals">One for each vertex, or none to have them computed.</param>
    /// <param name="uvs">One for each vertex, with v upward, or none.</param>
    /// <exception cref="LustraException">
    /// The lengths disagree, an index is out of range, or a position is not finite.
    /// </exception>
    public static Mesh FromTriangles(
        ReadOnlySpan<Vector3> positions,
        ReadOnlySpan<int> indices,
        ReadOnlySpan<Vector3> normals = default,
        ReadOnlySpan<Vector2> uvs = default
    )
    {
        static LustraException Error(string problem) => new(Code.BadOption, $"Cannot make a mesh: {problem}");
        var (count, hasNormals, hasUvs) = (positions.Length, !normals.IsEmpty, !uvs.IsEmpty);
        if (indices.Length % 3 != 0 || (hasNormals && normals.Length != count) || (hasUvs && uvs.Length != count))
        {
            throw Error("it needs three indices a triangle, and either no normals and UVs or one for each position.");
        }

        var builder = new MeshBuilder(Error);
        builder.CheckRoomFor(indices.Length / 3);
        foreach (Vector3 position in positions)
        {
            builder.AddPosition(position);
        }

        builder.Normals.AddRange(normals);
        builder.Uvs.AddRange(uvs);
        Corner At(int index) =>
            (uint)index < count
                ? Corner.Shared(index, hasNormals, hasUvs)
                : throw Error($"the index {index} is out of the range 0 to {count - 1}.");
        for (int i = 0; i < indices.Length; i += 3)
        {
            builder.AddPolygon(At(indices[i]), At(indices[i + 1]), At(indices[i + 2]));
        }

        return builder.Build();
    }

    /// <summary>
    /// The mesh itself if it has texture coordinates, and otherwise with those that the renderer gives it for a mapped
    /// material: each triangle is projected along the axis that it faces most.
    /// </summary>
    public Mesh WithUvs() =>
        Uvs is not null
            ? this
            : new(Positions, Normals)
            {
                Uvs = SurfaceMapping.ProjectOnBox(Positions),
                Tangents = Tangents,
                FirstStandTriangle = FirstStandTriangle,
                Warnings = Warnings,
                Groups = Groups,
                MaterialRuns = MaterialRuns,
                Bounds = Bounds,
            };

    /// <summary>The sphere that two copies of a sample of this width wrap, with coordinates in metres.</summary>
    internal static Mesh SphereFor(float width)
    {
        Mesh unit = BuiltIn("sphere");
        return new(unit.Positions, unit.Normals)
        {
            Uvs = unit.Uvs! with { Values = Array.ConvertAll(unit.Uvs.Values, uv => uv * width) },
            UvMeters = Vector2.One,
            Bounds = new(0, 0, 0, width / Pi),
        };
    }

    /// <summary>For a name that is no built-in mesh.</summary>
    internal static InputFile Open(string path) =>
        Path.Exists(path) || Path.HasExtension(path)
            ? InputFile.Read(path)
            : throw new LustraException(
                Code.NotFound,
                $"'{Wording.Excerpt(path)}' is neither a file nor a built-in mesh. Use a path or one of: "
                    + $"{string.Join(", ", BuiltInNames)}."
            );

    internal static Mesh Read(InputFile file, bool isZUp = false, float? creaseAngle = null) =>
        MeshFile.Read(file).Build(isZUp, creaseAngle);

    /// <summary>The BVH, built on first use.</summary>
    internal Bvh GetBvh(int threads) => bvh ??= BvhBuilder.Build(Positions, threads);
}
