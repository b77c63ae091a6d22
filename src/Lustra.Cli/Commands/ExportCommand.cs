using Lustra.Export;
using Lustra.Products;
using Lustra.Runtime;

namespace Lustra.Cli.Commands;

internal sealed class ExportCommand(Command command, Terminal terminal) : ICommand
{
    private readonly Argument<string> material = command.Input(
        "MATERIAL",
        $"{Flags.MaterialHelp}. For a shader, any but a sphere set is baked first. {ProductFlags.MaterialHelp}"
    ).AsOptional();
    private readonly Option<ExportTarget> target = command.Value(
        "--target",
        string.Join('|', ExportTarget.All),
        "What to export for",
        text => ExportTarget.Find(text) ?? throw new FormatException($"one of {string.Join(", ", ExportTarget.All)}")
    ).AsRequired();
    private readonly Option<string> output = command.Output(
        "A new or empty folder, or that of an earlier export",
        "NAME-TARGET"
    );
    private readonly Option<bool> overwrite = command.Overwrite();
    private readonly Option<string> environment = command.Path(
        "--env",
        "IMAGE",
        "Matcap: the environment [default: studio]. GLSL, HLSL, WGSL: also write it as a prefiltered cube map"
    );
    private readonly Option<EnvironmentDetail?> detail = command.Detail("GLSL, HLSL and WGSL");
    private readonly Option<int?> size = command.Whole(
        "--size",
        $"Matcap: pixels [default: {ExportOptions.DefaultSize}]",
        8,
        4096
    );
    private readonly Option<string> mesh = command.Path(
        "--mesh",
        "MODEL",
        "glTF, three, Babylon: the model that gets the materials, and comes out as one .glb"
    );
    private readonly Option<float?> uvScale = command.UvScale();
    private readonly Option<bool> plainMaps = command.Switch(
        "--plain-maps",
        "three, Babylon, Godot: a captured sample's plain maps, and not its sphere sets"
    );
    private readonly Option<int?> threads = command.Threads();
    private readonly Option<bool> averageAzimuth = command.AverageAzimuth();
    private readonly EnvironmentFlags skies = new(command);
    private readonly MeshFlags meshes = new(command);
    private readonly ProductFlags products = new(command, hasVariants: true);

    public string Summary => "Write what an engine needs to show a material or a product";

    public int Run(ParseResult parsed)
    {
        ExportTarget chosen = parsed.GetRequiredValue(target);
        var (text, model) = products.Subjects(parsed, parsed.GetValue(material), parsed.GetValue(mesh));
        using var destination = Destination.After(parsed.GetValue(output), text ?? model!, "", $"-{chosen}");
        string folder = destination.Path;
        RefuseStrayFlags(parsed, chosen);
        var options = new ExportOptions
        {
            Overwrite = parsed.GetValue(overwrite),
            Inputs = parsed.GetValue(environment) is { } sky ? [sky] : [],
        };
        ExportResult.CheckWritable(folder, options);
        Material? source = text is null ? null : parsed.LoadMaterial(MaterialFolders.One(parsed, material), terminal);
        Product? product = model is null
            ? null
            : products.Apply(parsed, meshes.LoadProduct(parsed, model, terminal), terminal);
        if (product is null)
        {
            meshes.RefuseWithoutMesh(parsed);
        }

        options = options with
        {
            Environment = skies.Load(parsed, parsed.GetValue(environment), terminal),
            Detail = parsed.GetValue(detail),
            Size = parsed.GetValue(size),
            UvScale = parsed.GetValue(uvScale),
            PlainMaps = parsed.GetValue(plainMaps),
            AverageAzimuth = parsed.GetValue(averageAzimuth),
            Threads = parsed.GetValue(threads) ?? 0,
        };

        ExportResult export = terminal.Showing("Exporting", progress =>
            product is null
                ? Exporter.Export(source!, chosen, options, progress)
                : Exporter.Export(source is null ? product : product.AssignRest(source), chosen, options, progress)
        );
        export.Save(folder);
        terminal.Warn(export.Warnings);
        string files = string.Join(", ", export.Files.Select(file => file.Name.Split('/')[0]).Distinct());
        terminal.Print(export.Summary.Length > 0 ? $"{folder}: {files}; {export.Summary}" : $"{folder}: {files}");
        return Terminal.Done;
    }

    private void RefuseStrayFlags(ParseResult parsed, ExportTarget chosen)
    {
        foreach (Option flag in (Option[])[environment, detail, size, mesh, uvScale, plainMaps])
        {
            ExportTarget[] owners =
            [
                .. ExportTarget.All.Where(owner =>
                    flag == mesh ? owner.TakesProducts : owner.Options.Select(FlagNames.Of).Contains(flag.Name)
                ),
            ];
            if (parsed.GetResult(flag) is { Implicit: false } && !owners.Contains(chosen))
            {
                throw new LustraException(
                    $"{flag.Name} belongs to {target.Name} {string.Join<ExportTarget>(" or ", owners)}. Leave it out."
                );
            }
        }
    }
}
