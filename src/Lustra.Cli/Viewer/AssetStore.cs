using System.Text.Json.Nodes;
using Lustra.Geometry;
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
            Add("material", "Presets", name, () => BuiltIn(name));
        }

        static bool NeedsImage(ModelDeclaration model) =>
            model.Parameters.Any(parameter => parameter.Kind == "image");
        foreach (ModelDeclaration model in Model.Catalogs[0].Entries.Where(model => !NeedsImage(model)))
        {
            Add("material", "Models", model.Name, () => BuiltIn(model.Name));
        }

        Mesh.BuiltInNames.ToList().ForEach(name => Add("mesh", "Built in", name, () => Mesh.BuiltIn(name)));
        EnvironmentMap
            .BuiltInNames.ToList()
            .ForEach(name => Add("environment", "Built in", name, () => EnvironmentMap.BuiltIn(name).ToImage()));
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

    public Asset Keep(string name, Mesh mesh) =>
        mesh.TriangleCount <= MaxTriangles
            ? Add("mesh", Opened, name, () => mesh, Note.Of(mesh.Warnings))
            : throw new LustraException(
                $"{name}: {mesh.TriangleCount} triangles pass the viewer's limit of {MaxTriangles}. "
                    + "Simplify it, or use 'lustra render'."
            );

    public Asset Keep(string name, EnvironmentMap map)
    {
        Image image = map.ToImage();
        while (image.Width > MaxEnvironmentWidth || image.Height > MaxEnvironmentWidth)
        {
            image = image.Halved();
        }

        return Add("environment", Opened, name, () => image, Note.Of(map.Warnings));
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

    /// <summary>Loads a dropped file from memory. It is never saved, and cannot refer to files on disk.</summary>
    public Asset Upload(string name, byte[] bytes)
    {
        CheckRoom();
        using var file = new MemoryStream(bytes, writable: false);
        Asset item =
            FileNames.Extension(name) is ".obj" or ".ply" or ".stl" or ".gltf" or ".glb"
                ? Keep(name, Mesh.Load(file, name))
            : ImageFormat.FromPath(name) is not null ? Keep(name, EnvironmentMap.Load(file, name))
            : Keep(OpenedMaterial.Of(Material.Load(file, name)) with { Upload = bytes });
        Interlocked.Increment(ref uploads);
        return item;
    }

    private Asset Keep(OpenedMaterial opened) =>
        Add("material", Opened, opened.Base.Name, () => opened, finish: opened.Finish);

    private Asset Add(
        string kind,
        string group,
        string name,
        Func<object> make,
        Note[]? notes = null,
        JsonObject? finish = null
    )
    {
        lock (entries)
        {
            Asset item = new($"{entries.Count}", kind, group, UserText.Excerpt(name), notes ?? []) { Finish = finish };
            entries.Add((item, new(make)));
            return item;
        }
    }
}
