using Lustra.Rendering.Denoising;

namespace Lustra.Rendering;

/// <summary>
/// Accumulates samples. Each tile is written by one thread at a time and has its own sample count, so a render can stop
/// at any point.
/// </summary>
internal sealed class Film
{
    public const int TileSide = 16;

    private readonly Image image;
    private readonly int tilesAcross;
    private readonly int[] sampleCounts;

    // For a shadow catcher: the number of samples that hit the floor, the light that they received, and the light that
    // they would have received without shadows.
    private readonly Vector3[]? shadows;
    private readonly Guide[]? guides;

    public Film(Scene scene)
    {
        RenderSettings settings = scene.Settings;
        image = new(settings.Width, settings.Height, settings.IsTransparent);
        tilesAcross = (image.Width + TileSide - 1) / TileSide;
        sampleCounts = new int[tilesAcross * ((image.Height + TileSide - 1) / TileSide)];
        shadows = settings.IsTransparent && scene.HasFloor ? new Vector3[image.Data.Length] : null;
        guides = scene.IsDenoised ? new Guide[image.Data.Length] : null;
    }

    public int TileCount => sampleCounts.Length;

    /// <summary>
    /// The denoiser's feature buffers, which <see cref="Develop"/> averages too. Null unless the scene is denoised.
    /// </summary>
    public Guide[]? Guides => guides;

    public (int Left, int Top, int Width, int Height) Tile(int index)
    {
        int left = index % tilesAcross * TileSide,
            top = index / tilesAcross * TileSide;
        return (left, top, Math.Min(TileSide, image.Width - left), Math.Min(TileSide, image.Height - top));
    }

    /// <summary>Takes in the finished samples of a tile, and clears them.</summary>
    public void Add(int tile, TileSamples samples, int count)
    {
        var (left, top, width, height) = Tile(tile);
        for (int y = 0; y < height; y++)
        {
            for (int x = 0, pixel = ((top + y) * image.Width) + left; x < width; x++, pixel++)
            {
                foreach (ref FilmSample sample in samples.Of(x, y)[..count])
                {
                    Add(pixel, sample);
                    sample = default;
                }
            }
        }

        sampleCounts[tile] += count;
    }

    /// <summary>Copies the tile's mean brightness, roughly as a screen would show it.</summary>
    public void Preview(int tile, Span<float> shown)
    {
        var (left, top, width, height) = Tile(tile);
        shown.Clear();
        for (int i = 0; i < width * height; i++)
        {
            Vector4 mean = Mean(
                ((top + (i / width)) * image.Width) + left + (i % width),
                1f / Math.Max(sampleCounts[tile], 1)
            );
            shown[i] =
                MathF.Sqrt(MathF.Min((mean.X + mean.Y + mean.Z) / 3, 1)) + (image.HasAlpha ? (1 - mean.W) / 2 : 0);
        }
    }

    /// <summary>
    /// The standard deviation of a tile's pixels, roughly in display values. Only a denoised scene tracks it.
    /// </summary>
    public float Noise(int tile)
    {
        var (left, top, width, height) = Tile(tile);
        float sum = 0;
        for (int i = 0; i < width * height; i++)
        {
            int pixel = ((top + (i / width)) * image.Width) + left + (i % width);
            Vector4 mean = Guide.Shown(Mean(pixel, 1f / sampleCounts[tile]), image.HasAlpha);
            Guide guide = guides![pixel];
            guide.Average(mean, sampleCounts[tile]);

            // The display encoding is about a square root, whose squared slope is 1 / (4 x), and it saturates above
            // white.
            float brightness = MathF.Max(Vector4.Sum(mean), 0.03f);
            sum += guide.Variance / (4 * brightness * MathF.Max(brightness * brightness / 9, 1));
        }

        return MathF.Sqrt(sum / (width * height));
    }

    /// <summary>Turns the sums into means, in place.</summary>
    public Image Develop()
    {
        for (int tile = 0; tile < TileCount; tile++)
        {
            var (left, top, width, height) = Tile(tile);
            int count = Math.Max(sampleCounts[tile], 1);
            for (int y = top; y < top + height; y++)
            {
                for (int pixel = (y * image.Width) + left, end = pixel + width; pixel < end; pixel++)
                {
                    Vector4 mean = Mean(pixel, 1f / count);
                    image.Data[pixel] = image.HasAlpha ? mean : mean.WithElement(3, 1);
                    guides?[pixel].Average(Guide.Shown(mean, image.HasAlpha), count);
                }
            }
        }

        return image;
    }

    // The alpha that the shadow catcher adds: its samples times the fraction of their light that is blocked.
    private static float Shade(Vector3 floor) => floor.Z > 0 ? floor.X * (1 - (floor.Y / floor.Z)) : 0;

    [MethodImpl(AggressiveInlining)]
    private void Add(int pixel, in FilmSample sample)
    {
        image.Data[pixel] += sample.Color;
        shadows?[pixel] += sample.Shadow;
        guides?[pixel].Add(
            sample,
            Guide.Shown(sample.Color + new Vector4(0, 0, 0, Shade(sample.Shadow)), image.HasAlpha)
        );
    }

    private Vector4 Mean(int pixel, float scale) =>
        (image.Data[pixel] + new Vector4(0, 0, 0, shadows is null ? 0 : Shade(shadows[pixel]))) * scale;
}
