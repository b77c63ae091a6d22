using Lustra.Imaging;
using Lustra.Materials;

namespace Lustra.Rendering;

/// <summary>Draws a material on an object by path tracing.</summary>
public static class Renderer
{
    // Passes cover the whole image and grow to this many samples, so that stopping early gives an even picture.
    private const int MaxPassSamples = 16;

    /// <summary>Renders a linear image.</summary>
    /// <param name="material">What the object is made of.</param>
    /// <param name="settings">The object, camera and lights; a material ball in a studio if null.</param>
    /// <param name="progress">Told the share that is done, from any thread.</param>
    /// <param name="stop">Ends the render early, once every pixel has a sample. The image so far is returned.</param>
    /// <exception cref="LustraException">A setting is out of range.</exception>
    public static Image Render(Material material, RenderSettings? settings = null, IProgress<double>? progress = null, CancellationToken stop = default)
    {
        ArgumentNullException.ThrowIfNull(material);
        settings ??= new();
        settings.Validate();
        var scene = new Scene(material, settings);
        var film = new Film(scene);
        using var tracers = new ThreadLocal<PathTracer>(() => new(scene, film));
        long done = 0, total = (long)film.TileCount * scene.Samples;
        for (int first = 0, count; first < scene.Samples && (first == 0 || !stop.IsCancellationRequested); first += count)
        {
            count = Math.Min(Math.Clamp(first, 1, MaxPassSamples), scene.Samples - first);
            Workers.For(film.TileCount, settings.Threads, tile =>
            {
                if (first == 0 || !stop.IsCancellationRequested)
                {
                    tracers.Value!.Trace(tile, first, count);
                    progress?.Report((double)Interlocked.Add(ref done, count) / total);
                }
            });
        }

        return film.Develop();
    }
}
