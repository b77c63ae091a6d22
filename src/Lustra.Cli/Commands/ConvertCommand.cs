using Lustra.Cli.Batches;

namespace Lustra.Cli.Commands;

internal sealed class ConvertCommand(Command command, Terminal terminal) : ICommand
{
    private const string Formats =
        "A material (.bsdf, .binary, .binary.gz, .csv, .xompt, .ktx2, .json) "
        + "or an image (.png, .jpg, .exr, .hdr, .pfm)";

    private readonly Argument<string[]> inputs = command.Added(new Argument<string[]>("IN")
    {
        Description = "A material or an image; or with --to several, a folder of them or a pattern",
        Arity = ArgumentArity.OneOrMore,
        CustomParser = result =>
        {
            result.OnlyTake(Math.Max(result.Tokens.Count - 1, 1));
            return [.. result.Tokens.Select(token => token.Value)];
        },
    });
    private readonly Argument<string> output = command.Input("OUT", $"{Formats}; with --to, a folder");
    private readonly Option<string> format = command.Value(
        "--to",
        "EXTENSION",
        "The format of a batch, such as binary or png",
        text =>
            $".{text.TrimStart('.').ToLowerInvariant()}" is var extension
            && IsWritable(extension)
            && extension == FileNames.Extension(extension) + (FileNames.IsZipped(extension) ? ".gz" : "")
                ? extension
                : throw new FormatException(
                    "one of binary, binary.gz, bsdf, csv, xompt, ktx2, json, png, jpg, exr, hdr or pfm"
                )
    );
    private readonly Option<int?> threads = command.Threads();
    private readonly Option<bool> averageAzimuth = command.AverageAzimuth();
    private readonly Option<bool> spectral = command.Switch(
        "--spectral",
        "Write a .bsdf with spectra, for pbrt and for Mitsuba's spectral variants"
    );
    private readonly Option<string> layer = command.Layer();
    private readonly DisplayFlags display = new(command);
    private readonly BatchRunner batch = new(command, terminal);

    public string Summary => "Convert materials or images to the format that OUT's extension, or --to, names";

    private static bool IsWritable(string path) =>
        ImageFormat.FromPath(path) is { CanWrite: true } || MaterialFormat.FromPath(path) is { CanWrite: true };

    public int Run(ParseResult parsed)
    {
        var (sources, target) = (parsed.GetRequiredValue(inputs), parsed.GetRequiredValue(output));
        var work = new Batch(job => Convert(parsed, job), parsed.GetValue(threads) ?? 0);
        if (parsed.GetValue(format) is { } extension)
        {
            bool isFile =
                target.Length == 0
                || target.EndsWith(extension, StringComparison.OrdinalIgnoreCase)
                || Path.EndsInDirectorySeparator(target);
            return batch.Run(parsed, sources, isFile ? target : target + Path.DirectorySeparatorChar, extension, work);
        }

        if (
            sources.Length > 1
            || Directory.Exists(target)
            || Path.EndsInDirectorySeparator(target)
            || new InputSearch(target, FileNames.Extension(target)).IsMany(sources[0])
        )
        {
            throw new LustraException(
                "A batch needs its format and a folder. "
                    + $"Add {format.Name}, as in 'lustra convert tables sets {format.Name} ktx2'."
            );
        }

        return IsWritable(target)
            ? batch.Run(parsed, sources, target, FileNames.Extension(target), work)
            : throw new LustraException(
                $"{target}: the extension names no format that Lustra writes. {Formats} can be written."
            );
    }

    private Outcome Convert(ParseResult parsed, Job job)
    {
        string path = job.Output;
        OutputGuard.CheckWritable(path);
        if (ImageFormat.FromPath(path) is null)
        {
            var options = new SaveOptions
            {
                AverageAzimuth = parsed.GetValue(averageAzimuth),
                IsSpectral = parsed.GetValue(spectral),
                Threads = job.Threads,
            };
            using var progress = new ProgressBar(job.Terminal, "Converting");
            job.Terminal.Warn(job.LoadMaterial().Save(path, options, progress));
        }
        else if (parsed.GetValue(spectral))
        {
            throw new LustraException($"{spectral.Name} is for .bsdf files alone. Leave it out.");
        }
        else
        {
            job.Sources?.Add(job.Input);
            var image = Image.Load(job.Input, layer: parsed.GetValue(layer));
            job.Terminal.Warn(image.Warnings, $"{job.Input}: ");
            display.Write(parsed, path, image);
        }

        return new();
    }
}
