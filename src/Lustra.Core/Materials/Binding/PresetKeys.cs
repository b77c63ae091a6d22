using System.Text.Json.Nodes;
using Lustra.Reflectance.Models;

namespace Lustra.Materials.Binding;

/// <summary>Changes the values that keys after a preset name, as in <c>copper:k=3</c>, and keeps the rest.</summary>
internal static class PresetKeys
{
    public static JsonObject Apply(JsonObject model, (string Key, string Value)[] pairs, string source, string preset)
    {
        var root = new InlineScope(ModelCatalog.All, Lookup(ModelCatalog.All, model), model, Sum.Weight.Name);
        HashSet<(JsonObject, string)> given = [];
        foreach (var (key, value) in pairs)
        {
            Slot[] all = [.. SlotsUnder(root)];
            Slot[] named = Array.FindAll(all, slot => Names.Match(slot.Name, key));

            // If several lobes have this key, one that already has the given value is preferred, and then the first
            // that states the key.
            Slot chosen = named
                .Where(slot => !given.Contains((slot.Scope.Json, slot.Name)))
                .OrderBy(slot => slot.Scope != root || slot.Parameter is not null)
                .ThenByDescending(slot => JsonNode.DeepEquals(slot.Node, InlineScope.ParseValue(slot.Parameter, value)))
                .ThenBy(slot => slot.Node is null)
                .FirstOrDefault()
                ?? throw new LustraException(
                    Code.BadModel,
                    source,
                    named.Length > 0
                        ? $"'{Wording.Excerpt(key)}' is given more often than {preset} has it. Remove one."
                        : ModelBinder.UnknownParameter(preset, key, [.. all.Select(slot => slot.Name)])
                );
            given.Add((chosen.Scope.Json, chosen.Name));
            chosen.Set(value);
        }

        return model;
    }

    private static Definition? Lookup(Catalog catalog, JsonObject json) =>
        json[catalog.Key] is { } name ? catalog.Find((string)name!) : null;

    // A term that was left at its default is written out, so that its keys have a place.
    private static IEnumerable<Slot> SlotsUnder(InlineScope scope)
    {
        IEnumerable<Slot> own = (scope.Definition?.Parameters ?? [])
            .Where(parameter => parameter is not ListParameter)
            .Select(parameter => new Slot(scope, parameter.Name, parameter));
        IEnumerable<Slot> inner =
            from term in scope.Terms
            let node = scope.Json[term.Name] ?? scope.Add(term, term.Default).Json
            from json in (node is JsonArray items ? items : (IEnumerable<JsonNode?>)[node]).OfType<JsonObject>()
            let weight = (term as ListParameter)?.Weight.Name
            from slot in SlotsUnder(new(term.Catalog, Lookup(term.Catalog, json), json, weight))
            select slot;
        return [.. own, .. scope.Weight is null ? [] : (Slot[])[new(scope, scope.Weight, null)], .. inner];
    }

    /// <summary>A parameter of a model or term; without one, its weight.</summary>
    private sealed record Slot(InlineScope Scope, string Name, Parameter? Parameter)
    {
        public JsonNode? Node => Scope.Json[Name];

        public void Set(string value)
        {
            if (Parameter is not TermParameter term || !InlineScope.NamesTerm(term, value))
            {
                Scope.Json[Name] = InlineScope.ParseValue(Parameter, value);
                return;
            }

            // Another term keeps the values that it shares with the old one, such as alpha.
            JsonObject old = Node as JsonObject ?? [];
            InlineScope next = Scope.Add(term, value);
            foreach (var (key, kept) in old.Where(pair => next.Definition?.Find(pair.Key) is not null))
            {
                next.Json[key] = kept?.DeepClone();
            }
        }
    }
}
