namespace Lustra.Cli.Commands;

internal static class ModelsCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string> name = new("NAME")
        {
            Description = "Show only the models and terms of this name",
            Arity = ArgumentArity.ZeroOrOne,
        };
        Option<bool> json = Flags.Json();
        Option<bool> markdown = Flags.Switch("--markdown", "Print the manual's page of models");
        Option<bool> schema = Flags.Switch("--schema", "Print the JSON Schema of material files");
        var command = new Command("models", "List the models and terms with their parameters, and the presets")
        {
            name,
            json,
            markdown,
            schema,
        };
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(schema) || parsed.GetValue(json))
            {
                terminal.Print(parsed.GetValue(schema) ? Model.JsonSchema() : ModelListing.Json());
            }
            else if (parsed.GetValue(markdown))
            {
                terminal.Out.Write(ModelListing.Markdown());
            }
            else
            {
                PrintText(terminal, parsed.GetValue(name));
            }
        });
        return command;
    }

    private static void PrintText(Terminal terminal, string? only)
    {
        bool IsShown(string name) => only is null || UserText.Matches(name, only);

        string[] names =
        [
            .. Model.Catalogs.SelectMany(entry => entry.Entries).Select(entry => entry.Name),
            .. Model.Presets.Select(preset => preset.Name),
        ];
        if (!names.Any(IsShown))
        {
            throw new LustraException(
                $"There is no model, term or preset '{UserText.Excerpt(only!)}'. "
                    + $"Did you mean '{UserText.Nearest(only!, names)}'?"
            );
        }

        foreach (var catalog in Model.Catalogs)
        {
            foreach (ModelDeclaration model in catalog.Entries.Where(entry => IsShown(entry.Name)))
            {
                terminal.Print($"{model.Name} ({catalog.Kind}): {ModelListing.Introduce(model)}");
                terminal.PrintTable(
                    model.Parameters.Select(p => new[] { $"{p.Name}={p.DefaultText}", p.RangeText, p.Summary }),
                    indent: "  "
                );
                terminal.PrintTable(
                    model.Roughness.Length > 0
                        ?
                        [
                            [$"Roughness: {model.Roughness}"],
                        ]
                        : [],
                    indent: "  "
                );
                terminal.Print("");
            }
        }

        terminal.PrintTable(
            Model
                .Presets.Where(preset => IsShown(preset.Name))
                .Select(preset => new[] { $"{preset.Name} (preset)", only is null ? preset.Summary : preset.Model })
        );
    }
}
