using System.Text.Json.Nodes;
using Lustra.Geometry;
using Lustra.Geometry.Readers.Gltf;

namespace Lustra.Products;

/// <summary>A part, with what it covers.</summary>
/// <param name="Shown">What users see of it.</param>
/// <param name="Slots">Its primitives.</param>
/// <param name="Materials">For a material, the indices of all that have its name; otherwise empty.</param>
internal sealed record Part(ProductPart Shown, HashSet<Slot> Slots, int[] Materials);

/// <summary>The parts of a model, by their names.</summary>
internal sealed class PartList
{
    private const string Material = "material";

    private readonly Dictionary<string, Part> byName = [];
    private readonly GltfFile gltf;
    private readonly Outline outline;

    public PartList(GltfFile gltf, Outline outline)
    {
        (this.gltf, this.outline) = (gltf, outline);
        Slot[] slots = outline.Slots;
        ILookup<int, Slot> wearing = slots.ToLookup(outline.MaterialOf),
            inVariants = Pairs(slot => outline.MappingsOf(slot).Select(mapping => mapping.Material)),
            underNodes = Pairs(slot => outline.Ancestry(slot.Node)),
            inMeshes = slots.ToLookup(slot => slot.Mesh);
        ILookup<int, Slot> Pairs(Func<Slot, IEnumerable<int>> keys) =>
            slots.SelectMany(keys, (slot, key) => (slot, key)).ToLookup(pair => pair.key, pair => pair.slot);

        Add(Material, "materials", i => wearing.Contains(i) ? wearing[i] : inVariants[i], _ => true);
        Add("node", "nodes", i => underNodes[i], i => outline.Nodes[i]["mesh"] is not null);
        Add("mesh", "meshes", i => inMeshes[i], i => inMeshes[i].Any(slot => slot.Node < 0));
    }

    public List<ProductPart> All { get; } = [];

    /// <exception cref="LustraException">There is none, and these are the nearest.</exception>
    public Part this[string name] =>
        Find(name)
        ?? throw gltf.File.Error(
            Code.NotFound,
            $"it has no part '{Wording.Excerpt(name)}'. The nearest: {Nearest(name)}. "
                + $"{OptionName.Of<Product>(nameof(Product.Parts))} lists them all."
        );

    public Part? Find(string name) => byName.GetValueOrDefault(name);

    public string NameOfMaterial(int index) =>
        index < 0 ? "glTF's default" : NameOf(gltf.Root.Item("materials", index)!) ?? $"{Material}-{index}";

    private static string? NameOf(JsonObject item) => (string?)item["name"] is [_, ..] name ? name : null;

    private string Nearest(string name) =>
        Wording.List(
            Wording.ByNearness(name, All.Select(part => part.Name)).Take(3).Select(one => $"'{Wording.Excerpt(one)}'")
        );

    private void Add(string kind, string list, Func<int, IEnumerable<Slot>> slotsOf, Func<int, bool> listsUnnamed)
    {
        var named =
            from item in gltf.Root.Items(list).Index()
            where slotsOf(item.Index).Any() && (NameOf(item.Item) is not null || listsUnnamed(item.Index))
            group item.Index by NameOf(item.Item) ?? $"{kind}-{item.Index}";
        foreach (IGrouping<string, int> group in named)
        {
            HashSet<Slot> slots = [.. group.SelectMany(slotsOf)];
            Part? earlier = Find(group.Key);
            string description =
                kind == Material
                    ? MaterialWords.Describe(gltf, group.First())
                    : Wording.List(slots.Select(outline.MaterialOf).Distinct().Select(NameOfMaterial), 5);
            ProductPart shown = new(
                earlier is null ? group.Key : $"{kind}:{group.Key}",
                kind,
                slots.Sum(outline.Triangles),
                description,
                [.. slots.Select(slot => (slot.Node, slot.Primitive))]
            );
            Part part = new(shown, slots, kind == Material ? [.. group] : []);
            byName.TryAdd(shown.Name, part);
            byName.TryAdd($"{kind}:{group.Key}", part);
            All.AddRange(earlier?.Slots.SetEquals(slots) == true ? [] : [shown]);
        }
    }
}
