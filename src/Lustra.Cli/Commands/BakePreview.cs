using Lustra.Cli.Batches;
using Lustra.Fitting;
using Lustra.Rendering;
using Lustra.Reports;

namespace Lustra.Cli.Commands;

/// <summary>The options that draw a set as soon as it is baked, alone or beside the best that a model can do.</summary>
internal sealed class BakePreview(Command command)
{
    private readonly Option<string> picture = command.Path(
        "--preview",
        "IMAGE",
        "Also render the baked set in the studio"
    );
    private readonly Option<string> model = command.Path(
        "--beside",
        "MODEL",
        "Fit this model to the material, and show it beside the set in the preview"
    );

    public string? Path(ParseResult parsed) => parsed.GetValue(picture);

    /// <summary>Fails now if the picture cannot be made.</summary>
    public void Check(ParseResult parsed, bool isOneSet)
    {
        string? path = parsed.GetValue(picture);
        if (path is null && parsed.GetValue(model) is not null)
        {
            throw new LustraException($"{model.Name} needs a picture to draw in. Add {picture.Name} IMAGE.");
        }

        if (path is not null)
        {
            Image.CheckWritable(
                isOneSet
                    ? path
                    : throw new LustraException($"{picture.Name} shows one set. Show several with --gallery.")
            );
        }

        if (parsed.GetValue(model) is not { } name)
        {
            return;
        }

        try
        {
            new FitOptions { Model = name }.Validate();
        }
        catch (LustraException e)
        {
            string flag = model.Name;
            throw new LustraException(
                e.Diagnostic.Replace(part => part is OptionName { Member: nameof(FitOptions.Model) } ? flag : part),
                e
            );
        }
    }

    /// <summary>Returns what there is to add to the bake's summary.</summary>
    public string Draw(ParseResult parsed, Job job, Material source, BakeResult baked)
    {
        if (parsed.GetValue(picture) is not { } path)
        {
            return "";
        }

        bool isLinear = ImageFormat.FromPath(path) is { IsLinear: true };
        RenderSettings settings = new() { Threads = job.Threads, Denoise = !isLinear };
        FitResult? fit = parsed.GetValue(model) is { } name ? Fit(source, name, job) : null;
        using var progress = new ProgressBar(job.Terminal, "Rendering", parts: fit is null ? 1 : 2);
        Image image = Renderer.Render(baked.Material, settings, progress);
        if (fit is not null)
        {
            progress.FinishPart();
            var grid = new PanelGrid(2, 2, image.Width, image.Height, hasCaptions: !isLinear, hasAlpha: false);
            string size = $"{baked.Set.FileBytes / 1024.0:F0} KiB";
            grid.Place(0, image, $"Sphere set, {size}{ScoreText.Suffix(baked.Score, baked.SparseScore)}");
            grid.Place(
                1,
                Renderer.Render(fit.Material, settings, progress),
                $"Best {fit.Model.Replace("ggx", "GGX", StringComparison.Ordinal)} fit"
                    + ScoreText.Suffix(fit.Score, fit.SparseScore)
            );
            image = grid.Image;
        }

        image.Save(path);
        job.Sources?.Add(path);
        return fit is null || double.IsNaN(fit.Score) ? "" : $", against {fit.Score:F2} dB for {fit.Model}";
    }

    private static FitResult Fit(Material source, string name, Job job) =>
        job.Terminal.Showing("Fitting", bar => Fitter.Fit(source, new() { Model = name, Threads = job.Threads }, bar));
}
