using System.Text.Json.Nodes;
using Lustra.Reflectance.Models;

namespace Lustra.Materials.Binding;

/// <summary>
/// A model or term that keys can still go to. An unknown one has no definition, and is left for the binder to
/// report.
/// </summary>
internal sealed record InlineScope(Catalog Catalog, Definition? Definition, JsonObject Json, string? Weight)
{
    public IEnumerable<TermParameter> Terms => Definition?.Parameters.OfType<TermParameter>() ?? [];

    public static InlineScope Open(Catalog catalog, string name, string? weight, string? key = null) =>
        new(catalog, catalog.Find(name), new() { [key ?? catalog.Key] = name }, weight);

    public static JsonNode ParseValue(Parameter? parameter, string value)
    {
        JsonNode?[] numbers = [.. value.Split('/').Select(text => (JsonNode?)TextNumber.ParseStrictly(text))];
        return parameter is FlagParameter && bool.TryParse(value, out bool flag) ? flag
            : numbers.Contains(null) ? value
            : numbers.Length == 1 ? numbers[0]!
            : new JsonArray(numbers);
    }

    /// <summary>Whether the value names a term. Where a model goes, it may also name any other material.</summary>
    public static bool NamesTerm(TermParameter term, string value) =>
        term.Catalog != ModelCatalog.All || term.Catalog.Find(value) is not null;

    public bool Accepts(string key) =>
        Definition?.Find(key) is { } parameter
            ? parameter is ListParameter || !Json.ContainsKey(parameter.Name)
            : Weight is not null && Names.Match(Weight, key) && !Json.ContainsKey(Weight);

    public InlineScope Add(TermParameter term, string name, string? key = null)
    {
        InlineScope child = Open(term.Catalog, name, (term as ListParameter)?.Weight.Name, key);
        if (term is ListParameter)
        {
            (Json[term.Name] ??= new JsonArray()).AsArray().Add((JsonNode)child.Json);
        }
        else
        {
            Json[term.Name] = child.Json;
        }

        return child;
    }
}
