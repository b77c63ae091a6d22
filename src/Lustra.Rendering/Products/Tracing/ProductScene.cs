using System.Text.Json.Nodes;
using Lustra.Geometry;
using Lustra.Geometry.Readers.Gltf;

namespace Lustra.Products.Tracing;

/// <summary>A product in one variant, with its geometry read and its images decoded.</summary>
internal sealed class ProductScene
{
    // The frames of a turntable share one.
    private static readonly ConditionalWeakTable<Product, ProductScene> Made = [];

    private readonly GltfFile gltf;
    private readonly ProductImages images;
    private readonly SetBrdf sets;

    private ProductScene(Product product)
    {
        (gltf, images, sets) = (product.Model.Gltf, new(product.Model.Gltf), new(product.Model.Gltf));
        var (mesh, slots, paints) = product.Model.Geometry;
        (Mesh, Paints, PartOfTriangle) = (mesh, paints, new int[mesh.TriangleCount]);
        var wardrobe = new Wardrobe(product);
        OrderedDictionary<(Look Look, bool HasColors), bool> looks = [];
        foreach (var (index, (first, slot)) in slots.Index())
        {
            Look look = wardrobe.LookOf(slot, product.Variant);
            product.RequireUvs(slot, look.Assigned, wardrobe.PartOf(slot, product.Variant));
            looks.TryAdd((look, product.Model.Outline.Has(slot, "COLOR_0")), true, out int part);
            PartOfTriangle.AsSpan(first..(index + 1 < slots.Count ? slots[index + 1].FirstTriangle : ^0)).Fill(part);
        }

        Parts = gltf.File.Parse("glTF", () => looks.Keys.Select(one => SurfaceOf(one.Look, one.HasColors)).ToArray());
        Vector2[] copies = [.. looks.Keys.Select(one => wardrobe.CopiesOf(one.Look))];
        SizedUvs = mesh.Uvs is null ? null : RealSize.Scaled(mesh.Uvs, PartOfTriangle, copies);
    }

    public Mesh Mesh { get; }

    /// <summary>One for each of the mesh's positions.</summary>
    public VertexPaint[] Paints { get; }

    /// <summary>The coordinates of assigned materials, on which a captured sample has its real size.</summary>
    public Corners<Vector2>? SizedUvs { get; }

    public int[] PartOfTriangle { get; }

    public PartSurface[] Parts { get; }

    public static ProductScene Of(Product product) => Made.GetValue(product, _ => new(product.Completed()));

    private PartSurface SurfaceOf(Look look, bool hasColors)
    {
        JsonObject material = gltf.Root.Item("materials", look.Own) ?? [];
        JsonObject? ours = MaterialWords.SetsOf(gltf, material);
        bool isReplaced = look.Assigned is not null;
        foreach (string key in isReplaced ? ["normalTexture", "occlusionTexture"] : (string[])[])
        {
            if (material[key] is { } map && ProductImages.IsLustras(gltf.Root, map))
            {
                material = material.Copy();
                material.Remove(key);
            }
        }

        var inputs = new SurfaceInputs(gltf, images);
        Brdf? brdf = look.Assigned?.Brdf
            ?? (ours is null ? null : sets.Of(material, ours, inputs, (float)Mesh.Bounds.Radius));
        return new(material, inputs, new(material, inputs, hasColors, ours is not null, isReplaced), brdf, isReplaced);
    }
}
