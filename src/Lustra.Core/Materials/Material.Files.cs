using System.Text;
using System.Text.Json.Nodes;

namespace Lustra.Materials;

// Loading and saving.
public sealed partial class Material
{
    /// <summary>
    /// Opens a file (recognised by content, and may be gzipped), a folder of maps, a preset such as
    /// <c>gold-metallic-paint</c>, or an inline model such as <c>lambert:albedo=0.8</c>.
    /// </summary>
    /// <exception cref="LustraException">It is none of those, or is damaged or out of range.</exception>
    public static Material Load(string material, LoadOptions? options = null)
    {
        options ??= new();
        return MaterialLoader.Run(options, isFromMemory: false, loader => loader.Load(material, options.Folder ?? ""));
    }

    /// <summary>Reads a stream to its end, and leaves it open.</summary>
    /// <param name="stream">Holds a file of any <see cref="MaterialFormat"/>, gzipped or not.</param>
    /// <param name="name">What the material and any messages are called, such as the file's name.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <exception cref="LustraException">It is no material, or is damaged or out of range.</exception>
    public static Material Load(Stream stream, string name = "material", LoadOptions? options = null) =>
        MaterialLoader.Run(options ?? new(), isFromMemory: true, loader =>
            loader.Read(InputFile.Read(stream, name), options?.Folder ?? "")
        );

    /// <summary>Builds a model from a copy of the tree that a material's JSON file would hold.</summary>
    /// <exception cref="LustraException">A name is unknown, or a value is out of range.</exception>
    public static Material FromJson(JsonObject model, string name = "model", LoadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        JsonObject copy = MaterialJson.Parse(new(name, Encoding.UTF8.GetBytes(model.ToJsonString())));
        return MaterialLoader.Run(options ?? new(), isFromMemory: true, loader =>
            loader.Load(copy, name, options?.Folder ?? "")
        );
    }

    /// <summary>
    /// Writes the format that the extension names, and tells what was lost. A failure leaves any old file whole.
    /// </summary>
    /// <exception cref="LustraException">
    /// The format cannot hold the material, or the path cannot be written.
    /// </exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public IReadOnlyList<LustraWarning> Save(
        string path,
        SaveOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        MaterialFormat format = MaterialFormat.FromPath(path) is { CanWrite: true } found
            ? found
            : throw new LustraException(
                Code.BadOption,
                path,
                $"the extension names no format that is written. Use {MaterialFormat.WrittenExtensions}."
            );
        OutputFile.CheckWritable(path);
        Conversion conversion = Convert(
            format,
            options,
            new(progress, cancellationToken),
            Path.GetDirectoryName(Path.GetFullPath(path))
        );
        OutputFile.Write(path, format.Writer!(conversion));
        conversion.Progress.Finish();
        return conversion.Warnings;
    }

    /// <summary>
    /// Writes a format into a stream that is left open, and tells what was lost. JSON keeps its paths as they were
    /// written.
    /// </summary>
    /// <exception cref="LustraException">The format is only read, or cannot hold the material.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public IReadOnlyList<LustraWarning> Save(
        Stream stream,
        MaterialFormat format,
        SaveOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(format);
        var prepare = format.Writer
            ?? throw new LustraException(
                Code.BadOption,
                $"The format {format} is only read. Use {MaterialFormat.WrittenExtensions}."
            );
        Conversion conversion = Convert(format, options, new(progress, cancellationToken), folder: null);
        prepare(conversion)(stream);
        conversion.Progress.Finish();
        return conversion.Warnings;
    }

    private Conversion Convert(MaterialFormat format, SaveOptions? options, ProgressScope progress, string? folder)
    {
        if (options?.IsSpectral == true && format != MaterialFormat.Rgl)
        {
            throw new LustraException(
                Code.BadOption,
                $"{SaveOption.IsSpectral} is for .bsdf files alone. Leave it out."
            );
        }

        progress.Report(0);
        return new(this, options?.AverageAzimuth == true, SaveOption.AverageAzimuth)
        {
            Threads = options?.Threads ?? 0,
            Progress = progress,
            Folder = folder,
            IsSpectral = options?.IsSpectral == true,
        };
    }
}
