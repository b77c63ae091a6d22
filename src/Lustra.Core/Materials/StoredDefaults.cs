using System.Text.Json.Nodes;
using Lustra.Reflectance.Models;

namespace Lustra.Materials;

/// <summary>
/// In a file of version 1, two parameters that are left out mean something else than they do inline, where their
/// defaults conserve energy. They are spelled out on the way in and on the way out, so a file keeps its look.
/// </summary>
internal static class StoredDefaults
{
    private static readonly (string Model, string Key, JsonNode Stored, JsonNode Current)[] Parameters =
    [
        (Htsg.Definition.Name, Htsg.Rd.Name, 0.5, Math.Round(Htsg.Rd.Default.G, 6)),
        (KajiyaKay.Definition.Name, KajiyaKay.Raw.Name, true, false),
    ];

    public static void SpellOut(JsonNode? node, bool isFromFile)
    {
        foreach (JsonNode? child in (node as JsonObject)?.Select(field => field.Value) ?? node as JsonArray ?? [])
        {
            SpellOut(child, isFromFile);
        }

        if (node is not JsonObject fields)
        {
            return;
        }

        string? name = fields.FirstOrDefault(field => Names.Match(ModelCatalog.All.Key, field.Key)).Value?.ToString();
        foreach (var (model, key, stored, current) in Parameters)
        {
            if (name is not null && Names.Match(model, name) && !fields.Any(field => Names.Match(key, field.Key)))
            {
                fields[key] = (isFromFile ? stored : current).DeepClone();
            }
        }
    }
}
