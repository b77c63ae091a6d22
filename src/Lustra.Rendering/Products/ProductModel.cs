using Lustra.Geometry;
using Lustra.Geometry.Readers;
using Lustra.Geometry.Readers.Gltf;
using Lustra.Products.Conversion;

namespace Lustra.Products;

/// <summary>A product's shape, where each primitive begins in it, and the paint of each of its positions.</summary>
internal sealed record ProductGeometry(Mesh Mesh, List<(int FirstTriangle, Slot Slot)> Slots, VertexPaint[] Paints);

/// <summary>A product's file as glTF, which all its assignments share.</summary>
internal sealed class ProductModel
{
    // Null for a glTF, which is never converted.
    private readonly MeshConverter? converter;
    private readonly (bool IsZUp, float? Crease) reading;
    private readonly Lazy<ProductGeometry> geometry;

    private ProductModel(GltfFile gltf, MeshConverter? converter, (bool, float?) reading)
    {
        (Gltf, this.converter, this.reading) = (gltf, converter, reading);
        (Outline, Parts) = gltf.File.Parse("glTF", () =>
        {
            GltfLinks.Check(gltf);
            var outline = new Outline(gltf);
            return (outline, new PartList(gltf, outline));
        });
        if (Outline.Slots.Length == 0)
        {
            throw gltf.File.Error("it holds no faces. Use a mesh with a surface, not points or lines.");
        }

        geometry = new(() =>
        {
            var builder = new MeshBuilder(problem => gltf.File.Error(problem)) { Slots = [], Paints = [] };
            GltfReader.Read(gltf, builder);
            return new(builder.Build(this.reading.IsZUp, this.reading.Crease), builder.Slots, [.. builder.Paints]);
        });
    }

    public GltfFile Gltf { get; }

    public Outline Outline { get; }

    public PartList Parts { get; }

    /// <summary>
    /// Whether it was asked to be turned or given new normals, which an export of its own file cannot do.
    /// </summary>
    public bool IsReshaped => reading != default;

    public IReadOnlyList<LustraWarning> Warnings => converter?.Warnings ?? [];

    /// <summary>The paths of its files that exist.</summary>
    public IEnumerable<string> Files =>
        Gltf.Named.Select(file => Gltf.Folder.Find(file.Name)).OfType<string>().Distinct();

    /// <summary>As one shape.</summary>
    public Mesh Mesh => converter?.Mesh ?? geometry.Value.Mesh;

    public ProductGeometry Geometry => geometry.Value;

    public static ProductModel Read(InputFile file, bool isZUp, float? crease)
    {
        if (!StlReader.IsWholeBinary(file) && GltfFile.Recognizes(file))
        {
            return new(file.Parse("glTF", () => new GltfFile(file)), converter: null, (isZUp, crease));
        }

        MeshBuilder builder = MeshFile.Read(file);
        return Of(new(builder.Build(isZUp, crease), file, builder.Libraries));
    }

    public static ProductModel Of(MeshConverter converter) => new(converter.Convert(), converter, default);

    /// <summary>
    /// With the attributes that assigned materials need, if it is converted. Its parts stay the same.
    /// </summary>
    public ProductModel With(bool uvs, bool tangents) =>
        converter is not null && (tangents || (uvs && converter.Mesh.Uvs is null))
            ? new(converter.Convert(uvs, tangents), converter, default)
            : this;
}
