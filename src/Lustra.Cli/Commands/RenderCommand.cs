using Lustra.Cli.Batches;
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
    private readonly Option<(int First, int Last)?> range = Flags.Value<(int, int)?>(
        "--frames",
        "A-B",
        "Render only these frames of a turntable, counted from 1",
        text =>
            Array.ConvertAll(text.Split('-'), word => int.TryParse(word, out int frame) ? frame : 0) is { Length: <= 2 } ends
            && ends[0] >= 1
            && ends[^1] >= ends[0]
                ? (ends[0], ends[^1])
                : throw new FormatException("a frame or a range of them, as in 1-24")
    );
    private readonly BatchFlags batch;
    private readonly SceneFlags scene;
    private readonly DisplayFlags display;
    private readonly Terminal terminal;

    private RenderCommand(Terminal terminal)
    {
        this.terminal = terminal;
        command.Add(materials);
        command.Add(output);
        (scene, display) = (new(command), new(command));
        Array.ForEach<Option>([columns, labels, noLabels, frames, range], command.Add);
        batch = new(command, terminal);
        command.SetAction(Run);
    }

    public static Command Create(Terminal terminal) => new RenderCommand(terminal).command;

    private static string FramePath(string path, int frame)
    {
        int suffix = FileNames.Extension(path).Length + (FileNames.IsZipped(path) ? ".gz".Length : 0);
        return $"{path[..^suffix]}-{frame:0000}{path[^suffix..]}";
    }

    private static IEnumerable<string> Digests(RenderSettings settings)
    {
        static string Of<T>(T[]? values)
            where T : struct => Sources.Digest(System.Runtime.InteropServices.MemoryMarshal.AsBytes(values.AsSpan()));
        static string[] OfCorners<T>(Geometry.Corners<T>? corners)
            where T : struct => [Of(corners?.Values), Of(corners?.Indices)];

        Geometry.Mesh? mesh = settings.Mesh;
        return
        [
            Of(settings.Environment?.Image.Pixels),
            .. OfCorners(mesh?.Positions),
            .. OfCorners(mesh?.Normals),
            .. OfCorners(mesh?.Uvs),
            .. OfCorners(mesh?.Tangents),
        ];
    }

    private int Run(ParseResult parsed)
    {
        string path = parsed.GetRequiredValue(output);
        ImageFile.CheckWritable(path);
        int? frameCount = parsed.GetValue(frames);
        if (frameCount is null && (parsed.GetValue(range) is null ? batch.Given(parsed) : range) is { } flag)
        {
            throw new LustraException($"{flag.Name} needs frames to work on. Add {frames.Name} N.");
        }

        Sources? sources = frameCount is null ? null : new();
        Material[] subjects = Array.ConvertAll(parsed.GetRequiredValue(materials), text => parsed.LoadMaterial(text, terminal, sources));
        RenderSettings settings = scene.Read(parsed);
        using var interrupt = new Interrupt();
        int code = Terminal.Done;
        if (frameCount is { } count)
        {
            code = DrawFrames(parsed, subjects, settings, count, sources!, interrupt.Token);
        }
        else
        {
            display.Write(parsed, path, Draw(parsed, subjects, settings, terminal, interrupt.Token));
        }

        if (interrupt.Token.IsCancellationRequested)
        {
            terminal.Warn(
                frameCount is null
                    ? "interrupted; the image holds the samples taken so far."
                    : "interrupted; run it again to finish the frames."
            );
            return Terminal.Interrupted;
        }

        return code;
    }

    private int DrawFrames(
        ParseResult parsed,
        Material[] subjects,
        RenderSettings settings,
        int count,
        Sources sources,
        CancellationToken stop
    )
    {
        var (first, last) = parsed.GetValue(range) ?? (1, count);
        if (last > count)
        {
            throw new LustraException($"{range.Name}: the turntable has only {count} frames. End the range there.");
        }

        // The mesh and the environment count by what was read, whichever files that came from.
        string path = parsed.GetRequiredValue(output);
        string scenery = Sources.Digest([
            .. parsed.GetRequiredValue(materials),
            .. sources.Digests.Values.Select(digest => digest ?? $"{Guid.NewGuid()}"),
            .. Digests(settings),
        ]);
        Dictionary<string, int> numbers = Enumerable.Range(first, last - first + 1).ToDictionary(frame => FramePath(path, frame));
        Outcome? DrawFrame(Job job)
        {
            Image image = Draw(
                parsed,
                subjects,
                settings.Turned(360f * (numbers[job.Output] - 1) / count) with
                {
                    Threads = job.Threads,
                },
                job.Terminal,
                stop
            );
            display.Write(parsed, job.Output, image);
            return stop.IsCancellationRequested ? null : new();
        }

        BatchItem[] items = [.. numbers.OrderBy(frame => frame.Value).Select(frame => new BatchItem($"frame {frame.Value}", frame.Key))];
        return batch.Run(
            parsed,
            items,
            Path.GetDirectoryName(Path.GetFullPath(path))!,
            new Batch(DrawFrame)
            {
                IsSequential = true,
                Stop = stop,
                Context = scenery,
            }
        );
    }

    private Image Draw(ParseResult parsed, Material[] subjects, RenderSettings settings, Terminal watcher, CancellationToken stop)
    {
        using var progress = new ProgressBar(watcher, "Rendering", parts: subjects.Length);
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
