using System.Text.Json.Nodes;
using Lustra.Reflectance.Models;

namespace Lustra.Materials.Binding;

/// <summary>Checks a tree of JSON against the definitions of its model and terms, and builds it.</summary>
/// <param name="loader">Opens the materials that the tree names.</param>
/// <param name="source">The file or text, for messages.</param>
/// <param name="folder">Where relative paths start.</param>
internal sealed class ModelBinder(MaterialLoader loader, string source, string folder)
{
    /// <summary>The full path of each file that the tree names.</summary>
    public Dictionary<JsonNode, string> Files { get; } = new(ReferenceEqualityComparer.Instance);

    private ValueBinder Values => new(loader, Locate);

    public static string UnknownName(Catalog catalog, string name) =>
        $"there is no {catalog.Kind} '{Wording.Excerpt(name)}'. "
        + $"Did you mean '{Wording.Nearest(name, catalog.List().Select(entry => entry.Name))}'?";

    public static string UnknownParameter(string owner, string key, string[] names) =>
        names.Length == 0
            ? $"{owner} has no parameters, so '{Wording.Excerpt(key)}' cannot be set. Remove it."
            : $"{owner} has no parameter '{Wording.Excerpt(key)}'. "
                + $"Did you mean '{Wording.Nearest(key, names)}'? It has: {string.Join(", ", names.Distinct())}.";

    public Brdf BindModel(JsonObject json)
    {
        // A file may list its lobes without saying that they are a sum.
        var root = new Field(json, source);
        string? defaultName = root["lobes"].Node is null ? null : Sum.Definition.Name;
        return (Brdf)BindTerm(ModelCatalog.All, root, defaultName, MaterialJson.HeaderKeys);
    }

    private string Locate(Field field)
    {
        string path = Disk.Resolve(folder, field.Text("the path of an image"));
        if (loader.Files.LeavesZip(folder, path))
        {
            throw field.Error("the path leads out of the zip. Unzip it, or put that file into it.");
        }

        // A folder that merely shares a preset's name is not what the field names.
        if (loader.Finds(path))
        {
            Files[field.Node!] = Path.GetFullPath(path);
        }

        return path;
    }

    private object BindTerm(Catalog catalog, Field field, string? defaultName, string[] otherKeys)
    {
        loader.NoteTerm(field);
        foreach (var (key, value) in field.Node as JsonObject ?? [])
        {
            if (value is null && !MaterialJson.HeaderKeys.Any(header => Names.Match(header, key)))
            {
                WarnOfNull(field[key]);
            }
        }

        // Wherever a model goes, any other material may go too.
        if (
            catalog == ModelCatalog.All
            && (field.Node is JsonObject ? field["material"] : field) is { Node: not null } other
        )
        {
            field.RefuseUnknownKeys("a reference to a material", ["material", .. otherKeys]);
            if (loader.InMemory.GetValueOrDefault(other.Node) is Material part)
            {
                return loader.Adopt(part);
            }

            string text = other.Text("the name or path of a material");
            string path = Locate(other);
            return loader.Adopt(loader.Files.HasFile(path) ? loader.Load(path, folder: "") : loader.Load(text, folder));
        }

        Field named = field.Node is JsonObject ? field[catalog.Key] : field;
        if (named.Node is null && defaultName is null)
        {
            throw field.Error(
                $"there is no '{catalog.Key}' field. Add one, such as \"{catalog.Key}\": \"{catalog.List()[0].Name}\"."
            );
        }

        string name = named.Node is null ? defaultName! : named.Text($"the name of a {catalog.Kind}");
        Definition definition = catalog.Find(name) ?? throw named.Error(UnknownName(catalog, name));
        field.RefuseUnknownKeys(
            definition.Name,
            [.. definition.Parameters.Select(parameter => parameter.Name), .. otherKeys],
            catalog.Key
        );
        int firstMap = loader.Maps.Count;
        var bound = new Dictionary<string, object>();
        foreach (Parameter parameter in definition.Parameters.Where(p => !p.IsOptional || field[p.Name].Node != null))
        {
            bound[parameter.Name] = parameter switch
            {
                ListParameter list => BindList(list, field[list.Name]),
                TermParameter term => BindTerm(term.Catalog, field[term.Name], term.Default, []),
                NumberParameter { Follows: { } leader } when field[parameter.Name].Node is null => bound[leader.Name],
                _ => Values.Bind(parameter, field[parameter.Name]),
            };
        }

        object built = definition.Create(new(bound, problem => field.Error(problem), loader.Maps.Add));
        if (built is Brdf model && loader.Maps.Count > firstMap)
        {
            model.Maps = [.. loader.Maps.Skip(firstMap).Distinct()];
        }

        return built;
    }

    // JavaScript writes NaN as null, so one may stand for a value that was lost. Stored files have them.
    private void WarnOfNull(Field field) =>
        loader.Warn(
            Code.NullAsDefault,
            $"at '{Wording.Excerpt(field.Path)}', null is replaced by the default. "
                + $"Write a value there, or remove it."
        );

    private (object, object)[] BindList(ListParameter list, Field field)
    {
        Field[] items = field.Node is JsonArray ? field.Items() : [field];
        foreach (Field item in items.Where(item => item.Node is null && field.Node is not null))
        {
            WarnOfNull(item);
        }

        return items.Length is >= 1 and <= ListParameter.MaxItems
            ? Array.ConvertAll(items, item =>
                (
                    BindTerm(list.Catalog, item, list.Default, [list.Weight.Name]),
                    Values.Bind(list.Weight, item[list.Weight.Name])
                )
            )
            : throw field.Error($"there are {items.Length} items. List from 1 to {ListParameter.MaxItems}.");
    }
}
