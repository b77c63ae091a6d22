using Lustra.Materials;
using Lustra.Products;
using Lustra.Products.Tracing;
using Lustra.Reflectance.Models;
using Lustra.Reflectance.Parameters;
using Lustra.Rendering.Denoising;

namespace Lustra.Rendering;

/// <summary>Draws a material on an object, or a whole product, by path tracing.</summary>
public static class Renderer
{
    // The render is progressive: each pass covers the whole image, and passes double up to this many samples. So
    // stopping early gives a uniform picture.
    private const int MaxPassSamples = 16;

    // Adaptive sampling, used when no sample count is given: a tile is done once it has this many samples and its
    // noise, in display values, is this low.
    private const int MinAdaptiveSamples = 16;
    private const float MaxNoise = 0.009f;

    // When denoising, a tile stops after its first pass if its noise is under the first limit, and after a later one
    // under the second.
    private const int FirstDenoisedPass = 4;
    private const float MaxFlatNoise = 0.01f,
        MaxDenoisedNoise = 0.045f;

    // The fraction of a denoised render's time that tracing takes, for the progress report.
    private const double TracingShare = 0.85;

    /// <summary>Renders a linear image.</summary>
    /// <param name="material">What the object is made of.</param>
    /// <param name="settings">The object, camera and lights; a material ball in a studio if null.</param>
    /// <param name="progress">Told the share that is done, from any thread.</param>
    /// <param name="stop">Ends the render early, once every pixel has a sample. The image so far is returned.</param>
    /// <exception cref="LustraException">A setting is out of range.</exception>
    public static Image Render(
        Material material,
        RenderSettings? settings = null,
        IProgress<double>? progress = null,
        CancellationToken stop = default
    )
    {
        ArgumentNullException.ThrowIfNull(material);
        settings ??= new();
        settings.Validate();
        return Trace(new Scene(material.Brdf, settings, sampleMeters: material.Meters), progress, stop);
    }

    /// <summary>
    /// Renders a product in its own materials and those assigned to it. <see cref="Product.Approximations"/> tells what
    /// is not drawn exactly.
    /// </summary>
    /// <param name="product">The object, which takes the place of the settings' mesh.</param>
    /// <param name="settings">The camera and lights; a studio if null.</param>
    /// <param name="progress">Told the share that is done, from any thread.</param>
    /// <param name="stop">Ends the render early, once every pixel has a sample. The image so far is returned.</param>
    /// <exception cref="LustraException">A setting is out of range, or a file is missing or damaged.</exception>
    [OverloadResolutionPriority(-1)]
    public static Image Render(
        Product product,
        RenderSettings? settings = null,
        IProgress<double>? progress = null,
        CancellationToken stop = default
    )
    {
        ArgumentNullException.ThrowIfNull(product);
        settings ??= new();
        settings.Validate();
        return settings.IsProbe || settings.Mesh is not null
            ? throw new LustraException(Code.BadOption, "Cannot render: a product is its own shape, and no other.")
            : Trace(new Scene(new Lambert(ColorInput.White), settings, ProductScene.Of(product)), progress, stop);
    }

    private static Image Trace(Scene scene, IProgress<double>? progress, CancellationToken stop)
    {
        RenderSettings settings = scene.Settings;
        var film = new Film(scene);
        using var tracers = new ThreadLocal<PathTracer>(() => new(scene, film, new()));
        var whole = new ProgressScope(progress, CancellationToken.None);
        ProgressScope tracing = whole.Part(0, scene.IsDenoised ? TracingShare : 1);
        bool[] isSettled = new bool[film.TileCount];
        long done = 0,
            total = (long)film.TileCount * scene.Samples;
        for (
            int first = 0, count;
            first < scene.Samples && (first == 0 || !stop.IsCancellationRequested);
            first += count
        )
        {
            count = Math.Min(
                Math.Clamp(first, scene.IsDenoised ? FirstDenoisedPass : 1, MaxPassSamples),
                scene.Samples - first
            );
            Workers.For(film.TileCount, settings.Threads, tile =>
            {
                if (!isSettled[tile] && (first == 0 || !stop.IsCancellationRequested))
                {
                    isSettled[tile] = TracePass(tracers.Value!, scene, film, tile, first, count);
                    tracing.Report(
                        (double)Interlocked.Add(ref done, isSettled[tile] ? scene.Samples - first : count) / total
                    );
                }
            });
        }

        Image image = film.Develop();
        if (film.Guides is { } guides)
        {
            bool hasMaps = scene.Mapped is not null || scene.Product is not null;
            Denoiser.Run(image, guides, hasMaps, settings.Threads, whole.Part(TracingShare, 1));
        }

        return image;
    }

    // Returns whether the tile needs no more samples.
    private static bool TracePass(PathTracer tracer, Scene scene, Film film, int tile, int first, int count)
    {
        bool isAdaptive = scene.Settings.Samples is null;
        if (scene.IsDenoised || !isAdaptive || first + count < MinAdaptiveSamples)
        {
            tracer.Trace(tile, first, count);
            return scene.IsDenoised && isAdaptive && film.Noise(tile) < (first == 0 ? MaxFlatNoise : MaxDenoisedNoise);
        }

        // Without the denoiser's variances, the noise is estimated from how much this pass changes the tile.
        Span<float> before = stackalloc float[Film.TileSide * Film.TileSide],
            after = stackalloc float[before.Length];
        film.Preview(tile, before);
        tracer.Trace(tile, first, count);
        film.Preview(tile, after);
        float change = 0;
        for (int i = 0; i < before.Length; i++)
        {
            change += (after[i] - before[i]) * (after[i] - before[i]);
        }

        var (_, _, width, height) = film.Tile(tile);
        return change / (width * height) * first / count < MaxNoise * MaxNoise;
    }
}
