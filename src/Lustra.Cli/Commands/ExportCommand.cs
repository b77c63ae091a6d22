using Lustra.Export;
using Lustra.Runtime;

namespace Lustra.Cli.Commands;

internal sealed class ExportCommand
{
    private readonly Command command = new("export", "Write what an engine needs to show a material");
    private readonly Argument<string> material = new("MATERIAL")
    {
        Description = $"{Flags.MaterialHelp}. For a shader, any but a sphere set is baked first",
    };
    private readonly Option<ExportTarget> target = Flags.Value(
        "--target",
        string.Join('|', ExportTarget.All),
        "What to export for",
        text => ExportTarget.Find(text) ?? throw new FormatException($"one of {string.Join(", ", ExportTarget.All)}")
    );
    private readonly Option<string> output = Flags.Output(
        "A new or empty folder, or that of an earlier export",
        "NAME-TARGET"
    );
    private readonly Option<string> environment = Flags.Path(
        "--env",
        "IMAGE",
        "Matcap: the environment [default: studio]. GLSL, HLSL, WGSL: also write it as a prefiltered cube map"
    );
    private readonly Option<EnvironmentDetail?> detail = Flags.Detail("GLSL, HLSL and WGSL");
    private readonly Option<int?> size = Flags.Whole(
        "--size",
        $"Matcap: pixels [default: {ExportOptions.DefaultSize}]",
        8,
        4096
    );
    private readonly Option<string> mesh = Flags.Path(
        "--mesh",
        "MESH",
        "glTF: what to put the material on [default: sphere]"
    );
    private readonly Option<int?> threads = Flags.Threads();
    private readonly Option<bool> averageAzimuth = Flags.AverageAzimuth();
    private readonly Option<bool> overwrite = Flags.Overwrite();
    private readonly Terminal terminal;

    private ExportCommand(Terminal terminal)
    {
        this.terminal = terminal;
        target.Required = true;
        command.Add(material);
        Array.ForEach<Option>(
            [target, output, overwrite, environment, detail, size, mesh, threads, averageAzimuth],
            command.Add
        );
        Array.ForEach([.. AssetFlags.ForEnvironment(), .. AssetFlags.ForMesh()], command.Add);

        command.SetAction(Run);
    }

    public static Command Create(Terminal terminal) => new ExportCommand(terminal).command;

    private void Run(ParseResult parsed)
    {
        ExportTarget chosen = parsed.GetRequiredValue(target);
        using var destination = Destination.After(
            parsed.GetValue(output),
            parsed.GetRequiredValue(material),
            "",
            $"-{chosen}"
        );
        string folder = destination.Path;
        RefuseStrayFlags(parsed, chosen);
        var options = new ExportOptions
        {
            Overwrite = parsed.GetValue(overwrite),
            Inputs = [.. new[] { parsed.GetValue(environment), parsed.GetValue(mesh) }.OfType<string>()],
        };
        ExportResult.CheckWritable(folder, options);
        Material source = parsed.LoadMaterial(MaterialFolders.One(parsed, material), terminal);
        options = options with
        {
            Environment = parsed.LoadEnvironment(parsed.GetValue(environment), terminal),
            Detail = parsed.GetValue(detail),
            Mesh = parsed.LoadMesh(parsed.GetValue(mesh), terminal),
            Size = parsed.GetValue(size),
            AverageAzimuth = parsed.GetValue(averageAzimuth),
            Threads = parsed.GetValue(threads) ?? 0,
        };

        ExportResult export;
        using (var progress = new ProgressBar(terminal, "Exporting"))
        {
            export = Exporter.Export(source, chosen, options, progress);
        }

        export.Save(folder);
        terminal.Warn(export.Warnings);
        string files = string.Join(", ", export.Files.Select(file => file.Name));
        terminal.Print(export.Summary.Length > 0 ? $"{folder}: {files}; {export.Summary}" : $"{folder}: {files}");
    }

    private void RefuseStrayFlags(ParseResult parsed, ExportTarget chosen)
    {
        foreach (Option flag in (Option[])[environment, detail, size, mesh])
        {
            ExportTarget[] owners =
            [
                .. ExportTarget.All.Where(owner => owner.Options.Select(FlagNames.Of).Contains(flag.Name)),
            ];
            if (parsed.GetResult(flag) is not null && !owners.Contains(chosen))
            {
                throw new LustraException(
                    $"{flag.Name} belongs to {target.Name} {string.Join<ExportTarget>(" or ", owners)}. Leave it out."
                );
            }
        }
    }
}
