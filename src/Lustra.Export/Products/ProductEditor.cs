using System.Text.Json.Nodes;
using Lustra.Geometry;
using Lustra.Geometry.Readers.Gltf;
using Lustra.Materials;
using Lustra.Products;

namespace Lustra.Export.Products;

/// <summary>
/// Puts a product's assignments into its glTF. A material is replaced where it stands if all that wears it gets the
/// same; otherwise the assigned primitives get a new one. Likewise a mesh is copied if its nodes now differ.
/// </summary>
internal sealed class ProductEditor
{
    private readonly Product product;
    private readonly Outline outline;
    private readonly Wardrobe wardrobe;
    private readonly GlbEditor glb;
    private readonly JsonObject root;
    private readonly string[] variants;
    private readonly Dictionary<(Slot Slot, string? Variant), Look> looks = [];
    private readonly Dictionary<Look, int> indices = [];
    private readonly HashSet<JsonNode> movable = [];

    // The same as glTF's default, for a mapping to name.
    private readonly Lazy<int> plainMaterial;

    public ProductEditor(Product product, GlbEditor glb)
    {
        (this.product, outline, wardrobe) = (product, product.Model.Outline, new(product));
        (this.glb, root) = (glb, glb.Root);
        plainMaterial = new(() => root.Append("materials", new JsonObject { ["name"] = "default" }));
        variants = [.. outline.Variants, .. product.Variants.Except(outline.Variants)];
        foreach (Slot slot in outline.Slots)
        {
            IEnumerable<string> differing = variants.Where(variant => wardrobe.Changes(slot, variant))
                .Union(outline.MappingsOf(slot).Select(mapping => mapping.Variant));
            foreach (string? variant in differing.Prepend<string?>(null))
            {
                Look look = looks[(slot, variant)] = wardrobe.LookOf(slot, variant);
                product.RequireUvs(slot, look.Assigned, wardrobe.PartOf(slot, variant));
            }
        }
    }

    /// <summary>Those that some primitive ends up wearing.</summary>
    public Material[] Worn => [.. looks.Values.Select(look => look.Assigned).OfType<Material>().Distinct()];

    /// <summary>A stated scale multiplies the repeats of all maps, and sets the real size of samples aside.</summary>
    public void Apply(Dictionary<Material, PreparedMaterial> prepared, float? uvScale, List<LustraWarning> warnings)
    {
        // A material that only a variant used may be left over, once that variant is assigned again.
        HashSet<int> defaults = [.. outline.Slots.Select(outline.MaterialOf)];
        var mapped = outline.Slots.SelectMany(outline.MappingsOf).Select(mapping => mapping.Material);
        movable.UnionWith(mapped.Except(defaults).Select(index => root.Item("materials", index)!));
        WriteMaterials(new(product, glb, warnings), prepared, look =>
            uvScale is { } stated ? new(stated) : RealScale(look, warnings)
        );
        foreach (string name in variants.Skip(outline.Variants.Length))
        {
            root.Declare(GltfJson.Variants);
            root.Child("extensions").Child(GltfJson.Variants).Append("variants", new JsonObject { ["name"] = name });
        }

        outline.Slots.GroupBy(slot => slot.Mesh).ToList().ForEach(mesh => WriteMesh(mesh.Key, mesh));
        var references =
            from mesh in root.Items("meshes")
            from primitive in mesh.Items("primitives")
            from owner in primitive.Extension(GltfJson.Variants).Items("mappings").Append(primitive)
            where owner["material"] is not null
            select owner["material"]!;
        GlbEditor.Compact(root, "materials", movable.Contains, references);
    }

    private Vector2 RealScale(Look look, List<LustraWarning> warnings)
    {
        if (look.Assigned is not { Meters: { } sample } material)
        {
            return Vector2.One;
        }

        if (!material.Source.Sample!.Document.Tiles && outline.EstimateRadius() > sample.Length())
        {
            Phrase seams = $"its sample is smaller than the model, and its copies meet in seams. Capture it as a "
                + $"tile, or set {ExportOption.UvScale}.";
            warnings.Add(Conversion.Loss(material, Code.MapsSeam, seams));
        }

        try
        {
            return wardrobe.CopiesOf(look);
        }
        catch (LustraException e) when (e.Diagnostic.Kind is Code.MissingProgram or Code.Unsupported or Code.TooLarge)
        {
            // The geometry passes through even if it cannot be decoded here, as without Draco's decoder.
            Phrase problem = $"the model cannot be measured, so a unit of its texture coordinates is taken for a "
                + $"metre. {ExportOption.UvScale} sets another scale. {e.Diagnostic.Problem}";
            warnings.Add(Conversion.Loss(material, Code.FeaturesDropped, problem));
            return Vector2.One / sample;
        }
    }

    private void WriteMaterials(
        PartMaterials writer,
        Dictionary<Material, PreparedMaterial> prepared,
        Func<Look, Vector2> scaleOf
    )
    {
        foreach (var wearers in looks.GroupBy(one => one.Value.Own).OrderBy(group => group.Key))
        {
            int own = wearers.Key;

            // A new variant starts from the default material, which must stay as it is for the others.
            Material? inPlace = own < 0 ? null : wardrobe.InPlaceOf(own) ?? Unanimous(wearers);
            string? name = (string?)root.Item("materials", own)?["name"];
            foreach (var group in wearers.GroupBy(one => one.Value, one => one.Key))
            {
                indices[group.Key] = own;
                if (group.Key.Assigned is not { } material)
                {
                    continue;
                }

                Slot[] slots = [.. group.Select(one => one.Slot)];
                if (material == inPlace)
                {
                    JsonObject json = writer.Write(prepared[material], own, name, slots, scaleOf(group.Key));
                    movable.UnionWith(movable.Contains(root.Item("materials", own)!) ? [json] : []);
                    root["materials"]![own] = json;
                    continue;
                }

                var (slot, variant) = group.First();
                string label = variant ?? wardrobe.PartOf(slot, variant) ?? material.Name;
                JsonObject fresh = writer.Write(
                    prepared[material],
                    own,
                    name is null ? label : $"{name} ({label})",
                    slots,
                    scaleOf(group.Key)
                );
                movable.Add(fresh);
                indices[group.Key] = root.Append("materials", fresh);
            }
        }
    }

    // The one material that all get which wear this one in the file as it was.
    private Material? Unanimous(IEnumerable<KeyValuePair<(Slot Slot, string? Variant), Look>> wearers) =>
        wearers
            .Where(one =>
                one.Key.Variant is null || outline.MappingsOf(one.Key.Slot).Any(m => m.Variant == one.Key.Variant)
            )
            .Select(one => one.Value.Assigned)
            .Distinct()
            .ToArray() is [var only]
            ? only
            : null;

    private void WriteMesh(int index, IEnumerable<Slot> slots)
    {
        JsonObject original = root.Item("meshes", index)!;
        (int Node, JsonObject Mesh)[] edited =
        [
            .. slots.GroupBy(slot => slot.Node).Select(node => (node.Key, Edited(original, node))),
        ];

        // The nodes that are as they were keep the mesh.
        var alike = edited
            .GroupBy(one => one.Mesh.ToJsonString())
            .OrderBy(group => !JsonNode.DeepEquals(group.First().Mesh, original));
        foreach (var (rank, group) in alike.Index())
        {
            if (rank == 0)
            {
                root["meshes"]![index] = group.First().Mesh;
                continue;
            }

            int copy = root.Append("meshes", group.First().Mesh);
            group.ToList().ForEach(one => root.Item("nodes", one.Node)!["mesh"] = copy);
        }
    }

    private JsonObject Edited(JsonObject original, IEnumerable<Slot> slots)
    {
        JsonObject mesh = original.Copy();
        foreach (Slot slot in slots)
        {
            JsonObject primitive = mesh.Item("primitives", slot.Primitive)!;
            int material = indices[looks[(slot, null)]];
            (int Variant, int Material)[] assigned =
            [
                .. from variant in variants.Index()
                where looks.GetValueOrDefault((slot, variant.Item)).Assigned is not null
                select (variant.Index, indices[looks[(slot, variant.Item)]]),
            ];
            if (material == outline.MaterialOf(slot) && assigned.Length == 0)
            {
                continue;
            }

            if (!outline.MappingsOf(slot).Any())
            {
                primitive.Extension(GltfJson.Variants)?.Remove("mappings");
            }

            if (material >= 0)
            {
                primitive["material"] = material;
            }

            Array.ForEach(assigned, one => Map(primitive, one.Variant, one.Material));
        }

        return JsonNode.DeepEquals(mesh, original) ? mesh : WithMappingsOnAll(mesh);
    }

    // Blender looks for variants on a mesh's last primitive, and then fails unless every other has some.
    private JsonObject WithMappingsOnAll(JsonObject mesh)
    {
        JsonObject[] primitives = mesh.Items("primitives");
        bool hasVariants = Array.Exists(primitives, one => one.Extension(GltfJson.Variants) is not null);
        foreach (
            JsonObject primitive in primitives.Where(one =>
                hasVariants && one.Extension(GltfJson.Variants)?["mappings"] is null
            )
        )
        {
            int material = (int)(primitive["material"] ??= plainMaterial.Value);
            Enumerable.Range(0, variants.Length).ToList().ForEach(variant => Map(primitive, variant, material));
        }

        return mesh;
    }

    // A variant may stand in only one of a primitive's mappings.
    private static void Map(JsonObject primitive, int variant, int material)
    {
        JsonObject extension = primitive.Child("extensions").Child(GltfJson.Variants);
        JsonObject[] mappings = extension.Items("mappings");
        JsonObject? from = Array.Find(mappings, mapping => mapping.Indices("variants").Contains(variant)),
            to = Array.Find(mappings, mapping => (int)mapping["material"]! == material);
        if (from is not null && (int)from["material"]! == material)
        {
            return;
        }

        from?["variants"]!.AsArray().RemoveAll(one => (int)one! == variant);
        extension["mappings"]?.AsArray().RemoveAll(mapping => mapping.Indices("variants").Length == 0);
        to ??= extension.Item("mappings", extension.Append("mappings", new JsonObject { ["material"] = material }))!;
        to.Append("variants", variant);
    }
}
