using Lustra.Geometry;
using Lustra.Materials;

namespace Lustra.Products;

/// <summary>What a primitive wears.</summary>
/// <param name="Own">Its material in the file, which gives the normals and any cut-out; -1 is glTF's default.</param>
/// <param name="Assigned">What replaces the rest of that material, if anything does.</param>
internal readonly record struct Look(int Own, Material? Assigned);

/// <summary>
/// Decides among a product's assignments: the part with the fewest primitives wins, and then the later.
/// </summary>
internal sealed class Wardrobe(Product product)
{
    private readonly (string? Variant, Part? Part, Material Material)[] ranked =
    [
        .. from one in product.Assignments.Reverse()
        let part = one.Part is null ? null : product.Model.Parts[one.Part]
        orderby part?.Slots.Count ?? int.MaxValue
        select (one.Variant, part, one.Material),
    ];

    private Outline Outline => product.Model.Outline;

    /// <summary>What replaces a material wherever the file uses it, in its variants too.</summary>
    public Material? InPlaceOf(int own) =>
        Array.Find(ranked, one => one.Variant is null && (one.Part?.Materials.Contains(own) ?? true)).Material;

    /// <summary>The name of the part that decides a slot's look, outside the file's own variants.</summary>
    public string? PartOf(Slot slot, string? variant) => Winner(slot, variant).Part?.Shown.Name;

    public bool Changes(Slot slot, string variant) => Winner(slot, variant).Material is not null;

    public Look LookOf(Slot slot, string? variant)
    {
        int? mapped = Outline
            .MappingsOf(slot)
            .Where(one => one.Variant == variant)
            .Select(one => (int?)one.Material)
            .FirstOrDefault();
        return new(
            mapped ?? Outline.MaterialOf(slot),
            (variant is null ? null : Winner(slot, variant).Material)
                ?? (mapped is { } own ? InPlaceOf(own) : Winner(slot, variant: null).Material)
        );
    }

    /// <summary>
    /// The copies in a unit of u and of v that give an assigned sample its real size, over all that has this look in
    /// any variant. Only for such a sample is the geometry read.
    /// </summary>
    public Vector2 CopiesOf(Look look)
    {
        if (look.Assigned?.Meters is not { } sample)
        {
            return Vector2.One;
        }

        if (product.Model.Mesh is { IsUnitless: true } or { UvMeters: not null })
        {
            return RealSize.Copies(product.Model.Mesh, sample, _ => true);
        }

        var (mesh, slots, _) = product.Model.Geometry;
        string?[] variants = [null, .. product.Variants];
        bool[] wears = new bool[mesh.TriangleCount];
        foreach (var (i, (first, slot)) in slots.Index())
        {
            wears
                .AsSpan(first..(i + 1 < slots.Count ? slots[i + 1].FirstTriangle : ^0))
                .Fill(Array.Exists(variants, variant => LookOf(slot, variant) == look));
        }

        return RealSize.Copies(mesh, sample, triangle => wears[triangle]);
    }

    private (string? Variant, Part? Part, Material Material) Winner(Slot slot, string? variant) =>
        Array.Find(ranked, one =>
            one.Variant == variant
            && one.Part switch
            {
                null => true,
                { Materials: [_, ..] materials } when variant is null => materials.Contains(Outline.MaterialOf(slot)),
                { } part => part.Slots.Contains(slot),
            }
        );
}
