using Lustra.Geometry;
using Lustra.Materials;

namespace Lustra.Products;

/// <summary>
/// A model with its own parts, materials and textures, and the materials that are assigned to some of them. It is
/// immutable, and reads its geometry and images only when they are needed.
/// </summary>
public sealed class Product
{
    private Product(ProductModel model, string name, string? path) => (Model, Name, Path) = (model, name, path);

    /// <summary>The file's stem, or the name of the built-in mesh.</summary>
    public string Name { get; }

    /// <summary>Its materials, then its nodes, then its meshes.</summary>
    public IReadOnlyList<ProductPart> Parts => Model.Parts.All;

    /// <summary>The names of the file's variants, and then of those that were added.</summary>
    public IReadOnlyList<string> Variants =>
        [.. Model.Outline.Variants.Union(Assignments.Select(one => one.Variant).OfType<string>())];

    /// <summary>In the order in which they were made. A null part stands for all that has no other.</summary>
    public IReadOnlyList<(string? Variant, string? Part, Material Material)> Assignments { get; private init; } = [];

    /// <summary>The variant that a render shows; null for the default materials.</summary>
    public string? Variant { get; private init; }

    /// <summary>The number of triangles, without any copies that a GPU makes of them.</summary>
    public long TriangleCount => Model.Outline.Slots.Sum(Model.Outline.Triangles);

    /// <summary>The full path of every file of the model and of its assigned materials.</summary>
    public IReadOnlyList<string> Files =>
        [.. Model.Files.Prepend(Path).OfType<string>().Union(Assignments.SelectMany(one => one.Material.Files))];

    /// <summary>What was dropped or replaced in reading its file.</summary>
    public IReadOnlyList<LustraWarning> Warnings => Model.Warnings;

    /// <summary>
    /// Why each file that it names and lacks cannot be read. A render or an export that needs one fails.
    /// </summary>
    public IReadOnlyList<Diagnostic> MissingFiles =>
        Array.ConvertAll(Model.Gltf.Missing, file => Model.Gltf.Folder.Missing(file.Role, file.Name).Diagnostic);

    /// <summary>What the path tracer only approximates of the materials that it would show.</summary>
    public IReadOnlyList<LustraWarning> Approximations => Tracing.Approximations.Of(this);

    internal ProductModel Model { get; }

    private string? Path { get; }

    /// <summary>
    /// Reads glTF, GLB, OBJ with its <c>.mtl</c>, PLY or STL, or makes one of <see cref="Mesh.BuiltInNames"/>. The
    /// files that a model names must lie in its folder or below it.
    /// </summary>
    /// <inheritdoc cref="Mesh.Load(string, bool, float?)" path="/param|/exception"/>
    public static Product Load(string pathOrName, bool isZUp = false, float? creaseAngle = null)
    {
        ArgumentNullException.ThrowIfNull(pathOrName);
        return !File.Exists(pathOrName) && BuiltInMeshes.Find(pathOrName, creaseAngle) is { } builtIn
            ? FromMesh(builtIn, pathOrName.ToLowerInvariant())
            : new(
                ProductModel.Read(Mesh.Open(pathOrName), isZUp, creaseAngle),
                FileNames.Stem(pathOrName),
                System.IO.Path.GetFullPath(pathOrName)
            );
    }

    /// <summary>
    /// Reads a stream to its end, and leaves it open. It may name no other file. Messages call it
    /// <paramref name="name"/>.
    /// </summary>
    /// <exception cref="LustraException">The model is damaged, too large or of another format.</exception>
    public static Product Load(Stream stream, string name = "model", bool isZUp = false, float? creaseAngle = null) =>
        new(ProductModel.Read(InputFile.Read(stream, name), isZUp, creaseAngle), FileNames.Stem(name), path: null);

    /// <summary>A mesh in plain materials, at the size and place that its file or its arrays gave it.</summary>
    public static Product FromMesh(Mesh mesh, string name = "model")
    {
        ArgumentNullException.ThrowIfNull(mesh);
        ArgumentNullException.ThrowIfNull(name);
        return new(ProductModel.Of(new(mesh, new InputFile(name, []).Within(Disk.None), [])), name, mesh.SourcePath);
    }

    /// <summary>Whether this is a built-in mesh, or a file with a model's extension or a GLB's start.</summary>
    public static bool LooksLikeModel(string pathOrName) =>
        File.Exists(pathOrName)
            ? FileNames.Extension(pathOrName) is ".gltf" or ".glb" or ".obj" or ".ply" or ".stl"
                || InputFile.Peek(pathOrName).StartsWith("glTF"u8)
            : Mesh.BuiltInNames.Contains(pathOrName) && !Directory.Exists(pathOrName);

    /// <summary>Whether <see cref="Assign"/> takes this name.</summary>
    public bool HasPart(string name) => Model.Parts.Find(name) is not null;

    /// <summary>The part of this name.</summary>
    /// <exception cref="LustraException">There is none. The message names the nearest.</exception>
    public ProductPart GetPart(string name) => Model.Parts[name].Shown;

    /// <summary>
    /// The product with a material on one of its <see cref="Parts"/>, which keeps its own normal map, occlusion map and
    /// cut-out. Where parts overlap, the one with fewer primitives wins, and then the later assignment.
    /// </summary>
    /// <param name="part">The part's name.</param>
    /// <param name="material">Any material.</param>
    /// <param name="variant">The name of a new or existing variant; null for the default.</param>
    /// <exception cref="LustraException">There is no such part. The message names the nearest.</exception>
    public Product Assign(string part, Material material, string? variant = null)
    {
        ArgumentNullException.ThrowIfNull(part);
        GetPart(part);
        return variant?.Trim() is ""
            ? throw new LustraException(Code.BadOption, "A variant needs a name. Give it one.")
            : With(variant, part, material);
    }

    /// <summary>The product with a material on everything that is assigned no other.</summary>
    public Product AssignRest(Material material) => With(variant: null, part: null, material);

    /// <summary>The product as a render should show it: in one of its <see cref="Variants"/>, or in none.</summary>
    /// <exception cref="LustraException">There is no such variant.</exception>
    public Product InVariant(string? variant) =>
        variant is null || Variants.Contains(variant)
            ? new(Model, Name, Path) { Assignments = Assignments, Variant = variant }
            : throw Model.Gltf.File.Error(
                Code.NotFound,
                $"it has no variant '{Wording.Excerpt(variant)}'. It has "
                    + $"{Wording.List(Variants.Select(name => $"'{Wording.Excerpt(name)}'").DefaultIfEmpty("none"))}."
            );

    /// <summary>Its shape alone, as <see cref="Mesh.Load(string, bool, float?)"/> gives it.</summary>
    /// <exception cref="LustraException">The geometry is missing, damaged or too large.</exception>
    public Mesh ToMesh() => Model.Mesh;

    /// <summary>
    /// The product with the attributes that its assigned materials need. Only a converted model can get more.
    /// </summary>
    internal Product Completed()
    {
        Brdf[] assigned = [.. Assignments.Select(one => one.Material.Brdf)];
        ProductModel model = Model.With(
            uvs: assigned.Any(brdf => brdf.HasMaps),
            tangents: assigned.Any(brdf => brdf.HasMaps || !brdf.IsIsotropic)
        );
        return new(model, Name, Path) { Assignments = Assignments, Variant = Variant };
    }

    /// <summary>Throws if a material with maps is on a primitive without texture coordinates.</summary>
    internal void RequireUvs(Slot slot, Material? material, string? part)
    {
        if (material?.HasMaps == true && !Model.Outline.Has(slot, "TEXCOORD_0"))
        {
            string subject = part is null ? "a mesh" : $"the part '{Wording.Excerpt(part)}'";
            throw Model.Gltf.File.Error(
                $"{subject} has no texture coordinates, which the maps of {Wording.Excerpt(material.Label)} need. "
                    + $"Unwrap it, or use a material without maps."
            );
        }
    }

    private Product With(string? variant, string? part, Material material)
    {
        ArgumentNullException.ThrowIfNull(material);
        return new(Model, Name, Path) { Assignments = [.. Assignments, (variant, part, material)], Variant = Variant };
    }
}
