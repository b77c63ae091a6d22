using Lustra.Geometry;
using Lustra.Reports;

namespace Lustra.Fabrication;

/// <summary>
/// A surface of small flat mirrors whose highlight is a picture, after Weyrich et al. (2009). It faces +z, with the
/// picture's right along x and its top along y, and it repeats without a seam.
/// </summary>
public sealed class Microgeometry
{
    private const int PanelSide = 480;

    private readonly MicrogeometryOptions options;
    private readonly Painting painting;
    private readonly FacetTile tile;
    private readonly Raster heights;
    private readonly TracedHighlight highlight;

    private Microgeometry(Image picture, MicrogeometryOptions options, ProgressScope progress)
    {
        List<LustraWarning> warnings = [.. picture.Warnings];
        (this.options, painting, Warnings) = (options, new(picture, options, warnings), warnings);
        Vector2[] slopes = Array.ConvertAll(
            Stippling.Places(painting, options.Facets * options.Facets, options.Seed, progress.Part(0, 0.15)),
            painting.SlopeAt
        );
        Vector2 mean = slopes.Aggregate(Vector2.Add) / slopes.Length;
        slopes = Array.ConvertAll(slopes, slope => slope - mean);
        new Random(options.Seed).Shuffle(slopes);

        float? maxDepth = DepthLimit(slopes);
        var unarranged = new FacetTile(slopes, options.Facets, maxDepth);
        unarranged.Settle();
        RandomStep = unarranged.Step * options.FacetWidth;

        tile = new(slopes, options.Facets, maxDepth);
        new Annealing(tile, options.Seed).Run(options.Threads, progress.Part(0.15, 0.9));
        tile.Settle();
        heights = HeightField.Of(tile, options.PixelsPerFacet);
        if (options.ToolRadius > 0)
        {
            float radius = options.ToolRadius / options.FacetWidth;
            heights = HeightField.Milled(heights, radius, options.PixelsPerFacet, options.Threads);
        }

        highlight = new(SolidOf(options with { Tiles = 1 }).ToMesh(), painting, options.Threads);
        progress.Finish();
    }

    /// <summary>
    /// How far the lowest point lies under the highest, in millimetres, before any tool fills the valleys.
    /// </summary>
    public float Depth => tile.Facets.Max(facet => facet.Z + FacetTile.Reach(facet)) * options.FacetWidth;

    /// <summary>The root mean square of the steps between neighbouring facets, in millimetres.</summary>
    public float Step => tile.Step * options.FacetWidth;

    /// <summary><see cref="Step"/> for the same facets in a random order, at their best heights.</summary>
    public float RandomStep { get; }

    /// <summary>The share of the edges between facets that are valleys of more than about 15 degrees.</summary>
    public float SharpValleys => tile.SharpValleys;

    /// <summary>
    /// Pearson's correlation between the picture and the highlight of the solid, path traced as a mirror. Both are
    /// blurred by the lamp's disc.
    /// </summary>
    public double Correlation => highlight.Correlation;

    /// <summary>How the picture was changed, such as by centring it.</summary>
    public IReadOnlyList<LustraWarning> Warnings { get; }

    /// <summary>Designs the surface for a picture, which is read as the <c>image</c> distribution reads it.</summary>
    /// <exception cref="LustraException">The picture is black, or the options cannot be met.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static Microgeometry Design(
        Image picture,
        MicrogeometryOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(picture);
        options ??= new();
        options.Validate();
        return new(picture, options, new(progress, cancellationToken));
    }

    /// <summary>Checks early that <see cref="Save"/> can write to this path.</summary>
    /// <exception cref="LustraException">The extension is unknown, or the path cannot be written.</exception>
    public static void CheckWritable(string path)
    {
        _ = ExtensionToWrite(path);
        OutputFile.CheckWritable(path);
    }

    /// <summary>
    /// Writes a closed solid in millimetres as <c>.stl</c> or <c>.obj</c>, or <see cref="ToHeights"/> as <c>.exr</c> or
    /// <c>.pfm</c>.
    /// </summary>
    /// <exception cref="LustraException">The file cannot be written.</exception>
    public void Save(string path)
    {
        string extension = ExtensionToWrite(path);
        if (extension is ".exr" or ".pfm")
        {
            ToHeights().Save(path);
            return;
        }

        Action<Stream, Solid> write = extension == ".stl" ? SolidFile.WriteStl : SolidFile.WriteObj;
        OutputFile.Write(path, stream => write(stream, SolidOf(options)));
    }

    /// <summary>
    /// The height above the lowest point at the centre of each pixel, in facet widths, in every channel.
    /// </summary>
    public Image ToHeights()
    {
        int side = heights.Width,
            whole = side * options.Tiles;
        return Grey(Raster.Of(whole, whole, i => heights[i % whole % side, i / whole % side]));
    }

    /// <summary>The solid, to render. Like any mesh, it is centred and scaled to the unit sphere.</summary>
    public Mesh ToMesh() => SolidOf(options).ToMesh();

    /// <summary>The painting, the surface and its path-traced highlight, side by side.</summary>
    public Image Preview()
    {
        static Image Panel(Raster raster, float white) =>
            Grey(
                Raster.Of(PanelSide, PanelSide, i =>
                    raster.Sample(
                        new Vector2((i % PanelSide) + 0.5f, (i / PanelSide) + 0.5f) * raster.Width / PanelSide
                    ) / white
                )
            );

        // Lit from the top left, and lighter where it is high.
        float highest = MathF.Max(heights.Values.Max(), Tiny),
            steepest = MathF.Max(tile.Facets.Max(FacetTile.Reach), Tiny);
        Raster relief = heights
            .Derivative(isAcross: true)
            .Zip(heights.Derivative(isAcross: false), (right, down) =>
                (right + down) * options.PixelsPerFacet / (2 * steepest)
            )
            .Zip(heights, (lit, height) =>
                Srgb.ToLinear(0.4f + (0.3f * Math.Clamp(lit, -1, 1)) + (0.25f * height / highest))
            );

        var grid = new PanelGrid(3, 3, PanelSide, PanelSide);
        grid.Place(0, Panel(painting.Light, painting.Light.Values.Max()), "the painting");
        grid.Place(1, Panel(relief, 1), FormattableString.Invariant($"the surface, {Depth:G3} mm deep"));
        grid.Place(
            2,
            Panel(highlight.Light, MathF.Max(highlight.Light.Values.Max(), Tiny)),
            FormattableString.Invariant($"its highlight, correlation {Correlation:F2}")
        );
        return grid.Image;
    }

    private static string ExtensionToWrite(string path) =>
        Path.GetExtension(path).ToLowerInvariant() is (".stl" or ".obj" or ".exr" or ".pfm") and var extension
            ? extension
            : throw new LustraException(
                Code.BadOption,
                path,
                $"use .stl or .obj for a solid, or .exr or .pfm for an image of heights."
            );

    private static Image Grey(Raster raster) =>
        new(
            raster.Width,
            raster.Height,
            hasAlpha: false,
            Array.ConvertAll(raster.Values, value => new Rgb(value).ToVector4(1))
        );

    private Solid SolidOf(MicrogeometryOptions layout) =>
        options.ToolRadius > 0 ? Solid.Of(heights, layout) : Solid.Of(tile, layout);

    // MaxDepth in facet widths. Throws if the steepest facet alone exceeds it.
    private float? DepthLimit(Vector2[] slopes)
    {
        float steepest = slopes.Max(slope => 2 * FacetTile.Reach(new(slope, 0))) * options.FacetWidth;
        return options.MaxDepth < steepest
            ? throw new LustraException(
                Code.BadOption,
                $"{MicrogeometryOption.MaxDepth} is {Wording.Number(options.MaxDepth.Value)} mm, but the "
                    + $"steepest facet alone is {steepest:G3} mm deep. Allow more, or lower "
                    + $"{MicrogeometryOption.Spread} or {MicrogeometryOption.FacetWidth}."
            )
            : options.MaxDepth / options.FacetWidth;
    }
}
