namespace Lustra.Rendering;

/// <summary>
/// An environment's brightness on the grid that importance sampling uses. It does not depend on the scene.
/// </summary>
internal sealed class ImportanceMap
{
    private const int MinWidth = 64,
        MaxWidth = 1024;

    private readonly int width,
        height;
    private readonly float[] cells;

    public ImportanceMap(EnvironmentMap map)
    {
        width = Math.Clamp(PacketCount(map.Image.Width) * Lanes, MinWidth, MaxWidth);
        height = width / 2;
        EnvironmentMap source =
            map.Image.Width > width || map.Image.Height > height
                ? new(map.Image.Shrunk(Math.Min(width, map.Image.Width), Math.Min(height, map.Image.Height)))
                : map;
        cells = new float[width * height];
        for (int first = 0; first < cells.Length; first += Lanes)
        {
            // Four bilinear samples a cell also catch the light that filtering spreads from a sun in the next cell.
            var (row, column) = Math.DivRem(first, width);
            Wide sum = default;
            for (int corner = 0; corner < 4; corner++)
            {
                Vector2Wide point = new(
                    Counting(column + 0.25f + (corner % 2 / 2f)) / width,
                    new((row + 0.25f + (corner / 2 / 2f)) / height)
                );
                sum += source.Radiance(point).Mean;
            }

            sum.CopyTo(cells, first);
        }
    }

    /// <summary>
    /// The sampling density over the image. <paramref name="importance"/> takes the sine of a row's elevation, and
    /// returns a factor for it.
    /// </summary>
    public Histogram2D Weighted(Func<float, float> importance)
    {
        float[] weights = new float[cells.Length];
        for (int first = 0; first < cells.Length; first += Lanes)
        {
            var (sin, cos) = MathF.SinCos(Pi * ((first / width) + 0.5f) / height);
            (new Wide(cells, first) * (sin * importance(cos))).CopyTo(weights, first);
        }

        return new(weights, width, height);
    }
}
