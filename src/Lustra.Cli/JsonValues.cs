using System.Text.Json.Nodes;

namespace Lustra.Cli;

internal static class JsonValues
{
    /// <summary>Three numbers; null stands for one that JSON cannot hold.</summary>
    public static JsonArray Color(Rgb color) => [Number(color.R), Number(color.G), Number(color.B)];

    public static JsonArray ByAngle(IReadOnlyDictionary<int, Rgb> colors) =>
        colors.ToJsonArray(color => new JsonObject { ["theta"] = color.Key, ["rgb"] = Color(color.Value) });

    public static JsonArray ToJsonArray<T>(this IEnumerable<T> items, Func<T, JsonNode?> describe) =>
        new([.. items.Select(describe)]);

    public static JsonNode? Number(double value) => float.IsFinite((float)value) ? (float)value : null;
}
