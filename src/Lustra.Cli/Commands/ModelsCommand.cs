namespace Lustra.Cli.Commands;

internal sealed class ModelsCommand(Command command, Terminal terminal) : ICommand
{
    private readonly Argument<string> name = command.Added(new Argument<string>("NAME")
    {
        Description = "Show only the models and terms of this name",
        Arity = ArgumentArity.ZeroOrOne,
    });
    private readonly Option<bool> json = command.Json();
    private readonly Option<bool> markdown = command.Switch("--markdown", "Print the manual's page of models");
    private readonly Option<bool> schema = command.Switch("--schema", "Print the JSON Schema of material files");

    public string Summary => "List the models and terms with their parameters, and the presets";

    public int Run(ParseResult parsed)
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
            PrintText(parsed.GetValue(name));
        }

        return Terminal.Done;
    }

    private void PrintText(string? only)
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
                if (model.Roughness.Length > 0)
                {
                    terminal.Print($"  Roughness: {model.Roughness}");
                }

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
