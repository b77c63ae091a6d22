using System.Text;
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
                KeyValuePair.Create<string, JsonNode?>(entry.Name, new JsonArray([.. entry.Entries.Select(Describe)]))
            )
        )
        {
            ["presets"] = new JsonArray([
                .. Model.Presets.Select(preset => new JsonObject
                {
                    ["name"] = preset.Name,
                    ["summary"] = preset.Summary,
                    ["model"] = preset.Model,
                    ["credit"] = preset.Credit,
                }),
            ]),
        };

    public static string Markdown()
    {
        var page = new StringBuilder(
            "# Models\n\n`lustra models --markdown > docs/models.md` writes this page. "
                + "[Materials](materials.md) says how to use what is on it.\n"
        );
        foreach (var catalog in Model.Catalogs)
        {
            page.Append("\n## ").Append(char.ToUpperInvariant(catalog.Kind[0])).Append(catalog.Kind[1..]).Append("s\n");
            if (catalog.Entries.All(model => model.Parameters.Count == 0))
            {
                page.AppendJoin(
                    "",
                    [
                        "\n| name | is |\n|---|---|\n",
                        .. catalog.Entries.Select(model => $"| `{model.Name}` | {Introduce(model)} |\n"),
                    ]
                );
                continue;
            }

            foreach (ModelDeclaration model in catalog.Entries)
            {
                page.AppendJoin(
                    "",
                    [
                        $"\n### `{model.Name}`\n\n{Introduce(model)}\n",
                        model.Roughness.Length > 0 ? $"\nRoughness: {model.Roughness}\n" : "",
                        "\n| parameter | default | range | meaning |\n|---|---|---|---|\n",
                        .. model.Parameters.Select(p =>
                            $"| `{p.Name}` | {p.DefaultText} | {p.RangeText} | {p.Summary} |\n"
                        ),
                    ]
                );
            }
        }

        return page.AppendJoin(
                "",
                [
                    "\n## Presets\n\n| name | is | credit |\n|---|---|---|\n",
                    .. Model.Presets.Select(p => $"| `{p.Name}` | {p.Summary} | {p.Credit} |\n"),
                ]
            )
            .ToString();
    }

    private static JsonObject Describe(ModelDeclaration model) =>
        new()
        {
            ["name"] = model.Name,
            ["summary"] = model.Summary,
            ["citation"] = model.Citation,
            ["roughness"] = model.Roughness,
            ["parameters"] = new JsonArray([.. model.Parameters.Select(Describe)]),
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
                Rgb color => JsonColor.From(color),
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
            json["choices"] = new JsonArray([.. choices.Select(choice => (JsonNode)choice)]);
        }

        return json;
    }
}
