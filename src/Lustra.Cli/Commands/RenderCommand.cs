using Lustra.Cli.Batches;
using Lustra.Rendering;
using Lustra.Reports;

namespace Lustra.Cli.Commands;

internal sealed class RenderCommand(Command command, Terminal terminal) : ICommand
{
    private const int DefaultColumns = 6;

    private readonly Argument<string[]> materials = command.Inputs(
        "MATERIAL",
        $"{Flags.MaterialHelp}. Several are shown side by side, each at the full size"
    );

    private readonly Option<string> output = command.Output("The image: .png, .jpg, .exr, .hdr or .pfm", "NAME.png");
    private readonly SceneFlags scene = new(command);
    private readonly DisplayFlags display = new(command);
    private readonly Option<int?> columns = command.Whole(
        "--columns",
        $"How many materials stand in a row [default: {DefaultColumns}]",
        1,
        1000
    );
    private readonly Option<string[]> labels = command.Repeated(
        "--label",
        "TEXT",
        "The caption of the next material in a PNG or JPEG",
        text => text
    );
    private readonly Option<bool> noLabels = command.Switch(
        "--no-labels",
        "Leave out the captions of several materials"
    );
    private readonly TurntableFlags turntable = new(command, terminal);

    public string Summary => "Draw materials on an object; with no light named, in a studio";

    public int Run(ParseResult parsed)
    {
        string[] names = MaterialFolders.Expand(parsed, parsed.GetRequiredValue(materials));
        Sources? sources = turntable.IsAsked(parsed) ? new() : null;
        turntable.RequireOutput(parsed, parsed.GetValue(output));

        // Frames get a new folder, in which no name is taken.
        using var destination = Destination.After(
            parsed.GetValue(output),
            parsed.GetRequiredValue(materials)[0],
            sources is null ? ".png" : "/",
            sources is null ? "" : "-frames"
        );
        string path = destination.IsDefault && sources is not null ? $"{destination.Path}frame.png" : destination.Path;
        if (
            sources is not null
            && ImageFormat.FromPath(path) is { CanWrite: true }
            && Path.GetDirectoryName(path) is { Length: > 0 } folder
        )
        {
            OutputGuard.CreateFolder(folder);
        }

        Image.CheckWritable(path);
        OutputGuard guard = new OutputGuard()
            .Writes(sources is null ? path : null)
            .Reads([.. names, .. scene.Inputs(parsed)]);
        Material[] shown = parsed.LoadMaterials(names, terminal);
        guard.Reads(shown.SelectMany(material => material.Files));
        Array.ForEach(shown, material => sources?.Add(material));
        RenderSettings settings = scene.Read(parsed, terminal, ImageFormat.FromPath(path) is { IsLinear: true });
        using var interrupt = new Interrupt();
        void Write(Job job, RenderSettings view) =>
            display.Write(parsed, job.Output, Draw(parsed, shown, view, job, interrupt.Token));

        int code = Terminal.Done;
        if (sources is null)
        {
            Write(new("", path, settings.Threads, terminal), settings);
            destination.Tell(terminal);
        }
        else
        {
            // A pipe has no digest, and counts as new each time.
            string[] digests = [.. sources.Digests.Values.Select(digest => digest ?? $"{Guid.NewGuid()}")];
            code = turntable.Run(parsed, path, settings, [.. names, .. digests], guard, Write, interrupt.Token);
        }

        if (interrupt.Token.IsCancellationRequested)
        {
            terminal.Warn(
                sources is null
                    ? "interrupted; the image holds the samples taken so far."
                    : "interrupted; run it again to finish the frames."
            );
            return Terminal.Interrupted;
        }

        return code;
    }

    private Image Draw(ParseResult parsed, Material[] shown, RenderSettings settings, Job job, CancellationToken stop)
    {
        using var progress = new ProgressBar(job.Terminal, "Rendering", parts: shown.Length);
        Image Panel(Material material)
        {
            Image panel = Renderer.Render(material, settings, progress, stop);
            progress.FinishPart();
            return panel;
        }

        string[] captions = parsed.GetValue(labels) ?? [];
        if (shown.Length == 1 && captions.Length == 0)
        {
            return Panel(shown[0]);
        }

        bool hasCaptions = !parsed.GetValue(noLabels) && ImageFormat.FromPath(job.Output) is { IsLinear: false };
        var grid = new PanelGrid(
            shown.Length,
            parsed.GetValue(columns) ?? DefaultColumns,
            settings.Width,
            settings.Height,
            hasCaptions,
            settings.IsTransparent
        );
        foreach (var (index, material) in shown.Index())
        {
            grid.Place(index, Panel(material), captions.ElementAtOrDefault(index) ?? material.Label);
        }

        job.Terminal.Warn(grid.Warnings);
        return grid.Image;
    }
}
