namespace Lustra.Rendering;

/// <summary>Light drawn from a source: where it comes from, how far away that is, its radiance, and its density per steradian.</summary>
internal struct LightSample
{
    public Vector3Wide Direction;
    public Wide Distance,
        Pdf;
    public RgbWide Radiance;
}

/// <summary>An environment map placed in a scene, with a table for drawing directions by their brightness.</summary>
internal sealed class EnvironmentLight
{
    private const int MinTableWidth = 64,
        MaxTableWidth = 1024;

    private readonly EnvironmentMap map;
    private readonly float turn,
        intensity;
    private readonly Histogram2D table;

    /// <summary>Places the map; <paramref name="importance"/> scales the chance of a direction by the sine of its elevation.</summary>
    public EnvironmentLight(EnvironmentMap map, float rotation, float intensity, Func<float, float> importance)
    {
        (this.map, turn, this.intensity) = (map, rotation % 360 / 360, intensity);
        int width = Math.Clamp(PacketCount(map.Image.Width) * Lanes, MinTableWidth, MaxTableWidth),
            height = width / 2;
        EnvironmentMap source =
            map.Image.Width > width || map.Image.Height > height
                ? new(map.Image.Shrunk(Math.Min(width, map.Image.Width), Math.Min(height, map.Image.Height)))
                : map;
        float[] weights = new float[width * height];
        for (int first = 0; first < weights.Length; first += Lanes)
        {
            // Four filtered look-ups take in what the filter spreads into a cell from a sun next door.
            var (row, column) = Math.DivRem(first, width);
            Wide sum = default;
            for (int corner = 0; corner < 4; corner++)
            {
                sum += source
                    .Radiance(new(Counting(column + 0.25f + (corner % 2 / 2f)) / width, new((row + 0.25f + (corner / 2 / 2f)) / height)))
                    .Mean;
            }

            var (sin, cos) = MathF.SinCos(Pi * (row + 0.5f) / height);
            (sum * (sin * importance(cos))).CopyTo(weights, first);
        }

        table = new(weights, width, height);
    }

    public bool IsUniform => map.IsUniform;

    public LightSample Sample(Vector2Wide random)
    {
        Vector2Wide point = table.Sample(random, out Wide density);
        Vector3Wide direction = EnvironmentMap.ToDirection(new(point.X - turn, point.Y));
        return new()
        {
            Direction = direction,
            Distance = new(float.MaxValue),
            Pdf = PerSteradian(density, direction),
            Radiance = map.Radiance(point) * intensity,
        };
    }

    /// <summary>The radiance from a direction, and the density with which <see cref="Sample"/> draws it.</summary>
    public RgbWide Radiance(in Vector3Wide direction, out Wide pdf)
    {
        Vector2Wide point = EnvironmentMap.ToPoint(direction);
        point.X = Fraction(point.X + turn);
        pdf = PerSteradian(table.Density(point), direction);
        return map.Radiance(point) * intensity;
    }

    private static Wide PerSteradian(Wide density, in Vector3Wide direction) =>
        density / (2 * Pi * Pi * Max(Sqrt(Square(direction.X) + Square(direction.Z)), 1e-6f));
}
