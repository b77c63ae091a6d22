using System.Text.Json.Nodes;

namespace Lustra.Cli.Viewer;

/// <summary>Takes the JSON of a finish apart, and puts it together.</summary>
internal static class FinishTree
{
    public const string ModelName = "finish",
        BaseKey = "base";

    // The fields of a file that are not its model's.
    private static readonly string[] HeaderKeys = ["$schema", "version", "name", "description", "credit", "fit"];

    /// <summary>The base, with the file's header, and the other parameters; null if the tree is no finish.</summary>
    public static (JsonObject Base, JsonObject Finish)? Split(JsonObject tree)
    {
        JsonNode? Field(string name) => tree.FirstOrDefault(field => Bare(field.Key) == Bare(name)).Value?.DeepClone();

        if (Model.Find($"{Field("model")}") is not { Name: ModelName } model)
        {
            return null;
        }

        JsonObject finish = new(
            from parameter in model.Parameters
            let value = Field(parameter.Name)
            where value is not null && parameter.Name != BaseKey
            select KeyValuePair.Create<string, JsonNode?>(parameter.Name, value)
        );
        JsonNode named = Field(BaseKey) ?? model.Parameters.First(parameter => parameter.Name == BaseKey).DefaultText!;
        JsonObject source =
            named as JsonObject ?? new() { [Model.Find($"{named}") is null ? "material" : "model"] = named };
        foreach (string key in HeaderKeys.Where(key => Field(key) is not null))
        {
            source[key] = Field(key);
        }

        return (source, finish);
    }

    /// <summary>Of the base's header the credit stays, as the rest does not describe the finished material.</summary>
    public static JsonObject Join(JsonObject source, JsonObject finish)
    {
        JsonObject inner = new(
                from field in source
                where !HeaderKeys.Contains(Bare(field.Key))
                select KeyValuePair.Create(field.Key, field.Value?.DeepClone())
            ),
            tree = new() { ["model"] = ModelName, [BaseKey] = inner };
        foreach (var (key, value) in finish)
        {
            tree[key] = value?.DeepClone();
        }

        if (EditedModel.KeyOf(source, "credit") is { } credit)
        {
            tree["credit"] = source[credit]?.DeepClone();
        }

        return tree;
    }

    /// <summary>The name of a base's model or of its file.</summary>
    public static string LabelOf(JsonObject source) => LabelOf($"{source["material"] ?? source["model"]}");

    /// <summary>The same of a base as it is typed, which may have parameters or folders.</summary>
    public static string LabelOf(string text) => Path.GetFileName(text.Split(':')[0].TrimEnd('/', '\\'));

    /// <summary>That of a base's model, or the stem of its file.</summary>
    public static string? NameOf(JsonObject source) =>
        Path.GetFileNameWithoutExtension(LabelOf(source)) is { Length: > 1 } name ? name : null;

    private static string Bare(string name) =>
        string.Concat(name.Where(letter => letter is not ('-' or '_' or ' '))).ToLowerInvariant();
}
