using System.Text.Json.Nodes;
using Lustra.Files;
using Lustra.Materials;
using Lustra.Reflectance.Models;
using Lustra.Reflectance.Parameters;

namespace Lustra.Cli.Commands;

internal static class ModelsCommand
{
    public static Command Create(Terminal terminal)
    {
        Option<bool> json = Flags.Json();
        var command = new Command("models", "List the models with their parameters, and the presets") { json };
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(json))
            {
                terminal.Print(Describe());
            }
            else
            {
                PrintText(terminal);
            }
        });
        return command;
    }

    private static void PrintText(Terminal terminal)
    {
        foreach (Definition definition in ModelCatalog.All.List())
        {
            terminal.Print($"{definition.Name}: {definition.Summary} ({definition.Citation})");
            terminal.PrintTable(definition.Parameters.Select(p => new[] { $"{p.Name}={p.DefaultText}", p.RangeText, p.Summary }), indent: "  ");
            terminal.PrintTable(definition.Roughness.Length > 0 ? [[$"Roughness: {definition.Roughness}"]] : [], indent: "  ");
            terminal.Print("");
        }

        terminal.Print("Presets");
        terminal.PrintTable(Presets.All.Select(preset => new[] { preset.Name, preset.Summary }), indent: "  ");
    }

    private static JsonObject Describe() => new()
    {
        ["models"] = new JsonArray([.. ModelCatalog.All.List().Select(Describe)]),
        ["presets"] = new JsonArray([.. Presets.All.Select(preset => new JsonObject
        {
            ["name"] = preset.Name,
            ["summary"] = preset.Summary,
            ["model"] = preset.Model,
            ["credit"] = preset.Credit,
        })]),
    };

    private static JsonObject Describe(Definition definition) => new()
    {
        ["name"] = definition.Name,
        ["summary"] = definition.Summary,
        ["citation"] = definition.Citation,
        ["roughness"] = definition.Roughness,
        ["parameters"] = new JsonArray([.. definition.Parameters.Select(Describe)]),
    };

    private static JsonObject Describe(Parameter parameter)
    {
        JsonObject json = new()
        {
            ["name"] = parameter.Name,
            ["kind"] = parameter.Kind,
            ["summary"] = parameter.Summary,
            ["default"] = parameter switch
            {
                NumberParameter number => number.Default,
                ColorParameter color => JsonColor.From(color.Default),
                FlagParameter => false,
                ImageParameter => null,
                _ => parameter.DefaultText,
            },
        };
        if (parameter is RangeParameter range)
        {
            (json["min"], json["max"], json["unit"], json["logarithmic"]) = (range.Min, range.Max, range.Unit, range.IsLogarithmic);
        }

        if (((parameter as ChoiceParameter)?.Choices ?? (parameter as TermParameter)?.Catalog.List().Select(term => term.Name)) is { } choices)
        {
            json["choices"] = new JsonArray([.. choices.Select(choice => (JsonNode)choice)]);
        }

        return json;
    }
}
