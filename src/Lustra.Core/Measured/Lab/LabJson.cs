using System.Text.Json;
using System.Text.RegularExpressions;

namespace Lustra.Measured.Lab;

/// <summary>What the readers of measurements in JSON share.</summary>
internal static class LabJson
{
    private const int StartBytes = 1 << 16;

    /// <summary>Whether the file is a JSON object whose start has each of these keys.</summary>
    public static bool HasKeys(InputFile file, params string[] keys)
    {
        string start = TextDecoding.Decode(file.Bytes, StartBytes);
        return start.AsSpan().TrimStart() is ['{', ..] && keys.All(key => Regex.IsMatch(start, $@"""{key}""\s*:"));
    }

    public static JsonElement Parse(InputFile file) =>
        file.Parse("JSON", () =>
            JsonElement.Parse(
                TextDecoding.Decode(file.Bytes),
                new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip }
            )
        );

    /// <summary>The value at the end of a path of keys; undefined if there is none.</summary>
    public static JsonElement At(this JsonElement element, params string[] path) =>
        path.Aggregate(element, (parent, key) =>
            parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(key, out JsonElement child)
                ? child
                : default
        );

    /// <summary>The text, or nothing if this is none.</summary>
    public static string Text(this JsonElement element) =>
        element.ValueKind == JsonValueKind.String ? element.GetString()! : "";

    /// <summary>The items, or none if this is no list.</summary>
    public static JsonElement[] Items(this JsonElement element) =>
        element.ValueKind == JsonValueKind.Array ? [.. element.EnumerateArray()] : [];

    public static double? Number(this JsonElement element) =>
        element.ValueKind == JsonValueKind.Number && element.TryGetDouble(out double value) && double.IsFinite(value)
            ? value
            : null;

    /// <summary>Runs a reader. Text that is not Unicode fails only once it is looked at.</summary>
    public static Measurement Read(InputFile file, Func<JsonElement, Measurement> read)
    {
        try
        {
            return read(Parse(file));
        }
        catch (InvalidOperationException e)
        {
            throw file.Damaged("a text in it is not Unicode", e);
        }
    }
}
