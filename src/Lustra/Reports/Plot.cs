using System.Text;
using Lustra.Analysis;
using Lustra.Materials;
using Lustra.SphereSets;

namespace Lustra.Reports;

/// <summary>One material along one cut through its directions.</summary>
/// <param name="Name">The material's name.</param>
/// <param name="HeldAngle">The angle that the cut holds fixed, in degrees.</param>
/// <param name="Curve">Its values.</param>
/// <param name="Readings">The measured samples that lie on the cut, if the material is a lab file.</param>
internal sealed record PlotSeries(string Name, float HeldAngle, Curve Curve, Curve Readings)
{
    /// <summary>Whether the curve is interpolated from a lab file's readings.</summary>
    internal bool IsInterpolated { get; init; }

    /// <summary>For each angle of the curve, whether nothing was measured near it.</summary>
    internal bool[] Gaps { get; init; } = [];
}

/// <summary>Materials plotted over each other as curves, or side by side as a picture.</summary>
public sealed class Plot
{
    private readonly PlotOptions options;
    private readonly Chart? chart;

    private Plot(Material[] materials, PlotOptions options)
    {
        this.options = options;
        Warnings =
        [
            .. options
                .Unused()
                .Select(name => new LustraWarning(Code.OptionUnused, $"{name} does nothing for this kind of plot.")),
        ];
        float[]? held = options.Angles?.ToArray();
        if (!options.IsPicture)
        {
            chart = Chart.Of(materials, options.Kind, held, options.WithCosine, options.Threads);
            return;
        }

        var plots = new PicturePlots(materials, options.IsLogarithmic, options.WithCosine, options.Threads);
        Picture = options.Kind switch
        {
            PlotKind.Lobe => plots.Lobes(held ?? [Chart.UsualIncidence(materials)]),
            PlotKind.Slice => plots.Slices(),
            _ => plots.Spheres(held ?? [0, 30, 60, 90, 120, 150]),
        };
    }

    /// <summary>The numbers of the curves; empty for a picture.</summary>
    internal IReadOnlyList<PlotSeries> Series => chart?.Traces ?? [];

    /// <summary>The picture; null for curves.</summary>
    public Image? Picture { get; }

    /// <summary>A warning for each option that this kind of plot ignores.</summary>
    public IReadOnlyList<LustraWarning> Warnings { get; }

    private Chart Chart => chart ?? throw new LustraException(
        Code.BadOption,
        "This kind of plot is a picture, and has no curves."
    );

    /// <summary>Plots one material or more. A perfect mirror is shown as a very narrow lobe.</summary>
    /// <exception cref="LustraException">There is no material, or an angle is out of range.</exception>
    public static Plot Create(IEnumerable<Material> materials, PlotOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(materials);
        options ??= new();
        options.Validate();
        return materials.ToArray() is [_, ..] all
            ? new(all, options)
            : throw new LustraException(Code.BadOption, "A plot needs a material.");
    }

    /// <summary>Checks early that a plot with these options can be saved to the path.</summary>
    /// <exception cref="LustraException">
    /// The extension does not suit the kind, or the path cannot be written.
    /// </exception>
    public static void CheckWritable(string path, PlotOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        bool suits = options.IsPicture
            ? ImageFormat.FromPath(path) is { CanWrite: true }
            : FileNames.Extension(path) is ".svg" or ".csv";
        string extensions = options.IsPicture ? ".png, .jpg or .exr" : ".svg or .csv";
        OutputFile.CheckWritable(
            suits
                ? path
                : throw new LustraException(
                    Code.BadOption,
                    path,
                    $"this kind of plot is written as {extensions}. Use such an extension."
                )
        );
    }

    /// <summary>
    /// Samples the lobe for a 3D view, with the light toward -x at <paramref name="theta"/> degrees: f on a polar grid
    /// of views, spoke by spoke from the mirror direction to the horizon, and f by angle in the plane of incidence.
    /// </summary>
    public static (int Rings, Vector3[] Views, Rgb[] Values, float[] Angles, Rgb[] InPlane) Lobe(Brdf brdf, float theta)
    {
        var lobe = new LobeSurface(brdf, theta);
        return (LobeSurface.Rings, lobe.Directions, lobe.Values, lobe.InPlane.Angles, lobe.InPlane.Values);
    }

    /// <summary>Draws up to 16 of the images that a set stores, each with its angle between light and view.</summary>
    public static Image ImagesOf(SphereSet set) => SetSheet.Draw(set);

    /// <summary>A static page with a picture, the size and the score of each of some files.</summary>
    /// <param name="entries">Each file lies beside the page, and its picture's path has slashes.</param>
    /// <param name="missing">Names files that should be there and are not.</param>
    public static string Gallery(IReadOnlyList<GalleryEntry> entries, IReadOnlyList<string>? missing = null) =>
        GalleryPage.ToHtml(entries, missing);

    /// <summary>The curves as SVG.</summary>
    /// <exception cref="LustraException">The plot is a picture.</exception>
    public string ToSvg() =>
        new ChartSvg(
            Chart,
            options.IsLogarithmic,
            Names.Choose<PlotChannel>(options.Channel ?? (Series.Count <= 2 ? "rgb" : "luminance"), PlotOption.Channel)
        ).Draw();

    /// <summary>The numbers of the curves as CSV.</summary>
    /// <exception cref="LustraException">The plot is a picture.</exception>
    public string ToCsv() => Chart.ToCsv();

    /// <summary>
    /// Writes curves as <c>.svg</c> or <c>.csv</c>, and a picture in any image format, by the extension.
    /// </summary>
    /// <exception cref="LustraException">
    /// The extension does not suit the kind, or the path cannot be written.
    /// </exception>
    public void Save(string path)
    {
        CheckWritable(path, options);
        if (Picture is not null)
        {
            Picture.Save(path);
            return;
        }

        OutputFile.Write(path, Encoding.UTF8.GetBytes(FileNames.Extension(path) == ".csv" ? ToCsv() : ToSvg()));
    }
}
