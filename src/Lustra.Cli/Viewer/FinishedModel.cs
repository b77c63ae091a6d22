using System.Text.Json;
using System.Text.Json.Nodes;

namespace Lustra.Cli.Viewer;

/// <summary>A material under the finish that the page's panel has set.</summary>
internal static class FinishedModel
{
    private const string Mark = "finished";

    /// <summary>The source is the opened base, with any edits. Maps may be only those that were opened.</summary>
    public static Material Build(OpenedMaterial opened, Material source, JsonObject finish)
    {
        if (source == opened.Base && JsonNode.DeepEquals(finish, opened.Finish))
        {
            return opened.Whole;
        }

        // A material that is only renamed would forget a sample's size.
        if (source.GetSample() is not null && AsTree(opened, source, finish) is { } sized)
        {
            return sized;
        }

        // The source stays in memory where it can, so that it is neither read nor baked again.
        Model model = new(FinishTree.ModelName);
        foreach (var (key, value) in finish)
        {
            if ((model[key] = Plain(value)) is null)
            {
                return AsTree(opened, source, finish)
                    ?? throw new LustraException("That finish names a map which is not open. Reload the page.");
            }
        }

        model[FinishTree.BaseKey] = source;
        return new(model.Build(new() { AllowedFiles = [] }).Brdf, NameOf(source));
    }

    /// <summary>The same material from JSON, so that it can be saved as that; null if the source has none.</summary>
    public static Material? AsTree(OpenedMaterial opened, Material source, JsonObject finish) =>
        source.ToJson() is { } tree
            ? Material.FromJson(
                FinishTree.Join(tree, finish),
                NameOf(source),
                new() { Folder = source.Folder, AllowedFiles = opened.Whole.Files }
            )
            : null;

    // A file that was saved here is called so already.
    private static string NameOf(Material source) =>
        source.Name.EndsWith(Mark, StringComparison.Ordinal) ? source.Name : $"{source.Name}, {Mark}";

    // Null for a map.
    private static ParameterValue? Plain(JsonNode? value)
    {
        static bool IsNumber(JsonNode? node) => node?.GetValueKind() == JsonValueKind.Number;

        return value switch
        {
            JsonValue when IsNumber(value) => (double)value,
            JsonArray { Count: 3 } rgb when rgb.All(IsNumber) =>
                new Rgb((float)rgb[0]!, (float)rgb[1]!, (float)rgb[2]!),
            JsonValue when $"{value}" is ['#', .. var digits] && digits.All(char.IsAsciiHexDigit) => $"{value}",
            _ => (ParameterValue?)null,
        };
    }
}
