using Lustra.Files;
using Lustra.Imaging;
using Lustra.Materials;
using Lustra.Rendering;

namespace Lustra.Cli.Commands;

internal sealed class RenderCommand
{
    private const int DefaultColumns = 6;

    private readonly Command command = new("render", "Draw materials on an object; with no light named, in a studio");
    private readonly Argument<string[]> materials = new("MATERIAL")
    {
        Description = $"{Flags.MaterialHelp}. Several are shown side by side, each at the full size",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> output = Flags.Output("The image: .png, .jpg, .exr, .hdr or .pfm");
    private readonly Option<int?> columns = Flags.Whole(
        "--columns",
        $"How many materials stand in a row [default: {DefaultColumns}]",
        1,
        1000
    );
    private readonly Option<string[]> labels = Flags.Repeated(
        "--label",
        "TEXT",
        "The caption of the next material in a PNG or JPEG",
        text => text
    );
    private readonly Option<bool> noLabels = Flags.Switch("--no-labels", "Leave out the captions of several materials");
    private readonly Option<int?> frames = Flags.Whole("--turntable", "Turn the object once in N frames, named like out-0001.png", 1, 9999);
    private readonly SceneFlags scene;
    private readonly DisplayFlags display;
    private readonly Terminal terminal;

    private RenderCommand(Terminal terminal)
    {
        this.terminal = terminal;
        command.Add(materials);
        command.Add(output);
        (scene, display) = (new(command), new(command));
        Array.ForEach<Option>([columns, labels, noLabels, frames], command.Add);
        command.SetAction(Run);
    }

    public static Command Create(Terminal terminal) => new RenderCommand(terminal).command;

    private static string FramePath(string path, int frame)
    {
        int suffix = FileNames.Extension(path).Length + (FileNames.IsZipped(path) ? ".gz".Length : 0);
        return $"{path[..^suffix]}-{frame + 1:0000}{path[^suffix..]}";
    }

    private int Run(ParseResult parsed)
    {
        string path = parsed.GetRequiredValue(output);
        ImageFile.CheckWritable(path);
        Material[] subjects = Array.ConvertAll(parsed.GetRequiredValue(materials), text => parsed.LoadMaterial(text, terminal));
        RenderSettings settings = scene.Read(parsed);
        int? frameCount = parsed.GetValue(frames);
        using var interrupt = new Interrupt();
        using (var progress = new ProgressBar(terminal, "Rendering", parts: (frameCount ?? 1) * subjects.Length))
        {
            for (int frame = 0; frame < (frameCount ?? 1) && (frame == 0 || !interrupt.Token.IsCancellationRequested); frame++)
            {
                Image image = Draw(
                    parsed,
                    subjects,
                    frameCount is { } count ? settings.Turned(360f * frame / count) : settings,
                    progress,
                    interrupt.Token
                );
                display.Write(parsed, frameCount is null ? path : FramePath(path, frame), image);
            }
        }

        if (interrupt.Token.IsCancellationRequested)
        {
            terminal.Warn("interrupted; the image holds the samples taken so far.");
            return Terminal.Interrupted;
        }

        return Terminal.Done;
    }

    private Image Draw(ParseResult parsed, Material[] subjects, RenderSettings settings, ProgressBar progress, CancellationToken stop)
    {
        Image Panel(Material subject)
        {
            Image panel = Renderer.Render(subject, settings, progress, stop);
            progress.FinishPart();
            return panel;
        }

        string[] captions = parsed.GetValue(labels) ?? [];
        if (subjects.Length == 1 && captions.Length == 0)
        {
            return Panel(subjects[0]);
        }

        bool hasCaptions = !parsed.GetValue(noLabels) && !ImageFile.IsLinear(parsed.GetRequiredValue(output));
        var grid = new PanelGrid(
            subjects.Length,
            parsed.GetValue(columns) ?? DefaultColumns,
            settings.Width,
            settings.Height,
            hasCaptions,
            settings.IsTransparent
        );
        foreach (var (index, subject) in subjects.Index())
        {
            grid.Place(index, Panel(subject), captions.ElementAtOrDefault(index) ?? subject.Source.Label);
        }

        return grid.Image;
    }
}
