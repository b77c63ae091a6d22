using System.Text.Json.Nodes;

namespace Lustra.Cli.Commands;

/// <summary>The declared models, terms and presets, as JSON and as a page of the manual.</summary>
internal static class ModelListing
{
    public static string Introduce(ModelDeclaration model) =>
        model.Citation.Length > 0 ? $"{model.Summary} ({model.Citation})." : $"{model.Summary}.";

    public static JsonObject Json() =>
        new(
            Model.Catalogs.Select(entry =>
                KeyValuePair.Create<string, JsonNode?>(entry.Name, entry.Entries.ToJsonArray(Describe))
            )
        )
        {
            ["presets"] = Model.Presets.ToJsonArray(preset => new JsonObject
            {
                ["name"] = preset.Name,
                ["summary"] = preset.Summary,
                ["model"] = preset.Model,
                ["credit"] = preset.Credit,
            }),
        };

    public static string Markdown()
    {
        List<string> page =
        [
            "# Models\n\n`lustra models --markdown > docs/models.md` writes this page. ",
            "[Materials](materials.md) says how to use what is on it.\n",
        ];
        foreach (var catalog in Model.Catalogs)
        {
            page.Add($"\n## {char.ToUpperInvariant(catalog.Kind[0])}{catalog.Kind[1..]}s\n");
            if (catalog.Entries.All(model => model.Parameters.Count == 0))
            {
                page.Add("\n| name | is |\n|---|---|\n");
                page.AddRange(catalog.Entries.Select(model => Row(model.Name, Introduce(model))));
                continue;
            }

            foreach (ModelDeclaration model in catalog.Entries)
            {
                page.Add($"\n### `{model.Name}`\n\n{Introduce(model)}\n");
                page.Add(model.Roughness.Length > 0 ? $"\nRoughness: {model.Roughness}\n" : "");
                page.Add("\n| parameter | default | range | meaning |\n|---|---|---|---|\n");
                page.AddRange(model.Parameters.Select(p => Row(p.Name, p.DefaultText, p.RangeText, p.Summary)));
            }
        }

        page.Add("\n## Presets\n\n| name | is | credit |\n|---|---|---|\n");
        page.AddRange(Model.Presets.Select(preset => Row(preset.Name, preset.Summary, preset.Credit)));
        return string.Concat(page);
    }

    private static string Row(string name, params string?[] cells) => $"| `{name}` | {string.Join(" | ", cells)} |\n";

    private static JsonObject Describe(ModelDeclaration model) =>
        new()
        {
            ["name"] = model.Name,
            ["summary"] = model.Summary,
            ["citation"] = model.Citation,
            ["roughness"] = model.Roughness,
            ["parameters"] = model.Parameters.ToJsonArray(Describe),
        };

    private static JsonObject Describe(ParameterDeclaration parameter)
    {
        JsonObject json = new()
        {
            ["name"] = parameter.Name,
            ["kind"] = parameter.Kind.ToString().ToLowerInvariant(),
            ["summary"] = parameter.Summary,
            ["default"] = parameter.Default switch
            {
                float number => number,
                Rgb color => JsonValues.Color(color),
                bool flag => flag,
                var text => (string?)text,
            },
        };
        if (parameter.Min is not null)
        {
            (json["min"], json["max"]) = (parameter.Min, parameter.Max);
            (json["unit"], json["logarithmic"]) = (parameter.Unit, parameter.IsLogarithmic);
        }

        if (parameter.Catalog is { } catalog)
        {
            (json["catalog"], json["key"]) = (catalog, Model.Catalogs.First(one => one.Name == catalog).Key);
        }

        if (parameter.Weight is { } weight)
        {
            json["weight"] = Describe(weight);
        }

        if (parameter.Follows is { } leader)
        {
            json["follows"] = leader;
        }

        if (parameter.Choices is [_, ..] choices)
        {
            json["choices"] = choices.ToJsonArray(choice => choice);
        }

        return json;
    }
}
