using System.Text.Json.Nodes;

namespace Lustra.Cli.Viewer;

/// <summary>A model as the page's sliders have changed it.</summary>
internal static class EditedModel
{
    private const string Mark = ", edited";

    /// <summary>
    /// Builds the edited material, dropping what applied only to the old values: a fit's score, and the description of
    /// a fit or a preset. It may refer only to the files that the opened material did.
    /// </summary>
    public static Material Build(Material opened, JsonObject changed)
    {
        JsonObject model = changed.DeepClone().AsObject();
        bool Remove(string name) => KeyOf(model, name) is { } key && model.Remove(key);

        if (Remove("fit") || opened.Kind == "preset")
        {
            Remove("description");
        }

        string name = opened.Name.EndsWith(Mark, StringComparison.Ordinal) ? opened.Name : opened.Name + Mark;
        if (KeyOf(model, "name") is { } named)
        {
            model[named] = name;
        }

        return Material.FromJson(model, name, new() { Folder = opened.Folder, AllowedFiles = opened.Files });
    }

    /// <summary>Finds a key regardless of case, and returns it as the JSON spells it; null if absent.</summary>
    public static string? KeyOf(JsonObject model, string name) =>
        model.Select(field => field.Key).FirstOrDefault(key => key.Equals(name, StringComparison.OrdinalIgnoreCase));
}
