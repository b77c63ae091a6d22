using System.Text.Json.Nodes;
using Lustra.Geometry;
using Lustra.Products;
using Lustra.Rendering;

namespace Lustra.Cli.Viewer;

/// <summary>A material, mesh or environment that the page can request.</summary>
/// <param name="Id">Its key, which is never taken as a path.</param>
/// <param name="Kind">"material", "mesh" or "environment".</param>
/// <param name="Group">The heading that it is listed under.</param>
/// <param name="Name">What the user sees.</param>
/// <param name="Notes">A mesh's or environment's warnings. A material's come from <c>/api/facts</c>.</param>
internal sealed record Asset(string Id, string Kind, string Group, string Name, Note[] Notes)
{
    /// <summary>For a dropped folder, the files that were neither read nor named in a warning.</summary>
    public string[] LeftOut { get; init; } = [];

    /// <summary>For a material, the finish that it was opened with.</summary>
    public JsonObject? Finish { get; init; }

    /// <summary>Whether a material's maps are of a captured sample, which can be shown flat.</summary>
    public bool IsSample { get; init; }

    /// <summary>Whether a mesh is first shown as a product, and not as one shape.</summary>
    public bool IsProduct { get; init; }

    /// <summary>Why a mesh can be shown only as one shape.</summary>
    public Note[] Obstacles { get; init; } = [];
}

/// <summary>All that the viewer serves: what is built in, and what the user opened.</summary>
internal sealed class AssetStore
{
    public const int MaxUploads = 64,
        MaxTriangles = 3_000_000;

    private const int MaxEnvironmentWidth = 2048;
    private const string Opened = "Opened";

    private readonly List<(Asset Item, Lazy<object> Value)> entries = [];
    private int uploads;

    public AssetStore()
    {
        static OpenedMaterial BuiltIn(string name)
        {
            var material = Material.Load(name, new() { AllowedFiles = [] });
            return new(material, material);
        }

        foreach (string name in Model.Presets.Select(preset => preset.Name))
        {
            Add(Item("material", "Presets", name), () => BuiltIn(name));
        }

        static bool NeedsImage(ModelDeclaration model) =>
            model.Parameters.Any(parameter => parameter.Kind == "image");
        foreach (ModelDeclaration model in Model.Catalogs[0].Entries.Where(model => !NeedsImage(model)))
        {
            Add(Item("material", "Models", model.Name), () => BuiltIn(model.Name));
        }

        foreach (string name in Mesh.BuiltInNames)
        {
            Asset item = Item("mesh", "Built in", name) with { IsProduct = name == OpenedModel.BuiltInProduct };
            Add(item, () => new OpenedModel(Product.FromMesh(Mesh.BuiltIn(name), name)));
        }

        EnvironmentMap
            .BuiltInNames.ToList()
            .ForEach(name => Add(Item("environment", "Built in", name), () => EnvironmentMap.BuiltIn(name).ToImage()));
    }

    public Asset[] Items
    {
        get
        {
            lock (entries)
            {
                return [.. entries.Select(entry => entry.Item).OrderBy(item => item.Group != Opened)];
            }
        }
    }

    public T Get<T>(string? id)
        where T : class
    {
        Lazy<object>? value;
        lock (entries)
        {
            value = entries.Find(entry => entry.Item.Id == id).Value;
        }

        return value?.Value as T ?? throw new LustraException("That is not open in this viewer. Reload the page.");
    }

    /// <summary>The options are those that it was loaded with.</summary>
    public Asset Keep(Material material, LoadOptions? options = null) => Keep(OpenedMaterial.Of(material, options));

    /// <summary>A model that cannot be shown as a product is shown as one shape, whatever is asked.</summary>
    public Asset Keep(string name, OpenedModel model, bool asProduct)
    {
        if (model.Product.TriangleCount is > MaxTriangles and var count)
        {
            throw new LustraException(
                $"{name}: {count} triangles pass the viewer's limit of {MaxTriangles}. "
                    + "Simplify it, or use 'lustra render'."
            );
        }

        Note[] obstacles = model.FindObstacles();
        bool isProduct = asProduct && obstacles.Length == 0;
        Note[] notes = isProduct ? [] : model.NotesOf(model.Shape.Warnings);
        return Add(
            Item("mesh", Opened, name) with { Notes = notes, IsProduct = isProduct, Obstacles = obstacles },
            () => model
        );
    }

    public Asset Keep(string name, EnvironmentMap map)
    {
        Image image = map.ToImage();
        while (image.Width > MaxEnvironmentWidth || image.Height > MaxEnvironmentWidth)
        {
            image = image.Halved();
        }

        return Add(Item("environment", Opened, name) with { Notes = Note.Of(map.Warnings) }, () => image);
    }

    /// <summary>Throws if the limit on dropped files is reached.</summary>
    public void CheckRoom()
    {
        if (uploads >= MaxUploads)
        {
            throw new LustraException(
                $"The viewer holds at most {MaxUploads} dropped files. Start it again to open more."
            );
        }
    }

    public Asset Upload(Material dropped)
    {
        Interlocked.Increment(ref uploads);
        return Keep(dropped);
    }

    public Asset Upload(string name, OpenedModel dropped)
    {
        Asset item = KeepDropped(name, dropped);
        Interlocked.Increment(ref uploads);
        return item;
    }

    /// <summary>Loads a dropped file from memory. It is never saved, and cannot refer to files on disk.</summary>
    public Asset Upload(string name, byte[] bytes)
    {
        CheckRoom();
        using var file = new MemoryStream(bytes, writable: false);
        Asset item =
            FileNames.Extension(name) is ".obj" or ".ply" or ".stl" or ".gltf" or ".glb"
                ? KeepDropped(name, new(Product.Load(file, name)))
            : ImageFormat.FromPath(name) is not null ? Keep(name, EnvironmentMap.Load(file, name))
            : Keep(OpenedMaterial.Of(Material.Load(file, name)) with { Upload = bytes });
        Interlocked.Increment(ref uploads);
        return item;
    }

    private static Asset Item(string kind, string group, string name) =>
        new(Id: "", kind, group, UserText.Excerpt(name), Notes: []);

    private Asset KeepDropped(string name, OpenedModel model) =>
        Keep(name, model, OpenedModel.HasOwnMaterials(name, model.Product));

    private Asset Keep(OpenedMaterial opened) =>
        Add(
            Item("material", Opened, opened.Base.Name) with
            {
                Finish = opened.Finish,
                IsSample = opened.Base.GetSample() is not null,
            },
            () => opened
        );

    private Asset Add(Asset item, Func<object> make)
    {
        lock (entries)
        {
            entries.Add((item with { Id = $"{entries.Count}" }, new(make)));
            return entries[^1].Item;
        }
    }
}
