using System.Text.Json.Nodes;
using Lustra.Materials.Binding;
using Lustra.Reflectance.Models;

namespace Lustra.Materials;

/// <summary>
/// The JSON Schema of material files, made from the declared parameters. It describes the usual spelling of each name.
/// </summary>
internal static class MaterialSchema
{
    public static JsonObject Create()
    {
        JsonObject header = Table(MaterialJson.HeaderKeys.Select(key => (key, OfType("string")))),
            definitions = Table(ModelCatalog.WithTerms.Select(entry => (entry.Name, Describe(entry.Catalog))));
        header["version"] = new JsonObject { ["const"] = MaterialJson.Version };
        header["fit"] = OfType("object");
        definitions["map"] = Map();
        return new()
        {
            ["$schema"] = "https://json-schema.org/draft/2020-12/schema",
            ["title"] = "Lustra material",
            ["type"] = "object",
            ["properties"] = header,
            ["required"] = new JsonArray("version"),
            ["$ref"] = "#/$defs/models",
            ["unevaluatedProperties"] = false,
            ["$defs"] = definitions,
        };
    }

    private static JsonObject Table(IEnumerable<(string Key, JsonObject Value)> entries) =>
        new(entries.Select(entry => KeyValuePair.Create(entry.Key, (JsonNode?)entry.Value)));

    private static JsonObject OfType(string type) => new() { ["type"] = type };

    private static JsonObject AnyOf(params IEnumerable<JsonNode> choices) =>
        new() { ["anyOf"] = new JsonArray([.. choices]) };

    private static JsonObject Words(IEnumerable<string> words) =>
        new() { ["enum"] = new JsonArray([.. words.Select(word => (JsonNode)word)]) };

    private static JsonObject Fields(JsonObject properties, params string[] required) =>
        new()
        {
            ["type"] = "object",
            ["properties"] = properties,
            ["required"] = new JsonArray([.. required.Select(name => (JsonNode)name)]),
        };

    private static JsonObject List(JsonObject item, int least, int most) =>
        new()
        {
            ["type"] = "array",
            ["items"] = item,
            ["minItems"] = least,
            ["maxItems"] = most,
        };

    private static JsonObject Map()
    {
        JsonObject properties = new()
        {
            ["image"] = OfType("string"),
            ["channel"] = Words(MapBinder.Channels),
            ["space"] = Words(MapBinder.Spaces),
            ["spacing"] = Words(MapBinder.Spacings),
            ["power"] = OfType("number"),
            ["repeat"] = OfType("number"),
            ["black"] = AnyOf(OfType("number"), List(OfType("number"), 3, 3)),
            ["white"] = AnyOf(OfType("number"), List(OfType("number"), 3, 3)),
        };
        JsonObject fields = Fields(properties, "image");
        fields["additionalProperties"] = false;
        return AnyOf(OfType("string"), fields);
    }

    private static JsonObject Describe(Catalog catalog)
    {
        JsonObject[] byName = catalog == ModelCatalog.All
            ? [OfType("string"), Fields(new() { ["material"] = OfType("string") }, "material")]
            : [Words(catalog.List().Select(entry => entry.Name))];
        return AnyOf([.. catalog.List().Select(entry => Describe(catalog, entry)), .. byName]);
    }

    private static JsonObject Describe(Catalog catalog, Definition definition)
    {
        JsonObject properties = new()
        {
            [catalog.Key] = new JsonObject { ["const"] = definition.Name, ["description"] = definition.Summary },
        };
        foreach (Parameter parameter in definition.Parameters)
        {
            properties[parameter.Name] = Describe(parameter);
            properties[parameter.Name]!["description"] = parameter.Summary;
        }

        string[] images =
        [
            .. definition.Parameters.Where(p => p is ImageParameter { IsOptional: false }).Select(p => p.Name),
        ];
        return Fields(properties, catalog.List().Length > 1 ? [catalog.Key, .. images] : images);
    }

    private static JsonObject Describe(Parameter parameter)
    {
        // Some validators hold bounds as decimals, and reject a whole schema over one that is too large.
        static JsonObject Number(RangeParameter range) =>
            range.Max < (double)decimal.MaxValue
                ? new()
                {
                    ["type"] = "number",
                    ["minimum"] = range.Min,
                    ["maximum"] = range.Max,
                }
                : new() { ["type"] = "number", ["minimum"] = range.Min };
        static JsonObject MapReference() => new() { ["$ref"] = "#/$defs/map" };
        static JsonObject Term(TermParameter term, JsonObject extra) =>
            new()
            {
                ["$ref"] = $"#/$defs/{ModelCatalog.WithTerms.Single(entry => entry.Catalog == term.Catalog).Name}",
                ["properties"] = extra,
                ["unevaluatedProperties"] = false,
            };

        return parameter switch
        {
            NumberParameter number => AnyOf(Number(number), MapReference()),
            ColorParameter color => AnyOf(Number(color), List(Number(color), 3, 3), MapReference()),
            ChoiceParameter choice => Words(choice.Choices),
            FlagParameter => OfType("boolean"),
            ListParameter list => List(
                Term(list, new() { [list.Weight.Name] = Describe(list.Weight) }),
                1,
                ListParameter.MaxItems
            ),
            TermParameter term => Term(term, []),
            _ => OfType("string"),
        };
    }
}
