using Lustra.Cli.Batches;
using Lustra.Products;
using Lustra.Rendering;
using Lustra.Reports;

namespace Lustra.Cli.Commands;

internal sealed class RenderCommand(Command command, Terminal terminal) : ICommand
{
    private const int DefaultColumns = 6;

    private readonly Argument<string[]> materials = command.Inputs(
        "MATERIAL",
        $"{Flags.MaterialHelp}. Several are shown side by side, each at the full size. {ProductFlags.MaterialHelp}"
    ).AsOptional();

    private readonly Option<string> output = command.Output("The image: .png, .jpg, .exr, .hdr or .pfm", "NAME.png");
    private readonly SceneFlags scene = new(command);
    private readonly ProductFlags products = new(command, hasVariants: false);
    private readonly Option<string[]> variants = command.Repeated(
        "--variant",
        "NAME",
        "Show this variant of the model; several are shown side by side",
        text => text
    );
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

    public string Summary => "Draw materials on an object, or a whole product; with no light named, in a studio";

    public int Run(ParseResult parsed)
    {
        string[] texts = parsed.GetValue(materials) ?? [];
        var (first, model) = products.Subjects(parsed, texts.FirstOrDefault(), scene.MeshName(parsed), variants);
        string[] names = MaterialFolders.Expand(parsed, first is null ? [.. texts.Skip(1)] : texts);
        bool isProduct = first is null || products.IsAsked(parsed) || parsed.Given(variants).Length > 0;
        Sources? sources = turntable.IsAsked(parsed) ? new() : null;
        turntable.RequireOutput(parsed, parsed.GetValue(output));

        // Frames get a new folder, in which no name is taken.
        using var destination = Destination.After(
            parsed.GetValue(output),
            first ?? model!,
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
            .Reads([.. names, model, .. scene.Inputs(parsed)]);
        Material[] loaded = parsed.LoadMaterials(names, terminal);
        Subject[] shown = isProduct ? Products(parsed, model!, loaded) : Array.ConvertAll(loaded, Subject.Of);
        string[] files = [.. shown.SelectMany(subject => subject.Files).Distinct()];
        guard.Reads(files);
        Array.ForEach(files, file => sources?.Add(file));
        bool isLinear = ImageFormat.FromPath(path) is { IsLinear: true };
        RenderSettings settings = scene.Read(parsed, terminal, isLinear, isProduct);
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

    // One for each material that goes on the rest, in each variant that is asked for.
    private Subject[] Products(ParseResult parsed, string model, Material[] rests)
    {
        Product product = products.Apply(parsed, scene.LoadProduct(parsed, model, terminal), terminal);
        (string Label, Product Product)[] all =
        [
            .. from rest in rests.DefaultIfEmpty()
            from variant in (parsed.GetValue(variants) ?? []).DefaultIfEmpty()
            select (
                variant ?? rest?.Label ?? product.Name,
                (rest is null ? product : product.AssignRest(rest)).InVariant(variant)
            ),
        ];
        terminal.Warn(all.SelectMany(one => one.Product.Approximations).Distinct(), $"{model}: ");
        return Array.ConvertAll(all, one => Subject.Of(one.Label, one.Product));
    }

    private Image Draw(ParseResult parsed, Subject[] shown, RenderSettings settings, Job job, CancellationToken stop)
    {
        using var progress = new ProgressBar(job.Terminal, "Rendering", parts: shown.Length);
        Image Panel(Subject subject)
        {
            Image panel = subject.Render(settings, progress, stop);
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
        foreach (var (index, subject) in shown.Index())
        {
            grid.Place(index, Panel(subject), captions.ElementAtOrDefault(index) ?? subject.Label);
        }

        job.Terminal.Warn(grid.Warnings);
        return grid.Image;
    }

    /// <summary>What one panel shows.</summary>
    private sealed record Subject(
        string Label,
        IReadOnlyList<string> Files,
        Func<RenderSettings, IProgress<double>, CancellationToken, Image> Render
    )
    {
        public static Subject Of(Material material) =>
            new(material.Label, material.Files, (view, progress, stop) =>
                Renderer.Render(material, view, progress, stop)
            );

        public static Subject Of(string label, Product product) =>
            new(label, product.Files, (view, progress, stop) => Renderer.Render(product, view, progress, stop));
    }
}
