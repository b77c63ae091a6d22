using System.Text.Json.Nodes;
using Lustra.SphereSets;

namespace Lustra.Materials;

/// <summary>A BRDF with its name and where it came from. It is immutable and safe to share between threads.</summary>
public sealed partial class Material
{
    private readonly Lazy<LustraWarning[]> warnings;

    /// <summary>Gives any BRDF a name, so that it can be rendered, fitted, plotted, saved or exported.</summary>
    public Material(Brdf brdf, string name)
        : this(brdf, name, new("custom", Label: name)) { }

    internal Material(Brdf brdf, string name, MaterialSource source)
    {
        ArgumentNullException.ThrowIfNull(brdf);
        ArgumentNullException.ThrowIfNull(name);
        (Brdf, Name, Source) = (brdf, name, source);
        warnings = new(() => [.. source.Warnings, .. ExcessAlbedo.WarningsOf(brdf, source)]);
    }

    /// <summary>How it reflects light.</summary>
    public Brdf Brdf { get; }

    /// <summary>The file's stem, or the name of the preset or model.</summary>
    public string Name { get; }

    /// <summary>
    /// The <see cref="MaterialFormat.Name"/> of its file; or <c>model</c>, <c>preset</c>, <c>maps</c> or <c>custom</c>.
    /// </summary>
    public string Kind => Source.Kind;

    /// <summary>
    /// A file's name without its folder, or the text that named it. A set that is baked from it records this.
    /// </summary>
    public string Label => Source.Label;

    /// <summary>
    /// The shape of its data in words, such as "90 x 90 x 180 cells"; for a model, what it is made of.
    /// </summary>
    public string Description => Source.Size;

    /// <summary>Who measured or published it, or what it was made from; may be empty.</summary>
    public string Origin => Source.Origin;

    /// <summary>The size of its file once unzipped; null without a file.</summary>
    public long? FileBytes => Source.Bytes;

    /// <summary>The full path of every file and folder that it was read from, its maps included.</summary>
    public IReadOnlyList<string> Files => Source.Files;

    /// <summary>Whether a parameter is an image. <see cref="Brdf.At"/> gives the material at one place.</summary>
    public bool HasMaps => Brdf.HasMaps;

    /// <summary>
    /// What each image of a folder of maps became: its role, such as <c>color</c> or <c>normal</c>; its path from the
    /// folder; and any channel or convention, in words.
    /// </summary>
    public IReadOnlyList<(string Map, string File, string Note)> Maps => Source.Maps;

    /// <summary>
    /// The real width and height of the captured sample that its maps show, in metres. It is null if that is unknown,
    /// if it has other maps too, or if it sets a repeat of its own.
    /// </summary>
    public Vector2? Meters => Source.Sample?.Meters;

    /// <summary>What was dropped, replaced or guessed in reading it, and whether it gains energy.</summary>
    public IReadOnlyList<LustraWarning> Warnings => warnings.Value;

    /// <summary>Where the relative paths in <see cref="ToJson"/> start; null if it is not a model.</summary>
    public string? Folder => Source.Model?.Folder;

    internal MaterialSource Source { get; }

    /// <summary>
    /// A copy of the tree that a model was built from, to change and give to <see cref="FromJson"/>; otherwise null.
    /// </summary>
    public JsonObject? ToJson() => Source.Model is { Obstacle: null } tree ? tree.Root.DeepClone().AsObject() : null;

    /// <summary>
    /// If its maps are all of one captured sample: a copy of that folder's <c>sample.json</c>, and the files of its
    /// heights, its occlusion and its held-out photograph, by their paths from the folder. Otherwise null.
    /// </summary>
    public (JsonObject Document, IReadOnlyDictionary<string, ReadOnlyMemory<byte>> Images)? GetSample() =>
        Source.Sample is { } sample
            ? (
                sample.Document.ToJson(),
                sample.Files.ToDictionary(file => file.Key, file => (ReadOnlyMemory<byte>)file.Value.Bytes)
            )
            : null;

    /// <summary>
    /// Bakes a sphere set, which records <see cref="Label"/> as its origin unless the options give one.
    /// </summary>
    /// <exception cref="LustraException">An option is out of range, or the layout cannot hold it.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public BakeResult Bake(
        BakeOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        options ??= new();
        var conversion = new Conversion(this, options.AverageAzimuth, BakeOption.AverageAzimuth)
        {
            Threads = options.Threads,
            Progress = new(progress, cancellationToken),
        };
        var (set, source) = conversion.Bake(options);
        return new(conversion, source, set, options);
    }

    /// <summary>
    /// The share of all pairs of directions at which the material rests on data, and is not filled in; and its
    /// directional albedo for views at 0, 45 and 70 degrees from the normal.
    /// </summary>
    public (double Coverage, IReadOnlyDictionary<int, Rgb> Albedo) Summarize(int threads = 0)
    {
        int[] angles = AlbedoQuadrature.ReportedAngles;
        Rgb[] albedos = Workers.Map(angles.Length, threads, i => Brdf.Albedo(Directions.FromDegrees(angles[i], 0)));
        return (Analysis.Coverage.Measure(Brdf), new SortedList<int, Rgb>(angles.Zip(albedos).ToDictionary()));
    }
}
